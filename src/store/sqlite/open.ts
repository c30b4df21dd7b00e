import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { Kysely, SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler } from 'kysely';
import { Gate } from '../../gate.js';
import { Refusal } from '../../refusal.js';
import type { Db } from '../db.js';
import { type Lease, leasingDriver } from '../driver.js';
import { type Migrations, migrationsFor } from '../migrations.js';
import type { Engine } from '../store.js';
import type { Tables } from '../tables.js';
import { connect, type Connection, LOCK_WAIT_MS } from './connection.js';
import { sqliteDialect } from './dialect.js';
import { explain } from './failures.js';
import { databaseFile } from './file.js';
import { keep } from './keep.js';
import { connectInThread } from './thread.js';

/** Readers of a write-ahead log wait only while it is recovered after a crash. */
const READER_WAIT_MS = 200;
const MAX_WAITING = 500;
const READS_AT_ONCE = 16;

export async function openSqlite(folder: string, serving: boolean, mayCreate = true): Promise<Engine> {
  const file = databaseFile(folder);
  const migrations = migrationsFor('sqlite', mayCreate);
  await prepare(file, migrations).catch((failure: unknown) => {
    const error = explain(failure);
    throw error instanceof Refusal ? new Refusal(error.kind, `${file}: ${error.message}`) : error;
  });

  const connections: Connection[] = [];
  const kept = (connection: Connection): Connection => (connections.push(connection), connection);
  const slow = (): Connection => kept(serving ? connectInThread(file) : connect(file, LOCK_WAIT_MS));
  const read = dbOn(kept(connect(file, serving ? READER_WAIT_MS : LOCK_WAIT_MS)));

  return {
    schemaVersion: migrations.version,
    read,
    bulk: serving ? dbOn(slow(), new Gate(READS_AT_ONCE, MAX_WAITING)) : read,
    search: serving ? dbOn(slow(), new Gate(READS_AT_ONCE, MAX_WAITING)) : read,
    writer: dbOn(slow(), new Gate(1, MAX_WAITING)),
    async snapshot(work) {
      const connection = connect(file, LOCK_WAIT_MS);
      try {
        connection.run('begin', []);
        return await work(dbOn(connection));
      } finally {
        await connection.close();
      }
    },
    afterBulkLoad: () => Promise.resolve(),
    async close() {
      for (const connection of connections.splice(0)) await connection.close();
    },
  };
}

/** Unless the gate lets in one at a time, callers share the connection, so it must hold no transaction. */
function dbOn(connection: Connection, gate?: Gate): Db {
  const lease: Lease = {
    async run(text, parameters) {
      try {
        return await connection.run(text, parameters);
      } catch (error) {
        throw explain(error);
      }
    },
    release: () => gate?.leave(),
  };
  const driver = leasingDriver({
    begin: 'begin immediate',
    async lease() {
      if (gate) await gate.enter();
      return lease;
    },
  });
  const kysely = new Kysely<Tables>({
    dialect: {
      createDriver: () => driver,
      createAdapter: () => new SqliteAdapter(),
      createQueryCompiler: () => new SqliteQueryCompiler(),
      createIntrospector: (db) => new SqliteIntrospector(db),
    },
  });
  return { kysely, dialect: sqliteDialect };
}

async function prepare(file: string, migrations: Migrations): Promise<void> {
  const database = keep(new Database(file, { timeout: LOCK_WAIT_MS }));
  try {
    if (versionOf(database) !== migrations.version) {
      // Or a migration that replaces a table would delete the rows that refer to it.
      database.exec('pragma foreign_keys = OFF');
      database.exec('begin immediate');
      database.exec(`${migrations.scriptFrom(versionOf(database))} commit;`);
    }
    await useWriteAheadLog(database);
  } finally {
    database.close();
  }
}

function versionOf(database: Database.Database): number {
  const tables = keep(database.prepare("select name from sqlite_schema where type = 'table'")).pluck().all();
  if (tables.length === 0) return 0;
  if (!tables.includes('wiki')) throw new Refusal('invalid', 'This database belongs to another program.');
  return keep(database.prepare('select schema_version from wiki')).pluck().get() as number;
}

/** SQLite does not wait for the lock that this takes, which matters when two processes start together. */
async function useWriteAheadLog(database: Database.Database): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      database.exec('pragma journal_mode = WAL');
      return;
    } catch (error) {
      if ((error as { code?: string }).code !== 'SQLITE_BUSY' || tries === 100) throw error;
      await sleep(50);
    }
  }
}
