import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { exported, failureOf, ON_SQLITE, query, scratchWiki, stop } from '../../support/operator.js';
import { address } from '../../support/visitor.js';
import { PASSWORD, TestWiki } from '../../support/wiki.js';

const ODD_TEXT =
  'NUL \0, \x01\x010\x011, \\u0000, \u2028, 😀 _(a\0b) *(c\x01) <code lang="lisp">"\0"</code>.';
const MODERATOR_ADDRESS = '198.51.100.7';

let wiki, visitor;
const dumpOf = async (from, ...flags) => (await from.run(['export', '-', ...flags])).stdout;

beforeAll(async () => {
  wiki = await TestWiki.create({ CLIKI_TRUST_PROXY: '127.0.0.1' });
  await wiki.addUser('Ada', '--role', 'moderator', '--email', 'ada@example.org');
  visitor = await wiki.serve();
  const ada = visitor.another({ 'x-forwarded-for': MODERATOR_ADDRESS });
  const act = async (path, fields) => ada.follow(await ada.post(path, fields));
  await ada.logIn('Ada', PASSWORD);
  for (const title of ['Zebra', 'Émile', 'a b', 'a-b', 'ab', '括弧', '😀', 'ｚ'])
    await ada.save(title, 'Plain.');
  await ada.save('Odd', ODD_TEXT, 'with \0 too');
  await ada.save('Gone', 'Deleted later.');
  await ada.save('Gone', '');
  await visitor.save('Zebra', 'libellous text', 'libellous summary');
  await act('/site/hide-revision', { article: 'Zebra', date: (await ada.revisions('Zebra'))[0] });
  await act('/site/rename', { article: 'Sandbox', 'new-title': 'Playground' });
  await act('/site/protect', { article: 'index' });
  await act('/site/ban', { name: '2001:db8::/32' });
});
afterAll(() => wiki.destroy());

test('a public dump holds nothing private', async () => {
  const secrets = ['libellous', 'ada@example.org', 'scrypt', MODERATOR_ADDRESS];
  const [open, faithful] = [await dumpOf(wiki), await dumpOf(wiki, '--with-accounts')];
  expect(secrets.filter((secret) => open.includes(secret))).toEqual([]);
  expect(secrets.filter((secret) => faithful.includes(secret))).toEqual(secrets);
  expect(faithful).not.toContain((await query(wiki, 'select secret from wiki'))[0].secret);
});

test('any text comes out as it was saved', async () => {
  expect((await exported(wiki)).find(({ title }) => title === 'Odd').content).toBe(ODD_TEXT);
});

test.each([[[]], [['--with-accounts']]])(
  'a dump with the flags %j gives the same lines after a trip through SQLite and back',
  async (flags) => {
    const original = await dumpOf(wiki, ...flags);
    for (const copy of [await scratchWiki({}, ON_SQLITE), await scratchWiki()]) {
      await copy.run(['import', '-'], { input: original });
      expect(await dumpOf(copy, ...flags)).toBe(original);
      await copy.run(['check']);
    }
  },
);

test('a faithful copy behaves as the original, even in a wiki that had already started', async () => {
  const copy = await scratchWiki();
  await stop(await copy.serve());
  const original = await dumpOf(wiki, '--with-accounts');
  await copy.run(['import', '-'], { input: original });
  const guest = await copy.serve();
  expect(await dumpOf(copy, '--with-accounts')).toBe(original);

  const idsIn = async (from, path) => (await from.get(path)).body.match(/<id>.*?<\/id>/g).sort();
  for (const path of ['/site/feed/recent-changes.atom', '/site/feed/article.atom?title=Playground'])
    expect(await idsIn(guest, path)).toEqual(await idsIn(visitor, path));
  expect((await guest.read('Sandbox')).headers.location).toMatch(/^\/Playground/);
  expect(
    (await guest.post('/site/edit-article', { title: 'index', content: 'x', save: 'Save' })).status,
  ).toBe(403);
  expect((await guest.get(address('/site/history', { article: 'Zebra' }))).body).not.toContain('libellous');
  expect((await guest.follow(await guest.logIn('Ada', PASSWORD))).text('header')).toContain('Ada');
});

test("importing a wiki's own dumps into it adds nothing", async () => {
  const before = await dumpOf(wiki, '--with-accounts');
  for (const input of [before, await dumpOf(wiki)]) {
    expect((await wiki.run(['import', '-'], { input })).stdout).not.toMatch(
      /[1-9]\d* (added|updated|skipped)/,
    );
  }
  expect(await dumpOf(wiki, '--with-accounts')).toBe(before);
});

test('a file gets what standard output gets, and only its owner can read one with accounts', async () => {
  await wiki.run(['export', 'all.jsonl', '--with-accounts']);
  const file = join(wiki.folder, 'all.jsonl');
  expect(readFileSync(file, 'utf8')).toBe(await dumpOf(wiki, '--with-accounts'));
  expect(statSync(file).mode & 0o777).toBe(0o600);
});

test('a reader that stops early is no failure', async () => {
  const exporter = wiki.spawn(['export']);
  exporter.stdout.destroy();
  expect(await exporter.ended).toMatchObject({ status: 0, stderr: '' });
});

test('a failed export leaves the earlier file as it was', async () => {
  const broken = await scratchWiki();
  await broken.load([{ title: 'A', content: 'a' }]);
  await query(broken, 'alter table revisions rename to lost');
  const file = broken.file('dump.jsonl', 'earlier');
  expect(await failureOf(broken, ['export', file])).toContain('revisions');
  expect(readFileSync(file, 'utf8')).toBe('earlier');
  expect(readdirSync(broken.folder).filter((name) => name.startsWith('dump'))).toEqual(['dump.jsonl']);
});
