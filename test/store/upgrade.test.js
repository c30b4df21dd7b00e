import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { pluck } from '../../src/store/db.js';
import { openStore } from '../../src/store/store.js';
import { databaseFile, exported, query, scratchWiki } from '../support/operator.js';
import { listed, rows, signedInAs, targets } from '../support/pages.js';
import { signIn } from '../support/site.js';
import { POSTGRES, runSql, TestWiki } from '../support/wiki.js';

const KIND = POSTGRES ? 'postgres' : 'sqlite';
const fixture = (name) => readFileSync(new URL(`../fixtures/schema-2/${name}`, import.meta.url));
const DUMP = gunzipSync(fixture(`${KIND}.jsonl.gz`)).toString();
const LINES = DUMP.trim()
  .split('\n')
  .map((line) => JSON.parse(line));

const TWINS = { İzmir: 'İzmir (2)', İZMİR: 'İZMİR (3)' };

async function restoreDatabase(wiki) {
  if (wiki.database) await runSql(wiki.database, gunzipSync(fixture('postgres.sql.gz')).toString());
  else {
    mkdirSync(wiki.data);
    writeFileSync(databaseFile(wiki), gunzipSync(fixture('sqlite.db.gz')));
  }
  await query(wiki, `update tokens set expires = ${Date.now() + 86_400_000}`);
}

async function restoreFirstSchema(wiki) {
  await restoreDatabase(wiki);
  if (wiki.database) await query(wiki, 'alter table search drop column title_terms');
  await query(wiki, 'update wiki set schema_version = 1');
}

/** The secrets that a faithful dump has gained since, by the type of their line. */
const NEW_SECRETS = {
  account: { feedToken: expect.stringMatching(/^[\da-f]{32}$/) },
  wiki: { pseudonymKey: expect.stringMatching(/^[\da-f]{64}$/) },
};
const withNewSecrets = (line) => ({ ...line, ...NEW_SECRETS[line.type] });

describe.each([
  ['a database', restoreDatabase],
  ['a database, taken back to schema 1,', restoreFirstSchema],
  ['a dump', (wiki) => wiki.run(['import', '-'], { input: DUMP })],
])('%s that the release of schema 2 made', (what, restore) => {
  let wiki, visitor;
  beforeAll(async () => {
    wiki = await TestWiki.create();
    await restore(wiki);
    visitor = await wiki.serve();
  });
  afterAll(() => wiki?.destroy());

  test('opens whole', async () => {
    const now = await exported(wiki, '--with-accounts');
    // The log names an article by its present title.
    const expected = LINES.map((line) =>
      line.subject === 'Widget' ? { ...line, subject: 'Gadget' } : line,
    ).map((line) => (TWINS[line.title] ? { ...line, title: TWINS[line.title] } : line));
    // The start has noted which article is the About page. In a database, a twin's new title is a rename.
    expect(now.filter(({ type }) => type === 'setting').map(({ name }) => name)).toEqual(['about']);
    expect(now).toHaveLength(LINES.length + 1 + (what === 'a dump' ? 0 : Object.keys(TWINS).length));
    expect(now).toEqual(expect.arrayContaining(expected.map(withNewSecrets)));
    await wiki.run(['check']);
  });

  test('keeps each of the articles that differ by an İ, and a second import of its dump adds none', async () => {
    for (const [before, title] of Object.entries({ izmir: 'izmir', ...TWINS }))
      expect(await visitor.source(title)).toMatch(new RegExp(`^${before} `));
    expect((await wiki.run(['import', '-'], { input: DUMP })).stdout).toMatch(/^revisions: 0 added/m);
  });

  test('lists each of its revisions as a change, in the order of storing', async () => {
    const { items } = JSON.parse((await visitor.get('/site/api/v1/changes?limit=1000')).body);
    const stored = await query(wiki, 'select number from revisions order by id');
    expect(items.map(({ revision }) => revision)).toEqual(stored.map(({ number }) => Number(number)));
  });

  test('finds words by the present rules, and sorts by them', async () => {
    for (const words of ['컴파일러', 'SBCL은', 'لغة', '🚧'])
      expect((await visitor.search(words)).sort()).toEqual(['izmir', ...Object.values(TWINS)].sort());
    expect(listed(await visitor.read('Pantry')).slice(0, 4)).toEqual(['Äpfel', 'Banana', 'Gadget', 'Zebra']);
  });

  test('has its titles in the search index', async () => {
    const store = await openStore(wiki);
    const inTitles = { phrases: [{ terms: ['gadget'], prefix: false }], inTitle: true };
    const found = pluck(store.read, store.read.dialect.holding(inTitles));
    expect(await found.finally(() => store.close())).toHaveLength(1);
  });

  test.runIf(what === 'a database')('keeps its logins', async () => {
    expect(signedInAs(await visitor.get('/', { cookie: fixture(`${KIND}.cookie`).toString().trim() }))).toBe(
      'Ada',
    );
  });

  test('has a log that links to what it names, and withholds an abusive title', async () => {
    const log = await visitor.get('/site/moderation-log');
    expect(rows(log).map((row) => row.replace(/^.*?UTC /, '').replace(/\d{10}/, 'N'))).toEqual([
      'Ada changed the role of Bob (now moderator)',
      'Ada lifted the ban on 2001:db8::/32',
      'Ada banned 2001:db8::/32',
      'Ada banned 192.0.2.1',
      'Ada hid a revision of an article whose title is withheld',
      'Ada hid a revision of Banana (revision N)',
      'Ada reverted Zebra (the edits by 192.0.2.1)',
      'Ada protected Gadget',
    ]);
    expect(targets(log)).toContain('/site/history?article=Gadget');
    expect(JSON.stringify(await exported(wiki))).not.toMatch(/Abusivetitle|Hiddentext/);
  });

  test('lets a rename from before the upgrade be reverted, with the alias that it took', async () => {
    await (await signIn(visitor, 'Bob')).post('/site/revert-author', { name: '192.0.2.3' });
    expect([
      (await visitor.read('Linker')).status,
      (await visitor.read('Widget 2')).headers.location,
    ]).toEqual([200, '/%C3%84pfel']);
  });
});

