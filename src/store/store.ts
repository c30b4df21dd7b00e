import { randomInt } from 'node:crypto';
import { join } from 'node:path';
import { type KyselyPlugin, type RawBuilder, sql } from 'kysely';
import { Refusal } from '../refusal.js';
import { logWrite, type Position } from './cache-log.js';
import { writeChangeLog } from './change-log.js';
import { type Changes, type Db, type Engine, first } from './db.js';
import { newerSchema } from './migrations.js';

export interface StoreOptions {
  /** The data folder. */
  data: string;
  /** A postgres:// URL. Without one, the wiki is in SQLite. */
  database?: string;
  /** Whether slow statements and waits for the disk have to stay off the event loop. */
  serving?: boolean;
  /** If false, an empty database is refused as missing, and left empty. */
  mayCreate?: boolean;
}

export interface Store extends Omit<Engine, 'writer' | 'schemaVersion'> {
  /**
   * One durable transaction, alone among the writers of all processes. It outdates the cached pages whose tags
   * its statements name with `outdate`. If it changes rows and names nothing, it outdates every page.
   */
  write<Result>(work: (db: Db) => Promise<Result>): Promise<Result>;
  /** Like `write`, for data that no page shows. Cached pages stay valid. */
  writeUnseen<Result>(work: (db: Db) => Promise<Result>): Promise<Result>;
  /** Refuses if a newer version has migrated the database since it was opened. */
  assertSchemaKnown(): Promise<void>;
}

interface SchemaRow {
  schema_version: number;
}

export async function openStore(options: StoreOptions): Promise<Store> {
  const { data, database, serving = false, mayCreate } = options;
  const engine = database
    ? (await import('./postgres/open.js')).openPostgres(database, serving, mayCreate)
    : (await import('./sqlite/open.js')).openSqlite(databaseFile(data), serving, mayCreate);
  const { writer, schemaVersion, ...rest } = await engine;

  function assertKnown(wiki: SchemaRow | undefined): asserts wiki {
    if (!wiki) throw new Refusal('unavailable', 'The database is damaged: its table "wiki" is empty.');
    if (wiki.schema_version > schemaVersion) throw newerSchema(wiki.schema_version, schemaVersion);
  }

  /** On PostgreSQL the lock on the row that `update` changes is what makes writers take turns. */
  function transact<Result>(
    update: RawBuilder<unknown>,
    work: (db: Db, position: Position) => Promise<Result>,
  ): Promise<Result> {
    return writer.kysely.transaction().execute(async (kysely) => {
      const db = { kysely, dialect: writer.dialect };
      const wiki = await first<SchemaRow & Position>(
        db,
        sql`update wiki set ${update} returning schema_version, writes, generation`,
      );
      assertKnown(wiki);
      return work(db, wiki);
    });
  }

  return {
    ...rest,
    write: (work) =>
      transact(sql`writes = writes + 1, generation = ${randomInt(2 ** 47)}`, async (db, position) => {
        const changes: Changes = {
          tags: new Set(),
          articles: new Set(),
          before: new Map(),
          hasWritten: false,
          log: new Map(),
        };
        const watched = { ...db, kysely: db.kysely.withPlugin(noticingWrites(changes)), changes };
        const result = await work(watched);
        await writeChangeLog(watched, position.generation, changes);
        await logWrite(watched, position, changes);
        return result;
      }),
    writeUnseen: (work) => transact(sql`writes = writes`, work),
    assertSchemaKnown: async () =>
      assertKnown(await first(rest.read, sql<SchemaRow>`select schema_version from wiki`)),
  };
}

function noticingWrites(changes: Changes): KyselyPlugin {
  return {
    transformQuery: ({ node }) => node,
    transformResult({ result }) {
      if (result.numAffectedRows) changes.hasWritten = true;
      return Promise.resolve(result);
    },
  };
}

export function databaseFile(folder: string): string {
  return join(folder, 'cliki.db');
}
