// The query for one page of a long list. It seeks in the list's index, so a late page costs as much as the first.
import { type RawBuilder, sql } from 'kysely';
import { Refusal } from '../refusal.js';
import { all, atMost, type Db, type Position, type Span, within } from './db.js';

type Sql = RawBuilder<unknown>;

/** The columns that a list is sorted by. No two rows may agree in all of them, and an index should hold them. */
export type Order = { column: string; type: 'string' | 'number'; descending?: true }[];

/** A row of a list, with the position from which the pages beside it are sought. */
export type Placed<Row> = Row & { position: Position };

/** A query without an order or a limit. It selects the order's columns, and has `onPage` among its conditions. */
type Source = (onPage: Sql) => Sql;

interface List {
  order: Order;
  /** Several sources must select the same columns, and are merged. */
  find: Source | Source[];
  /** What to read for the rows found, which are the table `page`. By default, all that was found. */
  columns?: Sql;
  /** The joins that `columns` needs, and their conditions. */
  joins?: Sql;
}

export const NEWEST_FIRST: Order = [
  { column: 'time', type: 'number', descending: true },
  { column: 'id', type: 'number', descending: true },
];

/** Ascending, by columns of text. */
export function alphabetical(...columns: string[]): Order {
  return columns.map((column) => ({ column, type: 'string' }));
}

/** The rows in the span, in the list's order. */
export async function pageOf<Row extends object>(db: Db, span: Span, list: List): Promise<Placed<Row>[]> {
  const { order, columns = sql`page.*`, joins = sql`` } = list;
  const places = sql.raw(order.map(({ column }, i) => `page.${column} as place${i}`).join(', '));
  const rows = await all<Row & Record<string, string | number>>(
    db,
    sql`select ${columns}, ${places} from (${found(list, span)}) page ${joins} ${orderBy(order, false, 'page.')}`,
  );
  return rows.map((row) => Object.assign(row, { position: order.map((_, i) => row[`place${i}`] ?? '') }));
}

/** `pageOf` for a list whose order the database cannot know. `positionOf` gives two texts, which no two rows share. */
export function pageOfRows<Row extends object>(
  rows: Row[],
  positionOf: (row: Row) => [string, string],
  { offset, limit, after, before }: Span,
): Placed<Row>[] {
  const from = before ?? after;
  if (from) assertBelongs(alphabetical('first', 'second'), from, before !== undefined);
  const compare = (a: Position, b: Position): number => {
    const i = a.findIndex((value, column) => value !== b[column]);
    return i < 0 ? 0 : String(a[i]) < String(b[i]) === (before === undefined) ? -1 : 1;
  };
  const page = rows
    .map((row) => ({ ...row, position: positionOf(row) }))
    .filter(({ position }) => !from || compare(position, from) > 0)
    .sort((a, b) => compare(a.position, b.position))
    .slice(offset, offset + limit);
  return before ? page.reverse() : page;
}

/**
 * Keeps a list's first column from `low` to below `high`. The bound that a position replaces is left
 * out, because SQLite seeks by only one bound on each side, and may take the wider.
 */
export function bounded(column: Sql, { after, before }: Span, low: string, high?: string): Sql {
  const above = after ? sql`true` : sql`${column} >= ${low}`;
  return before || high === undefined ? above : sql`${above} and ${column} < ${high}`;
}

function found({ order, find }: List, span: Span): Sql {
  const [position, backward] = [span.before ?? span.after, span.before !== undefined];
  const conditions = position ? beyond(order, position, backward) : [sql`true`];
  const parts = [find].flat().flatMap((source) => conditions.map(source));
  const sorted = orderBy(order, backward);
  if (parts.length === 1) return sql`${parts[0]} ${sorted} ${within(span)}`;
  const reach = span.offset + span.limit;
  const heads = parts.map((part) => sql`select * from (${part} ${sorted} ${atMost(reach)}) part`);
  return sql`${sql.join(heads, sql` union all `)} ${sorted} ${within(span)}`;
}

/**
 * The rows beyond a position, as one range of the index for each column: those that tie in the columns before
 * it. Comparing whole rows would not serve an order of mixed directions, and SQLite would walk through the ties.
 */
function beyond(order: Order, position: Position, backward: boolean): Sql[] {
  assertBelongs(order, position, backward);
  // The cast lets PostgreSQL compare any number with a narrower column.
  const values = position.map((value) => (typeof value === 'number' ? sql`cast(${value} as bigint)` : value));
  return order.map(({ column, descending = false }, i) => {
    const ties = order.slice(0, i).map((earlier, j) => sql`${sql.raw(earlier.column)} = ${values[j]}`);
    const past = sql`${sql.raw(`${column} ${descending === backward ? '>' : '<'}`)} ${values[i]}`;
    return sql.join([...ties, past], sql` and `);
  });
}

function assertBelongs(order: Order, position: Position, backward: boolean): void {
  if (position.length !== order.length || order.some(({ type }, i) => typeof position[i] !== type))
    throw new Refusal('invalid', `The parameter "${backward ? 'before' : 'after'}" belongs to another list.`);
}

function orderBy(order: Order, backward: boolean, table = ''): Sql {
  const terms = order.map(
    ({ column, descending = false }) => `${table}${column}${descending === backward ? '' : ' desc'}`,
  );
  return sql.raw(`order by ${terms.join(', ')}`);
}
