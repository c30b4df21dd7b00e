import { chmodSync, existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Cluster } from '../support/cluster.js';
import {
  databaseFile,
  failureOf,
  freePort,
  NEW_PROCESSES,
  ON_SQLITE,
  query,
  scratchWiki,
} from '../support/operator.js';
import { POSTGRES, runSql } from '../support/wiki.js';

const SERVE = ['serve', '--port', '0'];

test('commands that read a wiki do not make an empty one', async () => {
  const wiki = await scratchWiki({}, NEW_PROCESSES);
  for (const args of [['check'], ['export'], ['user', 'list'], ['check']])
    expect(await failureOf(wiki, args)).toContain('There is no wiki in');
  expect(existsSync(wiki.data)).toBe(false);
});

test('a database from a newer version is refused, and left as it is', async () => {
  const wiki = await scratchWiki({}, NEW_PROCESSES);
  await wiki.load([]);
  await query(wiki, 'update wiki set schema_version = 999');
  expect(await failureOf(wiki, SERVE)).toMatch(/newer version .*schema 999/);
  expect(await query(wiki, 'select schema_version from wiki')).toEqual([{ schema_version: 999 }]);
});

describe('on SQLite', () => {
  async function wikiWithFile(content) {
    const wiki = await scratchWiki({}, { ...ON_SQLITE, ...NEW_PROCESSES });
    mkdirSync(wiki.data);
    writeFileSync(databaseFile(wiki), content);
    return wiki;
  }

  test('a new data folder is closed to other users', async () => {
    const wiki = await scratchWiki({}, { ...ON_SQLITE, ...NEW_PROCESSES });
    await wiki.load([]);
    expect(statSync(wiki.data).mode & 0o777).toBe(0o700);
  });

  test('a data folder that cannot be made is named', async () => {
    const wiki = await scratchWiki({}, { ...ON_SQLITE, ...NEW_PROCESSES });
    const file = wiki.file('file', '');
    expect(await failureOf(wiki, [...SERVE, '--data', file])).toContain(`${file}: a file is in the way`);
  });

  test.skipIf(process.getuid?.() === 0)('a read-only data folder is named', async () => {
    const wiki = await scratchWiki({}, { ...ON_SQLITE, ...NEW_PROCESSES });
    mkdirSync(wiki.data);
    chmodSync(wiki.data, 0o500);
    expect(await failureOf(wiki, SERVE)).toContain(`${wiki.data}: permission denied`);
  });

  test('a file that is no database is named', async () => {
    const wiki = await wikiWithFile('These are my notes. '.repeat(50));
    expect(await failureOf(wiki, SERVE)).toMatch(/cliki\.db: .*no SQLite database/);
  });

  test('a file that has lost all its bytes does not pass for a sound wiki', async () => {
    expect(await failureOf(await wikiWithFile(''), ['check'])).toContain('There is no wiki in');
  });

  test("another program's database is left alone", async () => {
    const wiki = await wikiWithFile('');
    await query(wiki, 'create table invoices (id)');
    expect(await failureOf(wiki, SERVE)).toContain('another program');
    expect(await query(wiki, 'select name from sqlite_schema')).toEqual([{ name: 'invoices' }]);
  });
});

test('a PostgreSQL that does not answer is named, without the password', async () => {
  const server = `127.0.0.1:${await freePort()}`;
  const wiki = await scratchWiki(
    { CLIKI_DATABASE: `postgres://me:hunter2@${server}/wiki` },
    { ...ON_SQLITE, ...NEW_PROCESSES },
  );
  const message = await failureOf(wiki, SERVE);
  expect(message).toContain(`${server}/wiki: connect ECONNREFUSED`);
  expect(message).not.toContain('hunter2');
});

describe.runIf(POSTGRES)('on PostgreSQL', () => {
  let cluster;
  beforeAll(async () => {
    cluster = await Cluster.create();
    await runSql(cluster.url, "create database latin encoding 'LATIN1' template template0");
    await runSql(cluster.url, `create role guest login password '${Cluster.PASSWORD}'`);
  });
  afterAll(() => cluster?.destroy());

  test.each([
    ['a wrong password', { password: 'hunter2' }, /password authentication failed/],
    ['a missing password', { password: '' }, /asks for a password/],
    ['an unknown database', { pathname: 'nowhere' }, /"nowhere" does not exist/],
    ['a wrong encoding', { pathname: 'latin' }, /LATIN1, and must be UTF8/],
    ['a role that may not make tables', { username: 'guest' }, /permission denied/],
  ])('%s is named, without the password', async (_, change, cause) => {
    const url = Object.assign(new URL(cluster.url), change);
    const message = await failureOf(
      await scratchWiki({ CLIKI_DATABASE: url.href }, { ...ON_SQLITE, ...NEW_PROCESSES }),
      SERVE,
    );
    expect(message).toMatch(cause);
    expect(message).not.toContain(url.password || Cluster.PASSWORD);
  });
});
