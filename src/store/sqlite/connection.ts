import Database from 'better-sqlite3';
import { keep } from './keep.js';

export const LOCK_WAIT_MS = 15_000;

export interface Answer {
  rows: unknown[];
  numAffectedRows?: bigint;
}

/** A connection to the database, in this thread or in another. */
export interface Connection {
  run(sql: string, parameters: readonly unknown[]): Answer | Promise<Answer>;
  close(): void | Promise<void>;
}

interface LocalConnection extends Connection {
  run(sql: string, parameters: readonly unknown[]): Answer;
}

function bindable(value: unknown): unknown {
  if (Array.isArray(value)) return JSON.stringify(value);
  // better-sqlite3 binds every number as a real, which FTS5 does not take for a rowid.
  return Number.isInteger(value) ? BigInt(value as number) : value;
}

export function connect(file: string, lockWaitMs: number): LocalConnection {
  const database = keep(new Database(file, { fileMustExist: true, timeout: lockWaitMs }));
  database.exec('pragma synchronous = FULL');
  database.exec('pragma foreign_keys = ON');
  database.exec(`pragma journal_size_limit = ${64 * 1024 * 1024}`);
  // Values are always bound, so there are only so many statements.
  const statements = new Map<string, Database.Statement>();

  return {
    run(sql: string, parameters: readonly unknown[]): Answer {
      // After some errors, a full disk among them, SQLite has already rolled back.
      if (sql === 'rollback' && !database.inTransaction) return { rows: [] };
      let statement = statements.get(sql);
      if (!statement) statements.set(sql, (statement = keep(database.prepare(sql))));
      const values = parameters.map(bindable);
      if (statement.reader) return { rows: statement.all(values) };
      return { rows: [], numAffectedRows: BigInt(statement.run(values).changes) };
    },
    close(): void {
      database.close();
    },
  };
}
