import type { Db, Span } from '../store/db.js';
import type { Parameters } from '../urls.js';
import type { Fresh } from './answer.js';
import type { Made } from './cache.js';
import type { Visit } from './visit.js';

const PAGE_SIZE = 100;
/** Skipping more rows than this is bulk work. */
const FAR = 20_000;

export interface Pager {
  previous?: string;
  next?: string;
}

/** One page of a long list, chosen by the parameter `start`. */
export class Paging {
  readonly start: number;
  /** The first page's address. */
  readonly here: string;
  #more = false;

  constructor(
    private readonly visit: Visit,
    private readonly page: string,
    private readonly parameters: Parameters = {},
  ) {
    this.start = visit.fields.optionalNumber('start') ?? 0;
    this.here = this.#address(0);
  }

  /** Only first pages are cached: there is no end to the others. */
  answer(make: () => Promise<Fresh>): Made | Promise<Made> {
    return this.start === 0 ? this.visit.cached(this.here, make) : make();
  }

  /** May be called for several lists on one page, which then turn together. */
  async rows<Row>(query: (db: Db, span: Span) => Promise<Row[]>): Promise<Row[]> {
    const { read, bulk } = this.visit.site.store;
    const rows = await query(this.start > FAR ? bulk : read, { offset: this.start, limit: PAGE_SIZE + 1 });
    this.#more ||= rows.length > PAGE_SIZE;
    return rows.slice(0, PAGE_SIZE);
  }

  get pager(): Pager {
    return {
      previous: this.start > 0 ? this.#address(Math.max(0, this.start - PAGE_SIZE)) : undefined,
      next: this.#more ? this.#address(this.start + PAGE_SIZE) : undefined,
    };
  }

  #address(start: number): string {
    return this.visit.site.urls.site(this.page, { ...this.parameters, start: start || undefined });
  }
}
