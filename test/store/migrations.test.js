import { readdirSync } from 'node:fs';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { attemptSave, NEW_PROCESSES, query, scratchWiki } from '../support/operator.js';
import { ALERT, RECENT_FEED, signedInAs } from '../support/pages.js';
import { account, signIn } from '../support/site.js';
import { TestWiki } from '../support/wiki.js';

let wiki;
beforeEach(async () => void (wiki = await TestWiki.create()));
afterEach(() => wiki.destroy());

test('both databases have the same migrations, numbered without a gap', () => {
  const [sqlite, postgres] = ['sqlite', 'postgres'].map((name) =>
    readdirSync(new URL(`../../migrations/${name}`, import.meta.url)).sort(),
  );
  expect(postgres).toEqual(sqlite);
  expect(sqlite.map((name) => parseInt(name))).toEqual(sqlite.map((_, i) => i + 1));
});

test('servers that start together on an empty database make one wiki', async () => {
  const wiki = await scratchWiki({}, NEW_PROCESSES);
  const visitors = await Promise.all([1, 2, 3].map(() => wiki.serve()));
  for (const visitor of visitors) expect(await visitor.revisions('Sandbox')).toHaveLength(1);
  expect(await query(wiki, 'select 1 from wiki')).toHaveLength(1);
});

test('a database from a newer version is refused at start, and for the saves of a running server', async () => {
  const visitor = await wiki.serve();
  await query(wiki, 'update wiki set schema_version = 999');

  const page = await visitor.post('/site/edit-article', { title: 'Late', content: 'My work.', save: '' });
  expect([page.status, page.field('content'), page.text(ALERT)]).toEqual([
    503,
    'My work.',
    expect.stringContaining('newer version'),
  ]);
  const { status, stderr } = await wiki.attempt(['serve', '--port', '0']);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^.*newer version.*\n$/)]);
  expect(await query(wiki, "select 1 from articles where key = 'late'")).toEqual([]);
});

test('nothing in the table of logins signs anybody in', async () => {
  await wiki.load([account('Ada')]);
  const member = await signIn(await wiki.serve(), 'Ada');
  const [login] = await query(wiki, 'select * from tokens');
  expect(JSON.stringify(login)).not.toContain([...member.cookies.values()][0]);
  expect(
    signedInAs(await member.another().get('/', { cookie: `cliki-login=${login.hash}` })),
  ).toBeUndefined();
});

test('a running server goes on showing pages after a newer version has added columns', async () => {
  await wiki.load([{ type: 'ban', name: '192.0.2.7' }]);
  const visitor = await wiki.serve();
  const statuses = () =>
    Promise.all(
      ['/Sandbox', '/site/edit-article?title=Sandbox', '/site/blacklist', RECENT_FEED].map(
        async (path) => (await visitor.get(path)).status,
      ),
    );
  await statuses();
  for (const table of ['wiki', 'articles', 'revisions', 'bans'])
    await query(wiki, `alter table ${table} add column later text`);
  await query(wiki, 'update wiki set schema_version = 999, generation = 1');
  expect(await statuses()).toEqual([200, 200, 200, 200]);
});

test('an error that nobody foresaw is a 500, and a save still gets its text back', async () => {
  const visitor = await wiki.serve();
  await query(wiki, 'alter table documents rename to lost');
  const saved = await attemptSave(visitor, 'Late', 'My work.');
  expect([saved.status, saved.field('content')]).toEqual([500, 'My work.']);
  expect((await visitor.read('Sandbox')).status).toBe(500);
});
