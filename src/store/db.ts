import { type CompiledQuery, type Kysely, type RawBuilder, sql } from 'kysely';
import type { Condition } from '../search/query.js';
import type { Terms } from '../search/terms.js';
import type { Tables } from './tables.js';

/** What every query takes first: a connection, or a transaction on one. */
export interface Db {
  kysely: Kysely<Tables>;
  dialect: Dialect;
  /** Present within `store.write`. */
  changes?: Changes;
}

/** What a write has changed so far. `cache-log.ts` makes the tags for its log of it. */
export interface Changes {
  tags: Set<string>;
  /** The ids of the articles whose derived rows change, and how other pages showed them before. */
  articles: Set<number>;
  before: Map<string, string>;
  /** Whether a statement has changed a row. */
  hasWritten: boolean;
  /** The rows that `change-log.ts` appends at the end of the write, each under a key that keeps it from repeating. */
  log: Map<string, (string | number | null)[]>;
}

/** An open database, as `sqlite/open.ts` and `postgres/open.ts` provide it. */
export interface Engine {
  schemaVersion: number;
  /** For queries that touch a page's worth of rows. */
  read: Db;
  /** For queries that may touch many. They hold up no other kind. */
  bulk: Db;
  /** For full-text queries, whose cost the visitor chooses. They hold up no other kind. */
  search: Db;
  writer: Db;
  /** Reads the wiki as it is at one moment, however long that takes. */
  snapshot<Result>(work: (db: Db) => Promise<Result>): Promise<Result>;
  afterBulkLoad(): Promise<void>;
  close(): Promise<void>;
}

/** All the SQL that differs between the databases, apart from migrations and locking. */
export interface Dialect {
  /** Any number of keys as a table of `position` and `key`, in one statement of one shape. */
  keyTable(keys: string[]): RawBuilder<unknown>;
  /** Any number of ids, for after `in`, in one statement of one shape. */
  idList(ids: number[]): RawBuilder<unknown>;
  /** A JSON array of rows as a table. Rows hold keys and titles, so no control characters. */
  table(columns: string[], rows: string): RawBuilder<unknown>;
  /** Whether `key` holds an invisible character. It must be spelled as in the partial indexes that it uses. */
  hasInvisibles: RawBuilder<unknown>;
  /** A query for the ids of the articles in the search index. */
  searchIds: RawBuilder<unknown>;
  addToSearch(db: Db, articleId: number, terms: Terms): Promise<void>;
  removeFromSearch(db: Db, articleIds: number[]): Promise<void>;
  clearSearch(db: Db): Promise<void>;
  /** A query for the `id` of each article that meets the condition. */
  holding(condition: Condition): RawBuilder<unknown>;
  /** Whether `holding` gives ids in order without being sorted. */
  findsInOrder: boolean;
  /** For a query over the table `given`: selects a row for each article that has the term `key`. */
  holdingKey: RawBuilder<unknown>;
  /** A text in UTF-8. */
  bytes(text: string): RawBuilder<unknown>;
  /** The byte of the column `weights` before the first place of the key, or its first byte. */
  weightAt(key: string): RawBuilder<unknown>;
  matches(db: Db, articleId: number, condition: Condition): Promise<boolean>;
  /**
   * For a database whose `matches` slows down as the wiki grows: what an article's terms add to a sum over the
   * whole search index, and that sum, which is read in one pass.
   */
  searchChecksum?: { of(articleId: number, terms: Terms): number; stored(db: Db): Promise<number> };
  /** What the database itself finds wrong with its storage. */
  damage(db: Db): Promise<string[]>;
}

/** A row's place in a list: its values in the columns that the list is sorted by. */
export type Position = (string | number)[];

/** One page of a long list. It is counted from the list's start, or away from one of the two positions. */
export interface Span {
  offset: number;
  limit: number;
  after?: Position;
  before?: Position;
}

export async function all<Row>({ kysely }: Db, query: RawBuilder<Row>): Promise<Row[]> {
  return (await query.execute(kysely)).rows;
}

export async function first<Row>({ kysely }: Db, query: RawBuilder<Row>): Promise<Row | undefined> {
  return (await query.execute(kysely)).rows[0];
}

export async function exists(db: Db, query: RawBuilder<unknown>): Promise<boolean> {
  return (await first(db, query)) !== undefined;
}

/** The values of a query that selects one column. */
export async function pluck<Value>(db: Db, query: RawBuilder<unknown>): Promise<Value[]> {
  return (await all(db, query)).map((row) => Object.values(row as object)[0] as Value);
}

/** A `limit` clause. If that held a bare parameter, SQLite would plan its statement anew at each run. */
export function atMost(limit: number): RawBuilder<unknown> {
  return sql`limit cast(${limit} as bigint)`;
}

export function within({ offset, limit }: Span): RawBuilder<unknown> {
  return sql`${atMost(limit)} offset ${offset}`;
}

/** The text as a part of a pattern for `like … escape '!'`. */
export function likeLiteral(text: string): string {
  return text.replace(/[!%_]/g, '!$&');
}

/** Names the elements of the JSON array in the column `value`. */
export function columnsOfRow(names: string[]): RawBuilder<unknown> {
  return sql.raw(names.map((name, i) => `value ->> ${i} as ${name}`).join(', '));
}

type Build<Row, Values> = (values: Values, dialect: Dialect) => RawBuilder<Row>;

/** Stands for any values while a statement is built. Each is a symbol that bears its name. */
const PLACEHOLDERS = new Proxy({}, { get: (_, name) => Symbol(String(name)) });

/** Compiles a hot statement once, since Kysely takes longer to build it than SQLite to run it. `build` may only bind its values. */
function template<Values extends object, Row = unknown>(
  build: Build<Row, Values>,
): (db: Db, values: Values) => CompiledQuery<Row> {
  const queries = new Map<Dialect, CompiledQuery<Row>>();
  return ({ kysely, dialect }, values) => {
    let query = queries.get(dialect);
    if (!query) queries.set(dialect, (query = build(PLACEHOLDERS as Values, dialect).compile(kysely)));
    const parameters = query.parameters.map((parameter) =>
      typeof parameter === 'symbol' ? values[parameter.description as keyof Values] : parameter,
    );
    return { ...query, parameters };
  };
}

/** A query that is compiled once, and takes named values. */
export function precompiledWith<Row, Values extends object>(
  build: Build<Row, Values>,
): (db: Db, values: Values) => Promise<Row[]> {
  const bind = template(build);
  return async (db, values) => (await db.kysely.executeQuery(bind(db, values))).rows;
}

/** A query that is compiled once, and takes one value. */
export function precompiled<Row, Value>(build: Build<Row, Value>): (db: Db, value: Value) => Promise<Row[]> {
  const run = precompiledWith<Row, { value: Value }>(({ value }, dialect) => build(value, dialect));
  return (db, value) => run(db, { value });
}

/**
 * Makes a change whose result nobody reads. In a transaction it saves a round trip by waiting to be sent with the
 * next query, or with the commit, and it is that call which throws if it fails.
 */
export async function defer(db: Db, change: RawBuilder<unknown> | CompiledQuery): Promise<void> {
  if (db.changes) db.changes.hasWritten = true;
  const query = { ...('sql' in change ? change : change.compile(db.kysely)), deferred: true };
  await db.kysely.executeQuery(query);
}

/** A change that is compiled once, and deferred. */
export function precompiledChange<Values extends object>(
  build: Build<unknown, Values>,
): (db: Db, values: Values) => Promise<void> {
  const bind = template(build);
  return (db, values) => defer(db, bind(db, values));
}
