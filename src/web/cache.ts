import { LRUCache } from 'lru-cache';
import type { Fresh } from './answer.js';
import { Finished } from './finished.js';
import type { State } from './state.js';

const MAX_BYTES = 32 * 1024 * 1024;

/** Anything but a finished answer is passed on and not kept. */
export type Made = Finished | Fresh;

/** It may return the outdated page, if it finds that the same. */
type Maker = (outdated?: Finished) => Promise<Made>;

/** One rule: an entry is good for as long as the state in which it was made. */
export class PageCache {
  readonly #entries = new LRUCache<string, { state: State; page: Finished }>({
    maxSize: MAX_BYTES,
    sizeCalculation: ({ page }, key) => page.size + 2 * key.length,
  });
  /** So that a crowd that arrives after a save makes each page once. */
  readonly #inTheMaking = new Map<string, { state: State; made: Promise<Made> }>();

  get(key: string, state: State, make: Maker): Made | Promise<Made> {
    const entry = this.#entries.get(key);
    if (entry?.state === state) return entry.page;
    const started = this.#inTheMaking.get(key);
    // What is not kept may show more of the first request than the key does, such as a missing title's spelling.
    if (started?.state === state)
      return started.made.then((made) => (made instanceof Finished ? made : make()));

    const made = this.#fill(key, state, make, entry?.page);
    this.#inTheMaking.set(key, { state, made });
    return made;
  }

  async #fill(key: string, state: State, make: Maker, outdated?: Finished): Promise<Made> {
    try {
      const page = await make(outdated);
      if (page instanceof Finished) this.#entries.set(key, { state, page });
      return page;
    } finally {
      if (this.#inTheMaking.get(key)?.state === state) this.#inTheMaking.delete(key);
    }
  }
}
