import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Cluster } from '../support/cluster.js';
import { failureOf, ON_SQLITE, scratchWiki, stop } from '../support/operator.js';
import { PGBOUNCER, startPgBouncer } from '../support/pgbouncer.js';
import { POSTGRES, runSql } from '../support/wiki.js';

const SERVE = ['serve', '--port', '0'];

const wikiAt = (url) => scratchWiki({ CLIKI_DATABASE: url }, ON_SQLITE);

async function expectToWork(visitor, word) {
  await visitor.save(`About ${word}`, `It mentions ${word}.`);
  expect((await visitor.read(`About ${word}`)).text('#article')).toBe(`It mentions ${word}.`);
  expect(await visitor.search(word)).toEqual([`About ${word}`]);
}

describe.runIf(POSTGRES)('the way to PostgreSQL', () => {
  let cluster;
  beforeAll(async () => {
    cluster = await Cluster.create({ tls: true });
  });
  afterAll(() => cluster?.destroy());

  test.runIf(PGBOUNCER || process.env.CI)('may lead through PgBouncer in session mode', async () => {
    await runSql(cluster.url, 'create database pooled');
    const port = await startPgBouncer(cluster);
    const wiki = await wikiAt(Object.assign(new URL(cluster.url), { port, pathname: 'pooled' }).href);
    const first = await wiki.serve();
    await expectToWork(first, 'aardvark');
    expect((await stop(first)).status).toBe(0);
    // These get the first server's connections, and must meet neither its lock nor its prepared statements.
    const [second, third] = await Promise.all([wiki.serve(), wiki.serve()]);
    await expectToWork(second, 'badger');
    await expectToWork(third, 'capybara');
    await wiki.run(['check']);
  });

  test('may be TLS with a private certificate', async () => {
    const wiki = await wikiAt(`${cluster.url}?sslmode=verify-full&sslrootcert=${cluster.authority}`);
    await wiki.addUser('Ada', '--role', 'administrator');
    const visitor = await wiki.serve();
    await expectToWork(visitor, 'dormouse');
    const encrypted = `select distinct ssl from pg_stat_ssl join pg_stat_activity using (pid)
                       where application_name = 'cliki' and datname = 'postgres'`;
    expect(await runSql(cluster.url, encrypted)).toEqual([{ ssl: true }]);
    expect(await stop(visitor)).toMatchObject({ status: 0, stderr: '' });
  });

  test('may be a Unix socket, in a URL without a host', async () => {
    const url = `postgres://postgres:${Cluster.PASSWORD}@/postgres?host=${cluster.folder}&port=${cluster.port}`;
    await expectToWork(await (await wikiAt(url)).serve(), 'echidna');
  });

  test.each([
    ['an unknown signer', () => `${cluster.url}?sslmode=verify-full`, /not trusted.*sslrootcert/],
    [
      'a certificate for another name',
      () =>
        `${cluster.url.replace('127.0.0.1', 'localhost')}?sslmode=verify-full&sslrootcert=${cluster.authority}`,
      /does not match certificate/,
    ],
    [
      'a missing certificate',
      () => `${cluster.url}?sslmode=verify-full&sslrootcert=lost.crt`,
      /no such file.*lost\.crt/,
    ],
    [
      'a missing socket',
      () => `postgres://postgres:${Cluster.PASSWORD}@/postgres?host=${cluster.folder}/lost`,
      /ENOENT.*lost\/\.s\.PGSQL/,
    ],
  ])('fails at start on %s, which is named without the password', async (_, url, cause) => {
    const message = await failureOf(await wikiAt(url()), SERVE);
    expect(message).toMatch(cause);
    expect(message).not.toContain(Cluster.PASSWORD);
  });

  test('has its cause printed when it fails after the first connection', async () => {
    await runSql(cluster.url, `create role sparing login connection limit 1 password '${Cluster.PASSWORD}'`);
    await runSql(cluster.url, 'create database spare owner sparing');
    const wiki = await wikiAt(
      Object.assign(new URL(cluster.url), { username: 'sparing', pathname: 'spare' }).href,
    );
    expect(await failureOf(wiki, SERVE)).toContain('too many connections for role "sparing"');
  });
});
