import type { DatabaseConnection, Driver, QueryResult } from 'kysely';

/** A connection that is one caller's until it is released. */
export interface Lease {
  run(sql: string, parameters: readonly unknown[]): Promise<QueryResult<unknown>>;
  release(): void;
}

class LeasedConnection implements DatabaseConnection {
  constructor(readonly lease: Lease) {}

  executeQuery<Row>(query: { sql: string; parameters: readonly unknown[] }): Promise<QueryResult<Row>> {
    return this.lease.run(query.sql, query.parameters) as Promise<QueryResult<Row>>;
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
  const run = async (connection: DatabaseConnection, sql: string): Promise<void> => {
    await (connection as LeasedConnection).lease.run(sql, []);
  };
  return {
    init: () => Promise.resolve(),
    acquireConnection: async () => new LeasedConnection(await source.lease()),
    beginTransaction: (connection) => run(connection, source.begin),
    commitTransaction: (connection) => run(connection, 'commit'),
    // A rollback fails only on a lost connection, and losing it ends the transaction too.
    rollbackTransaction: (connection) => run(connection, 'rollback').catch(() => undefined),
    releaseConnection: (connection) => Promise.resolve((connection as LeasedConnection).lease.release()),
    destroy: () => Promise.resolve(),
  };
}
