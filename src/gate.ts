import { Refusal } from './refusal.js';

export function overloaded(): Refusal {
  return new Refusal('unavailable', 'The wiki is too busy just now. Try again in a moment.', {
    retryAfterSeconds: 5,
  });
}

/** Lets a fixed number of tasks run at once and a fixed number wait, in order. It refuses the rest. */
export class Gate {
  #running = 0;
  readonly #waiting: (() => void)[] = [];

  constructor(
    private readonly maxRunning: number,
    private readonly maxWaiting: number,
  ) {}

  async enter(): Promise<void> {
    if (this.#running < this.maxRunning) this.#running++;
    else if (this.#waiting.length >= this.maxWaiting) throw overloaded();
    else await new Promise<void>((admit) => this.#waiting.push(admit));
  }

  leave(): void {
    const admit = this.#waiting.shift();
    if (admit) admit();
    else this.#running--;
  }

  async run<Result>(task: () => Promise<Result>): Promise<Result> {
    await this.enter();
    try {
      return await task();
    } finally {
      this.leave();
    }
  }
}
