import { overloaded, Semaphore } from '../semaphore.js';

/** More than one, so that a single large comparison does not hold up all the others. */
const AT_ONCE = 2;
const MAX_WAITING = 200;
const MAX_WAIT_MS = 10_000;
/** While others are being served, a place stays empty for this many times as long as its last task took. */
const REST_FACTOR = 6;
const MAX_REST_MS = 1_000;
/** How long after another request the server still counts as serving others. */
const BUSY_MS = 20;

/**
 * The queue for anonymous requests that are costly and without end, such as those for old revisions. Crawlers make them
 * from thousands of addresses, so they share one bound, and take only a part of the time that others could use.
 */
export class CostlyWork {
  readonly #places = new Semaphore(AT_ONCE, MAX_WAITING);
  #lastOther = 0;

  /** Notes a request that does not wait here. */
  noteOther(): void {
    this.#lastOther = performance.now();
  }

  async run<Result>(task: () => Result | Promise<Result>, abandoned?: AbortSignal): Promise<Result> {
    const asked = performance.now();
    await this.#places.acquire(abandoned);
    const started = performance.now();
    try {
      if (started - asked > MAX_WAIT_MS) throw overloaded();
      return await task();
    } finally {
      const rest = Math.min(REST_FACTOR * (performance.now() - started), MAX_REST_MS);
      const release = (): void => this.#places.release();
      // Even on an idle server, the next task leaves a round of the event loop for a reader to arrive in.
      if (this.#lastOther > started - BUSY_MS) setTimeout(release, rest);
      else setImmediate(release);
    }
  }
}
