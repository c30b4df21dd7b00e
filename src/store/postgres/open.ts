import { hash } from 'node:crypto';
import { Kysely, PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler } from 'kysely';
import pg from 'pg';
import type { Db } from '../db.js';
import { type Lease, leasingDriver } from '../driver.js';
import { type Migrations, migrationsFor } from '../migrations.js';
import type { Engine } from '../store.js';
import type { Tables } from '../tables.js';
import { postgresDialect } from './dialect.js';
import { explain, explainAtStart, isOutage } from './failures.js';
import { escapeText, unescapeText } from './text.js';

const OLDEST_VERSION = 15;
/** Any number that other programs on the same database are unlikely to lock. */
const MIGRATION_LOCK = 0x636c696b69;
const CONNECT_MS = 5_000;
const STATEMENT_MS = 15_000;

// An acknowledged save must be on disk whatever the server's default. A writer whose machine is lost
// must not keep the others' turn. Compiling a query to machine code takes longer than any page may.
const BEGIN_WRITE =
  "begin isolation level read committed; set local idle_in_transaction_session_timeout = '10s';" +
  "select set_config('synchronous_commit', 'on', true) where current_setting('synchronous_commit') = 'off'";
const SESSION = 'set jit = off; set random_page_cost = 1.1';

export async function openPostgres(url: string, serving: boolean, mayCreate = true): Promise<Engine> {
  const migrations = migrationsFor('postgres', mayCreate);
  await prepare(url, migrations).catch((error: unknown) => {
    throw explainAtStart(error, url);
  });

  // Apart, so that no kind of work can take all the connections from another.
  const pools = {
    read: poolFor(url, 4, serving),
    bulk: poolFor(url, 2, serving),
    search: poolFor(url, 2, serving),
    write: poolFor(url, 2, serving),
  };
  const read = dbOn(pools.read, 'begin isolation level repeatable read read only', serving);

  return {
    schemaVersion: migrations.version,
    read,
    bulk: dbOn(pools.bulk, 'begin'),
    search: dbOn(pools.search, 'begin'),
    writer: dbOn(pools.write, BEGIN_WRITE, serving),
    snapshot: (work) => read.kysely.transaction().execute((kysely) => work({ ...read, kysely })),
    async afterBulkLoad() {
      // Until autovacuum comes by, the planner would take the tables for empty.
      await pools.bulk.query(
        'analyze articles, revisions, aliases, links, targets, symbols, spellings, search',
      );
    },
    async close() {
      await Promise.all(Object.values(pools).map((pool) => pool.end()));
    },
  };
}

function poolFor(connectionString: string, max: number, serving: boolean): pg.Pool {
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  types.setTypeParser(pg.types.builtins.TEXT, unescapeText);
  const timeouts = serving ? { statement_timeout: STATEMENT_MS, query_timeout: STATEMENT_MS + 1_000 } : {};
  const pool = new pg.Pool({
    connectionString,
    max,
    types,
    application_name: 'cliki',
    keepAlive: true,
    connectionTimeoutMillis: CONNECT_MS,
    idleTimeoutMillis: 60_000,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- pg awaits it, though its types do not say so
    onConnect: (client) => client.query(SESSION),
    ...timeouts,
  });
  // A lost connection also fails the query that it had or gets next, and is reported there.
  return pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
}

function ignore(): void {}

async function leaseFrom(pool: pg.Pool, keepsPlans: boolean): Promise<Lease> {
  const client = await pool.connect().catch((error: unknown) => {
    throw explain(error);
  });
  let outage: unknown;
  return {
    async run(text, parameters) {
      if (outage) throw explain(outage);
      try {
        const values = parameters.map((value) => (typeof value === 'string' ? escapeText(value) : value));
        const name = keepsPlans && values.length > 0 ? hash('sha1', text) : undefined;
        const { rows = [], rowCount } = await client.query({ text, values, name });
        return { rows, numAffectedRows: BigInt(rowCount ?? 0) };
      } catch (error) {
        if (isOutage(error)) outage = error;
        throw explain(error);
      }
    },
    release: () => client.release(outage !== undefined),
  };
}

/**
 * Planning a lookup costs PostgreSQL more than running it, so `keepsPlans` prepares each statement once. That
 * does not suit a search, whose best plan depends on its words, nor an import, whose tables outgrow their plans.
 */
function dbOn(pool: pg.Pool, begin: string, keepsPlans = false): Db {
  const kysely = new Kysely<Tables>({
    dialect: {
      createDriver: () => leasingDriver({ begin, lease: () => leaseFrom(pool, keepsPlans) }),
      createAdapter: () => new PostgresAdapter(),
      createQueryCompiler: () => new PostgresQueryCompiler(),
      createIntrospector: (db) => new PostgresIntrospector(db),
    },
  });
  return { kysely, dialect: postgresDialect };
}

async function prepare(connectionString: string, migrations: Migrations): Promise<void> {
  const client = new pg.Client({ connectionString, connectionTimeoutMillis: CONNECT_MS }).on('error', ignore);
  const value = async (query: string): Promise<unknown> =>
    (await client.query<unknown[]>({ text: query, rowMode: 'array' })).rows[0]?.[0];
  try {
    await client.connect();
    const encoding = String(await value('show server_encoding'));
    if (encoding !== 'UTF8') throw new Error(`the database's encoding is ${encoding}, and must be UTF8`);
    const version = parseInt(String(await value('show server_version')));
    if (version < OLDEST_VERSION)
      throw new Error(`it is version ${version}, and must be ${OLDEST_VERSION} or later`);

    // Held until the connection ends, so that of servers that start together one migrates.
    await client.query(`select pg_advisory_lock(${MIGRATION_LOCK})`);
    const found = (await value("select to_regclass('wiki')"))
      ? Number(await value('select schema_version from wiki'))
      : 0;
    if (found === migrations.version) return;
    const waitForWriters = found > 0 ? 'select from wiki for update;' : '';
    await client.query(`begin; ${waitForWriters} ${migrations.scriptFrom(found)} commit;`);
  } finally {
    await client.end();
  }
}
