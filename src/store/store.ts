import { randomInt } from 'node:crypto';
import { sql } from 'kysely';
import { Refusal } from '../refusal.js';
import { type Db, first } from './db.js';
import { newerSchema } from './migrations.js';

/** An open database, as `sqlite/open.ts` and `postgres/open.ts` provide it. */
export interface Engine {
  schemaVersion: number;
  read: Db;
  bulk: Db;
  search: Db;
  writer: Db;
  snapshot<Result>(work: (db: Db) => Promise<Result>): Promise<Result>;
  afterBulkLoad(): Promise<void>;
  close(): Promise<void>;
}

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

export async function openStore({
  data,
  database,
  serving = false,
  mayCreate,
}: StoreOptions): Promise<Store> {
  if (database)
    return new Store(await (await import('./postgres/open.js')).openPostgres(database, serving, mayCreate));
  return new Store(await (await import('./sqlite/open.js')).openSqlite(data, serving, mayCreate));
}

export class Store {
  /** For queries that touch a page's worth of rows. */
  readonly read: Db;
  /** For queries that may touch many. They hold up no other kind. */
  readonly bulk: Db;
  /** For full-text queries, whose cost the visitor chooses. They hold up no other kind. */
  readonly search: Db;

  constructor(private readonly engine: Engine) {
    this.read = engine.read;
    this.bulk = engine.bulk;
    this.search = engine.search;
  }

  /** One durable transaction, alone among the writers of all processes. It outdates every cached page. */
  write<Result>(work: (db: Db) => Promise<Result>): Promise<Result> {
    // Random rather than counted, so that a database restored from a backup cannot repeat a generation.
    return this.#transact(randomInt(2 ** 47), work);
  }

  /** The same, for what no page shows. */
  writeUnseen<Result>(work: (db: Db) => Promise<Result>): Promise<Result> {
    return this.#transact(null, work);
  }

  #transact<Result>(generation: number | null, work: (db: Db) => Promise<Result>): Promise<Result> {
    const { writer, schemaVersion } = this.engine;
    return writer.kysely.transaction().execute(async (kysely) => {
      const db = { kysely, dialect: writer.dialect };
      // On PostgreSQL this row's lock is what makes writers take turns.
      const wiki = await first<{ schema_version: number }>(
        db,
        sql`update wiki set generation = coalesce(${generation}, generation) returning schema_version`,
      );
      if (!wiki) throw new Refusal('unavailable', 'The database is damaged: its table "wiki" is empty.');
      if (wiki.schema_version > schemaVersion) throw newerSchema(wiki.schema_version, schemaVersion);
      return work(db);
    });
  }

  /** Reads the wiki as it is at one moment, however long that takes. */
  snapshot<Result>(work: (db: Db) => Promise<Result>): Promise<Result> {
    return this.engine.snapshot(work);
  }

  afterBulkLoad(): Promise<void> {
    return this.engine.afterBulkLoad();
  }

  close(): Promise<void> {
    return this.engine.close();
  }
}
