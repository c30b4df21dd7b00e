import type { Parameters } from '../../urls.js';
import type { Placed, Span } from '../../wiki/reading/lists.js';
import type { Cacheable } from '../cache/page-cache.js';
import type { RequestContext } from '../context.js';
import type { Response } from '../http/response.js';
import { FIRST_PLACE, isFirst, type Mark, parametersOf, type Place, readPlace } from './page-place.js';
import type { Pager } from './view-data.js';

const PAGE_SIZE = 100;

type Query<Row> = (span: Span) => Promise<Row[]>;
type Part<Row> = { rows: Row[]; hasPrevious: boolean; hasNext: boolean };

/** The place of the last page, in a list of so many rows. */
export function lastPlace(count: number): Place {
  return { ...FIRST_PLACE, start: count - 1 - ((count - 1) % PAGE_SIZE) };
}

/** One page of one or more long lists, with the links that lead on from its first and last rows. */
export class ListPage {
  readonly #firsts: Mark[] = [];
  readonly #lasts: Mark[] = [];
  #hasPrevious = false;
  #hasNext = false;

  constructor(
    readonly place: Place,
    protected readonly address: (parameters: Parameters) => string,
  ) {}

  /** Fetches a list's rows for this page. Several lists turn together: fetch them in turn, and show the last one's pager. */
  async list<Row extends Placed<object>>(
    query: Query<Row>,
  ): Promise<{ rows: Row[]; pager: Pager; here: string }> {
    const { start, marks } = this.place;
    const mark = marks[this.#firsts.length];
    const { rows, hasPrevious, hasNext } = await this.#fetch(query, mark);
    const end = typeof mark === 'number' && mark <= start ? mark : start + rows.length;
    this.#firsts.push(rows[0]?.position ?? end);
    this.#lasts.push((hasNext ? rows.at(-1)?.position : undefined) ?? end);
    this.#hasPrevious ||= hasPrevious;
    this.#hasNext ||= hasNext;

    const earlier: Place = { start: Math.max(0, start - PAGE_SIZE), side: 'before', marks: this.#firsts };
    const later: Place = { start: start + PAGE_SIZE, side: 'after', marks: this.#lasts };
    const pager = {
      previous: this.#hasPrevious ? this.address(parametersOf(earlier)) : undefined,
      next: this.#hasNext ? this.address(parametersOf(later)) : undefined,
    };
    return { rows, pager, here: this.address({}) };
  }

  async #fetch<Row>(query: Query<Row>, mark?: Mark): Promise<Part<Row>> {
    const { start, side } = this.place;
    const limit = PAGE_SIZE + 1;
    const onward = async (from: Omit<Span, 'limit'>): Promise<Part<Row>> => {
      const rows = await query({ ...from, limit });
      const hasPrevious = from.offset > 0 || from.after !== undefined;
      return { rows: rows.slice(0, PAGE_SIZE), hasPrevious, hasNext: rows.length === limit };
    };
    if (typeof mark === 'number' && mark <= start)
      return { rows: [], hasPrevious: start > 0, hasNext: false };
    if (typeof mark !== 'object') return onward({ offset: start });
    if (side === 'after') return onward({ offset: 0, after: mark });
    const rows = await query({ offset: 0, limit, before: mark });
    // With fewer, rows have left the list since the link was made, and this is its first page.
    if (rows.length < limit) return onward({ offset: 0 });
    return { rows: rows.slice(1), hasPrevious: true, hasNext: true };
  }
}

/** The page of lists that a request below `/site/` asks for. */
export class Paging extends ListPage {
  constructor(
    private readonly context: RequestContext,
    page: string,
    parameters: Parameters = {},
  ) {
    super(readPlace(context.fields), (place) => context.urls.site(page, { ...parameters, ...place }));
  }

  /** Caches only the first page: there is no end to the others. */
  cached(build: () => Promise<Response>, shows?: string[]): Cacheable | Promise<Cacheable> {
    return isFirst(this.place) ? this.context.cached(this.address({}), build, shows) : build();
  }
}
