import { LRUCache } from 'lru-cache';
import type { Response } from '../http/response.js';
import { CachedResponse } from './cached-response.js';
import { type SiteVersion, Validity } from './site-version.js';

/** How many of the pages that were turned away are remembered. */
const MAX_REMEMBERED = 5_000;
const TAG_OVERHEAD_BYTES = 32;

/** What building a page gives. A plain response, such as a 404, is passed on and not kept. */
export type Cacheable = CachedResponse | Response;

/**
 * Builds the page, and adds to `tags` those of all that it shows. Returns `outdated` when the bytes are unchanged,
 * which keeps its compressed copies.
 */
type Build = (tags: Set<string>, outdated?: CachedResponse) => Promise<Cacheable>;

interface Entry {
  validity: Validity;
  page: CachedResponse;
}

/** An entry is good until a write names one of its tags. Once the cache is full, a page gets in at its second request. */
export class PageCache {
  readonly #entries: LRUCache<string, Entry>;
  readonly #turnedAway = new LRUCache<string, true>({ max: MAX_REMEMBERED });
  /** Builds in progress, which a crowd that arrives after a save shares. */
  readonly #building = new Map<string, { version: SiteVersion; page: Promise<Cacheable> }>();

  constructor(maxBytes: number) {
    this.#entries = new LRUCache({ maxSize: maxBytes });
  }

  peek(key: string, version: SiteVersion): CachedResponse | undefined {
    const entry = this.#entries.get(key);
    return entry?.validity.holdsIn(version) ? entry.page : undefined;
  }

  get(key: string, version: SiteVersion, build: Build): Cacheable | Promise<Cacheable> {
    const entry = this.#entries.get(key);
    if (entry?.validity.holdsIn(version)) return entry.page;
    const started = this.#building.get(key);
    // A plain response is not shared: it may show more than its key does, such as a missing title's spelling.
    // Nor is a failure, which may be only that the first visitor has gone.
    if (started?.version === version)
      return started.page.then(
        (page) => (page instanceof CachedResponse ? page : build(new Set())),
        () => build(new Set()),
      );

    const tags = new Set<string>();
    const page = build(tags, entry?.page)
      .then((built) => {
        if (built instanceof CachedResponse)
          this.#keep(key, { validity: new Validity(version, [...tags]), page: built });
        return built;
      })
      .finally(() => this.#building.get(key)?.page === page && this.#building.delete(key));
    this.#building.set(key, { version, page });
    return page;
  }

  #keep(key: string, entry: Entry): void {
    const entries = this.#entries;
    let size = entry.page.size + 2 * key.length;
    for (const tag of entry.validity.tags) size += tag.length + TAG_OVERHEAD_BYTES;
    const hasRoom = entries.calculatedSize + size <= entries.maxSize;
    if (hasRoom || entries.has(key) || this.#turnedAway.delete(key)) entries.set(key, entry, { size });
    else this.#turnedAway.set(key, true);
  }
}
