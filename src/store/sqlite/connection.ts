import Database from 'better-sqlite3';
import type { QueryResult } from 'kysely';
import type { Statement } from '../driver.js';

export const LOCK_WAIT_MS = 15_000;

/** A connection to the database, in this thread or in another. */
export interface Connection {
  /** Runs statements until one fails, and gives the result of the last. */
  run(statements: Statement[]): QueryResult<unknown> | Promise<QueryResult<unknown>>;
  close(): void | Promise<void>;
}

interface LocalConnection extends Connection {
  run(statements: Statement[]): QueryResult<unknown>;
}

function bindable(value: unknown): unknown {
  if (Array.isArray(value)) return JSON.stringify(value);
  // better-sqlite3 binds every number as a real, which FTS5 does not take for a rowid.
  return Number.isInteger(value) ? BigInt(value as number) : value;
}

export function connect(file: string, lockWaitMs: number): LocalConnection {
  const database = retain(new Database(file, { fileMustExist: true, timeout: lockWaitMs }));
  database.exec('pragma synchronous = FULL');
  database.exec('pragma foreign_keys = ON');
  database.exec(`pragma journal_size_limit = ${64 * 1024 * 1024}`);
  // This cache stays small, because values are always bound.
  const prepared = new Map<string, Database.Statement>();

  function runOne({ sql, parameters }: Statement): QueryResult<unknown> {
    // After some errors, a full disk among them, SQLite has already rolled back.
    if (sql === 'rollback' && !database.inTransaction) return { rows: [] };
    let statement = prepared.get(sql);
    if (!statement) prepared.set(sql, (statement = retain(database.prepare(sql))));
    const values = parameters.map(bindable);
    if (!statement.reader) return { rows: [], numAffectedRows: BigInt(statement.run(values).changes) };
    const rows = statement.all(values);
    return statement.readonly ? { rows } : { rows, numAffectedRows: BigInt(rows.length) };
  }

  return {
    run: (statements) => statements.map(runOne).at(-1) ?? { rows: [] },
    close(): void {
      database.close();
    },
  };
}

/** A connection with a small cache: a server has four, and the system caches the file for all. */
export function connectToServe(file: string, lockWaitMs: number): LocalConnection {
  const connection = connect(file, lockWaitMs);
  connection.run([{ sql: 'pragma cache_size = -4000', parameters: [] }]);
  return connection;
}

const retained: object[] = [];

/**
 * Keeps a database, statement or iterator of better-sqlite3 for the life of the process. Compiled against
 * the headers of Node 24.21, version 12 aborts the process when the garbage collector frees one. For the
 * same reason the store avoids `pragma()` and `transaction()`, which make statements and drop them.
 */
export function retain<Native extends object>(native: Native): Native {
  retained.push(native);
  return native;
}
