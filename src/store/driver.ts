import type { DatabaseConnection, Driver, QueryResult } from 'kysely';

export interface Statement {
  sql: string;
  parameters: readonly unknown[];
}

/** A connection that is one caller's until it is released. */
export interface Lease {
  /** Runs statements in order, in one round trip, and gives the result of the last. None takes effect after a failed one. */
  run(statements: Statement[]): Promise<QueryResult<unknown>>;
  release(): void;
}

/** Within a transaction, a statement that is marked `deferred` waits to be sent with the next that is not. */
class LeasedConnection implements DatabaseConnection {
  /** Undefined outside a transaction. */
  #waiting?: Statement[];
  /** Whoever made a deferred statement is not there to see it fail, so its error stays until the rollback. */
  #failure?: Error;

  constructor(readonly lease: Lease) {}

  async executeQuery<Row>(query: Statement & { deferred?: boolean }): Promise<QueryResult<Row>> {
    if (this.#failure) throw this.#failure;
    const statement = { sql: query.sql, parameters: query.parameters };
    if (query.deferred && this.#waiting) {
      this.#waiting.push(statement);
      return { rows: [] };
    }
    const deferred = this.#waiting?.splice(0) ?? [];
    try {
      return (await this.lease.run([...deferred, statement])) as QueryResult<Row>;
    } catch (error) {
      if (deferred.length > 0) this.#failure = error as Error;
      throw error;
    }
  }

  begin(sql: string): void {
    this.#waiting = [{ sql, parameters: [] }];
  }

  async commit(): Promise<void> {
    await this.executeQuery({ sql: 'commit', parameters: [] });
  }

  async rollback(): Promise<void> {
    // A rollback fails only on a lost connection, and losing it ends the transaction too.
    await this.lease.run([{ sql: 'rollback', parameters: [] }]).catch(() => undefined);
  }

  streamQuery(): never {
    throw new Error('The store reads long results in batches, not as streams.');
  }
}

/**
 * Kysely's own drivers prepare every SQLite statement anew, cannot reach a connection in another
 * thread, and let a failed rollback hide the error that caused it.
 */
export function leasingDriver(source: { lease(): Promise<Lease>; begin: string }): Driver {
  return {
    init: () => Promise.resolve(),
    acquireConnection: async () => new LeasedConnection(await source.lease()),
    beginTransaction: (connection: LeasedConnection) => Promise.resolve(connection.begin(source.begin)),
    commitTransaction: (connection: LeasedConnection) => connection.commit(),
    rollbackTransaction: (connection: LeasedConnection) => connection.rollback(),
    releaseConnection: (connection: LeasedConnection) => Promise.resolve(connection.lease.release()),
    destroy: () => Promise.resolve(),
  };
}
