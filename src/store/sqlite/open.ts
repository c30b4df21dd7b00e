import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { Kysely, SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler } from 'kysely';
import { Refusal, type RefusalKind } from '../../refusal.js';
import { Semaphore } from '../../semaphore.js';
import type { Db, Engine } from '../db.js';
import { type Lease, leasingDriver } from '../driver.js';
import { type Migrations, migrationsFor } from '../migrations.js';
import type { Tables } from '../tables.js';
import { connect, type Connection, connectToServe, LOCK_WAIT_MS, retain } from './connection.js';
import { sqliteDialect } from './dialect.js';
import { connectInThread } from './thread.js';

/** Readers of a write-ahead log wait only while it is recovered after a crash. */
const READER_WAIT_MS = 200;
const MAX_WAITING = 500;
const READS_AT_ONCE = 16;

export async function openSqlite(file: string, serving: boolean, mayCreate = true): Promise<Engine> {
  const migrations = migrationsFor('sqlite', mayCreate);
  await prepare(file, migrations).catch((failure: unknown) => {
    const error = toRefusal(failure);
    throw error instanceof Refusal ? new Refusal(error.kind, `${file}: ${error.message}`) : error;
  });

  const connections: Connection[] = [];
  const tracked = (connection: Connection): Connection => (connections.push(connection), connection);
  const mayBlock = (): Connection => tracked(serving ? connectInThread(file) : connect(file, LOCK_WAIT_MS));
  const read = dbOn(tracked(serving ? connectToServe(file, READER_WAIT_MS) : connect(file, LOCK_WAIT_MS)));

  return {
    schemaVersion: migrations.version,
    read,
    bulk: serving ? dbOn(mayBlock(), new Semaphore(READS_AT_ONCE, MAX_WAITING)) : read,
    search: serving ? dbOn(mayBlock(), new Semaphore(READS_AT_ONCE, MAX_WAITING)) : read,
    writer: dbOn(mayBlock(), new Semaphore(1, MAX_WAITING)),
    async snapshot(work) {
      const connection = connect(file, LOCK_WAIT_MS);
      try {
        connection.run([{ sql: 'begin', parameters: [] }]);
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

/** Wraps a connection. Callers share it, so transactions need a semaphore that admits one at a time. */
function dbOn(connection: Connection, semaphore?: Semaphore): Db {
  const lease: Lease = {
    async run(statements) {
      try {
        return await connection.run(statements);
      } catch (error) {
        throw toRefusal(error);
      }
    },
    release: () => semaphore?.release(),
  };
  const driver = leasingDriver({
    begin: 'begin immediate',
    async lease() {
      if (semaphore) await semaphore.acquire();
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
  const database = retain(new Database(file, { timeout: LOCK_WAIT_MS }));
  try {
    if (versionOf(database) !== migrations.version) {
      // With foreign keys on, replacing a table would delete the rows that refer to it.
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
  const column = (query: string): unknown[] => retain(database.prepare(query)).pluck().all();
  const tables = column("select name from sqlite_schema where type = 'table'");
  if (tables.length === 0) return 0;
  if (!tables.includes('wiki')) throw new Refusal('invalid', 'This database belongs to another program.');
  return column('select schema_version from wiki')[0] as number;
}

/** Switches to WAL, with retries: SQLite does not wait for this lock when two processes start together. */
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

const CAUSES: [RegExp, RefusalKind, string][] = [
  [/^SQLITE_FULL/, 'disk-full', "The wiki's disk is full, so nothing can be stored until there is room."],
  [/^SQLITE_IOERR/, 'disk-full', "The wiki's disk is full or failing, so nothing can be stored just now."],
  [
    /^SQLITE_(BUSY|LOCKED)/,
    'unavailable',
    'The database is locked by another program. Try again in a moment.',
  ],
  [/^SQLITE_(READONLY|CANTOPEN|PERM)/, 'unavailable', 'The database cannot be opened for writing.'],
  [/^SQLITE_(CORRUPT|NOTADB)/, 'unavailable', 'The database is damaged, or is no SQLite database.'],
];

/** Turns a disk, lock or file error into a refusal. Other errors are returned as they are. */
function toRefusal(error: unknown): unknown {
  const { code = '' } = error as { code?: string };
  const cause = CAUSES.find(([pattern]) => pattern.test(code));
  return cause ? new Refusal(cause[1], cause[2], { cause: error }) : error;
}