test('articles that shared a feed id get one each', async () => {
  const wiki = await scratchWiki();
  await restoreDatabase(wiki);
  await query(wiki, "update articles set feed_id = 'shared' where key in ('zebra', 'banana')");
  const { items } = JSON.parse((await (await wiki.serve()).get('/site/api/v1/changes?limit=1000')).body);
  const ids = items.filter(({ title }) => ['Zebra', 'Banana'].includes(title)).map(({ id }) => id);
  expect([...new Set(ids)]).toEqual(Array(2).fill(expect.stringMatching(/^[\da-f-]{36}$/)));
});

test('any command renews the keys of aliases, accounts, bans and deleted articles', async () => {
  const wiki = await scratchWiki();
  await restoreDatabase(wiki);
  const dotted = 'i\u0307';
  for (const statement of [
    `update accounts set name = 'İpek', key = '${dotted}pek' where name = 'Bob'`,
    `insert into aliases select '${dotted}nci', 'İnci', id from articles where key = 'zebra'`,
    `insert into aliases select 'zam${dotted}r', 'ZAMİR', id from articles where key = 'zebra'`,
    `insert into aliases select 'zamir', 'zamir', id from articles where key = 'banana'`,
    `update articles set key = 'iz', title = 'iz' where key = 'abusivetitle'`,
    `update articles set key = '${dotted}z', title = 'İz' where key = 'sandbox'`,
    `insert into bans values ('Émile', null, null, 0), ('Zed', null, null, 0), ('abe', null, null, 0)`,
  ])
    await query(wiki, statement);

  const { stderr } = await wiki.run(['export']);
  expect(stderr).toContain('"iz" and "İz" are one title, so the first article is kept as "iz (2)".');
  expect(stderr).toContain('The former title "ZAMİR" leads to "Banana".');
  const visitor = await wiki.serve();
  expect((await visitor.read('inci')).headers.location).toBe('/Zebra');
  expect([(await visitor.read('iz')).text('h1'), (await visitor.get('/site/recent-changes')).text()]).toEqual(
    ['İz', expect.not.stringContaining('iz (2)')],
  );
  expect(signedInAs(await (await signIn(visitor, 'ipek')).get('/'))).toBe('İpek');
  expect((await visitor.get('/site/blacklist')).text('main')).toMatch(/abe.*Émile.*Zed/);
  await wiki.run(['check']);
});

test.each([
  [['check'], 'The database is sound.'],
  [['export', 'site', '--format', 'html'], 'Wrote'],
])('%j finishes an upgrade that no server has seen', async (command, result) => {
  const wiki = await scratchWiki();
  await restoreDatabase(wiki);
  expect((await wiki.run(command)).stdout).toMatch(new RegExp(`^Rebuil.*\n${result}`));
  expect((await wiki.run(['check'])).stdout).toBe('The database is sound.\n');
});
