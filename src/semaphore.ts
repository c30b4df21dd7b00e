import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { Refusal } from './refusal.js';

export function overloaded(): Refusal {
  return new Refusal('unavailable', 'The wiki is too busy just now. Try again in a moment.', {
    retryAfterSeconds: 5,
  });
}

/** Lets a fixed number of tasks run at once and a fixed number wait, in order. It refuses the rest. */
export class Semaphore {
  #running = 0;
  readonly #waiting: (() => void)[] = [];

  constructor(
    private readonly maxRunning: number,
    private readonly maxWaiting: number,
  ) {}

  /** A task whose signal aborts while it waits leaves the queue, and is refused. */
  async acquire(signal?: AbortSignal): Promise<void> {
    if (this.#running < this.maxRunning) return void this.#running++;
    if (this.#waiting.length >= this.maxWaiting || signal?.aborted) throw overloaded();
    await new Promise<void>((resolve, reject) => {
      const admit = (): void => resolve(signal?.removeEventListener('abort', leave));
      const leave = (): void => {
        this.#waiting.splice(this.#waiting.indexOf(admit), 1);
        reject(overloaded());
      };
      this.#waiting.push(admit);
      signal?.addEventListener('abort', leave, { once: true });
    });
  }

  release(): void {
    const admit = this.#waiting.shift();
    if (admit) admit();
    else this.#running--;
  }

  async run<Result>(task: () => Result | Promise<Result>, signal?: AbortSignal): Promise<Result> {
    await this.acquire(signal);
    try {
      return await task();
    } finally {
      this.release();
    }
  }
}

const bulkTurns = new Semaphore(1, Infinity);

/**
 * Passes on the pieces of a large transfer. Of all transfers together, one piece passes in each round of the event
 * loop, so that a small request is served as soon beside sixty of them as beside one.
 */
export async function* paced<Piece>(pieces: AsyncIterable<Piece> | Iterable<Piece>): AsyncGenerator<Piece> {
  for await (const piece of pieces) {
    yield piece;
    await bulkTurns.run(() => yieldToEventLoop());
  }
}
