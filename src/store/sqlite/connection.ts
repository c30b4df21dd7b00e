import Database from 'better-sqlite3';
import { LRUCache } from 'lru-cache';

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

export function connect(file: string, lockWaitMs: number): LocalConnection {
  const database = new Database(file, { fileMustExist: true, timeout: lockWaitMs });
  database.pragma('synchronous = FULL');
  database.pragma('foreign_keys = ON');
  database.pragma(`journal_size_limit = ${64 * 1024 * 1024}`);
  const statements = new LRUCache<string, Database.Statement>({
    max: 300,
    memoMethod: (sql) => database.prepare(sql),
  });

  return {
    run(sql: string, parameters: readonly unknown[]): Answer {
      // After some errors, a full disk among them, SQLite has already rolled back.
      if (sql === 'rollback' && !database.inTransaction) return { rows: [] };
      const statement = statements.memo(sql);
      // better-sqlite3 binds every number as a real, which FTS5 does not take for a rowid.
      const values = parameters.map((value) => (Number.isInteger(value) ? BigInt(value as number) : value));
      if (statement.reader) return { rows: statement.all(values) };
      return { rows: [], numAffectedRows: BigInt(statement.run(values).changes) };
    },
    close(): void {
      database.close();
    },
  };
}
