import { type CompiledQuery, type Kysely, type RawBuilder, sql } from 'kysely';
import type { Condition } from '../search/query.js';
import type { Terms } from '../search/terms.js';
import type { Tables } from './tables.js';

/** What every query takes first: a connection, or a transaction on one. */
export interface Db {
  kysely: Kysely<Tables>;
  dialect: Dialect;
}

/** All the SQL that differs between the databases, apart from migrations and locking. */
export interface Dialect {
  /** Any number of keys as a table of `position` and `key`, in one statement of one shape. */
  keyTable(keys: string[]): RawBuilder<unknown>;
  /** The same for a JSON array of rows. They hold keys and titles, so no control characters. */
  table(columns: string[], rows: string): RawBuilder<unknown>;
  /** A query for the ids of the articles in the search index. */
  searchIds: RawBuilder<unknown>;
  addToSearch(db: Db, articleId: number, terms: Terms): Promise<void>;
  removeFromSearch(db: Db, articleIds: number[]): Promise<void>;
  clearSearch(db: Db): Promise<void>;
  /** The best `limit` of the first `ranked` matches that it finds, and how many of those there are. */
  search(db: Db, condition: Condition, bounds: { limit: number; ranked: number }): Promise<Matches>;
  matches(db: Db, articleId: number, condition: Condition): Promise<boolean>;
  /** What the database itself finds wrong with its storage. */
  damage(db: Db): Promise<string[]>;
}

export interface Matches {
  ids: number[];
  total: number;
}

/** A stretch of a long list. */
export interface Span {
  offset: number;
  limit: number;
}

export async function all<Row>({ kysely }: Db, query: RawBuilder<Row>): Promise<Row[]> {
  return (await query.execute(kysely)).rows;
}

export async function first<Row>({ kysely }: Db, query: RawBuilder<Row>): Promise<Row | undefined> {
  return (await query.execute(kysely)).rows[0];
}

export function within({ offset, limit }: Span): RawBuilder<unknown> {
  return sql`limit ${limit} offset ${offset}`;
}

/** Names the elements of the JSON array in the column `value`. */
export function columnsOfRow(names: string[]): RawBuilder<unknown> {
  return sql.raw(names.map((name, i) => `value ->> ${i} as ${name}`).join(', '));
}

/** For a query that only binds its one value, on the path of many requests: Kysely takes longer to write it than SQLite to run it. */
export function precompiled<Row, Value>(
  build: (value: Value, dialect: Dialect) => RawBuilder<Row>,
): (db: Db, value: Value) => Promise<Row[]> {
  const placeholder = Symbol() as Value;
  const queries = new Map<Dialect, CompiledQuery<Row>>();
  return async ({ kysely, dialect }, value) => {
    const query = queries.get(dialect) ?? build(placeholder, dialect).compile(kysely);
    queries.set(dialect, query);
    const parameters = query.parameters.map((parameter) => (parameter === placeholder ? value : parameter));
    return (await kysely.executeQuery<Row>({ ...query, parameters })).rows;
  };
}
