import { hash } from 'node:crypto';
import { Kysely, PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler } from 'kysely';
import pg from 'pg';
import type { Db, Engine } from '../db.js';
import { type Lease, leasingDriver, type Statement } from '../driver.js';
import { type Migrations, migrationsFor } from '../migrations.js';
import type { Tables } from '../tables.js';
import { Client, Pools } from './connections.js';
import { postgresDialect } from './dialect.js';
import { isOutage, toRefusal, toStartupRefusal } from './errors.js';

const OLDEST_VERSION = 15;
/** In statements. */
const MAX_PLAN_AGE = 3_000;
/** Any number that other programs on the same database are unlikely to lock. */
const MIGRATION_LOCK = 0x636c696b69;

// synchronous_commit puts a confirmed save on disk whatever the server's default. The timeout frees
// the lock of a writer whose machine is lost.
const BEGIN_WRITE =
  "begin isolation level read committed; set local idle_in_transaction_session_timeout = '10s';" +
  "select set_config('synchronous_commit', 'on', true) where current_setting('synchronous_commit') = 'off'";

export async function openPostgres(url: string, serving: boolean, mayCreate = true): Promise<Engine> {
  const migrations = migrationsFor('postgres', mayCreate);
  let client: Client | undefined;
  try {
    client = new Client({ connectionString: url });
    await prepare(client, migrations);
  } catch (error) {
    throw toStartupRefusal(error, client);
  }

  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  types.setTypeParser(pg.types.builtins.TEXT, unescapeText);
  const connections = new Pools({ connectionString: url, types, pipeline: true }, serving);
  // Separate pools, so that no kind of work can take all the connections from another.
  const pools = {
    read: connections.add(4),
    bulk: connections.add(2),
    search: connections.add(2),
    write: connections.add(2),
  };
  const read = dbOn(pools.read, 'begin isolation level repeatable read read only', true);

  return {
    schemaVersion: migrations.version,
    read,
    bulk: dbOn(pools.bulk, 'begin'),
    search: dbOn(pools.search, 'begin'),
    writer: dbOn(pools.write, BEGIN_WRITE, true),
    snapshot: (work) => read.kysely.transaction().execute((kysely) => work({ ...read, kysely })),
    async afterBulkLoad() {
      // Until autovacuum comes by, the planner would take the tables for empty.
      await pools.bulk.query(
        'analyze articles, revisions, change_log, aliases, links, anchors, targets, symbols, spellings, search, weights, files, file_uses, library_ties',
      );
    },
    close: () => connections.close(),
  };
}

/** How many statements each connection has run since its plans were discarded. */
const planAges = new WeakMap<pg.PoolClient, number>();

/** PostgreSQL keeps a plan until its tables are next analysed, and in an import they outgrow it long before. */
function withFreshPlans(client: pg.PoolClient, statements: Statement[]): Statement[] {
  const age = (planAges.get(client) ?? 0) + statements.length;
  planAges.set(client, age > MAX_PLAN_AGE ? 0 : age);
  return age > MAX_PLAN_AGE ? [{ sql: 'discard plans', parameters: [] }, ...statements] : statements;
}

function send(
  client: pg.PoolClient,
  { sql, parameters }: Statement,
  prepared: boolean,
): Promise<pg.QueryResult> {
  const values = parameters.map(escapeParameter);
  return client.query({
    text: sql,
    values,
    name: prepared && values.length > 0 ? hash('sha1', sql) : undefined,
  });
}

async function leaseFrom(pool: pg.Pool, prepared: boolean): Promise<Lease> {
  const client = await pool.connect().catch((error: unknown) => {
    throw toRefusal(error);
  });
  let outage: unknown;
  return {
    async run(statements) {
      if (outage) throw toRefusal(outage);
      try {
        // The connection is pipelined. After a failed statement, PostgreSQL refuses the rest of its transaction.
        client.connection.stream.cork();
        const sent = withFreshPlans(client, statements).map((statement) => send(client, statement, prepared));
        client.connection.stream.uncork();
        const results = await Promise.all(sent);
        const { rows = [], rowCount, command } = results.at(-1) as pg.QueryResult;
        return command === 'SELECT' ? { rows } : { rows, numAffectedRows: BigInt(rowCount ?? 0) };
      } catch (error) {
        if (isOutage(error)) outage = error;
        throw toRefusal(error);
      }
    },
    release: () => client.release(outage !== undefined),
  };
}

/**
 * Planning a lookup costs PostgreSQL more than running it, so `prepared` prepares each statement once. That
 * does not suit a search, whose best plan depends on its words.
 */
function dbOn(pool: pg.Pool, begin: string, prepared = false): Db {
  const kysely = new Kysely<Tables>({
    dialect: {
      createDriver: () => leasingDriver({ begin, lease: () => leaseFrom(pool, prepared) }),
      createAdapter: () => new PostgresAdapter(),
      createQueryCompiler: () => new PostgresQueryCompiler(),
      createIntrospector: (db) => new PostgresIntrospector(db),
    },
  });
  return { kysely, dialect: postgresDialect };
}

async function prepare(client: Client, migrations: Migrations): Promise<void> {
  const value = async (query: string): Promise<unknown> =>
    (await client.query<unknown[]>({ text: query, rowMode: 'array' })).rows[0]?.[0];
  try {
    await client.connect();
    const encoding = String(await value('show server_encoding'));
    if (encoding !== 'UTF8') throw new Error(`the database's encoding is ${encoding}, and must be UTF8`);
    const version = parseInt(String(await value('show server_version')));
    if (version < OLDEST_VERSION)
      throw new Error(`it is version ${version}, and must be ${OLDEST_VERSION} or later`);

    // This lock lasts as long as the connection, so only one of several starting servers migrates.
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

// PostgreSQL's text cannot hold U+0000, and a source may. So U+0001 is an escape, for it and for itself.

function escapeParameter(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(escapeParameter);
  return typeof value === 'string' ? escapeText(value) : value;
}

function escapeText(text: string): string {
  return text.replace(/[\0\x01]/g, (control) => `\x01${control.charCodeAt(0)}`);
}

function unescapeText(stored: string): string {
  return stored.replace(/\x01[01]/g, (escape) => (escape === '\x010' ? '\0' : '\x01'));
}
