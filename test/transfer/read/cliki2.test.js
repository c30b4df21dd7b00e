import { pbkdf2Sync } from 'node:crypto';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { folderOf, read } from './reading.js';

const SAMPLE = fileURLToPath(new URL('../../fixtures/cliki2', import.meta.url));

/** The files of an article. Its revisions are `[number, text, summary]`, newest first. */
function article(directory, title, ...revisions) {
  const listed = revisions.map(
    ([number, , summary = '']) => `("${title}" ${number} "${summary}" NIL "ann" "192.0.2.1")`,
  );
  const texts = revisions
    .toReversed()
    .map(([number, text]) => [`articles/${directory}/revisions/${number}`, text]);
  return {
    [`articles/${directory}/article`]: `("${title}" (${listed.join(' ')}))`,
    ...Object.fromEntries(texts.filter(([, text]) => text !== undefined)),
  };
}
const GOOD = article('good', 'Good', [3700000000, 'fine']);

test('revisions come oldest first, with their numbers, times, authors and summaries', async () => {
  const { revisions, notes, skips } = await read(SAMPLE);
  const history = revisions.filter(({ title }) => title === 'Q&A');
  expect(history.map(({ number }) => number)).toEqual([4006813407, 4006813408, 4006813409]);
  expect(history[2]).toMatchObject({
    time: Date.parse('2026-12-21T03:43:29Z'),
    author: 'Zoë & Tobin',
    address: '127.0.0.1',
    summary: 'undid last revision by bargainbot',
  });
  expect(revisions.map(({ summary }) => summary)).toContain('list <both> kinds & tidy');
  expect([...notes, ...skips]).toEqual([]);
});

test('an anonymous author has no separate address, and a deleted article ends in an empty revision', async () => {
  const { revisions, sources } = await read(SAMPLE);
  expect(revisions.find(({ number }) => number === 4006813421)).toMatchObject({
    author: '192.0.2.7',
    address: undefined,
  });
  expect(sources['Old Notes']).toBe('');
});

test('accounts keep their roles and what verifies their passwords, and bans arrive', async () => {
  const { accounts, bans } = await read(SAMPLE);
  const { passwordHash, role } = accounts.find(({ name }) => name === 'Zoë & Tobin');
  const [scheme, digest, salt] = passwordHash.split('$');
  expect([scheme, role]).toEqual(['cliki2', 'moderator']);
  expect(pbkdf2Sync('pässwörd-ключ-7', salt, 1000, 128, 'sha256').toString('hex')).toBe(digest);
  expect(bans.map(({ name }) => name)).toEqual(['192.0.2.7', 'bargainbot']);
});

test.each(['', 'NIL'])('a blacklist of "%s" bans nobody', async (blacklist) => {
  expect(await read(folderOf({ ...GOOD, blacklist }))).toMatchObject({ bans: [], skips: [] });
});

test('damaged files are reported and do not stop the rest', async () => {
  const { sources, skips } = await read(
    folderOf({
      ...GOOD,
      ...article('gap', 'Gap', [3700000002, 'second'], [3700000001]),
      'articles/cut/article': '("Cut" (("Cut" 37',
      'articles/crash/article': '("Crash" NIL)',
      'accounts/x': '("x")',
      blacklist: '("a',
    }),
  );
  expect(sources).toEqual({ Gap: 'second', Good: 'fine' });
  expect(skips.map((line) => line.split(':')[0])).toEqual([
    'accounts/x',
    'blacklist',
    'articles/crash',
    'articles/cut',
    'Gap, revision 3700000001',
  ]);
});

test('of two revisions in one second, the one whose text is left comes in', async () => {
  const { revisions, skips } = await read(
    folderOf(article('a', 'A', [3700000000, 'later', 'two'], [3700000000, 'earlier', 'one'])),
  );
  expect(revisions).toMatchObject([{ content: 'later', summary: 'two' }]);
  expect(skips).toEqual([expect.stringMatching(/one second.*"one"/)]);
});

test('the current revision stays the latest although the clock was set back', async () => {
  const { revisions, notes } = await read(
    folderOf(article('a', 'A', [3700000000, 'current'], [3700000500, 'old'])),
  );
  expect(revisions).toMatchObject([{ number: 3700000500 }, { number: 3700000501, content: 'current' }]);
  expect(notes).toHaveLength(1);
});

test('a refused title gets a near one that no other article has', async () => {
  const titles = ['site/map', 'site: map', 'robots.txt', 'a\u00a0b', 'a b', 'x'.repeat(300)];
  const files = titles.map((title, at) => article(at, title, [3700000000, String(at)]));
  const { sources, notes } = await read(folderOf(Object.assign({}, ...files)));
  expect(sources).toEqual({
    'site: map (2)': '0',
    'site: map': '1',
    'robots.txt (article)': '2',
    'a b (2)': '3',
    'a b': '4',
    ['x'.repeat(200)]: '5',
  });
  expect(notes).toHaveLength(4);
});

test('static files are copied, and links that leave the directory are not followed', async () => {
  const outside = folderOf({ secret: 'secret' });
  const folder = folderOf({
    ...article('a', 'A', [3700000001], [3700000000, 'a']),
    'static/css/my.css': 'p {}',
  });
  symlinkSync(join(outside, 'secret'), join(folder, 'static/leak.txt'));
  symlinkSync(join(outside, 'secret'), join(folder, 'articles/a/revisions/3700000001'));
  const { staticFiles, sources, skips } = await read(folder);
  expect(staticFiles).toEqual([
    { type: 'static', from: join(folder, 'static/css/my.css'), to: 'css/my.css' },
  ]);
  expect(sources).toEqual({ A: 'a' });
  expect(skips).toEqual([expect.stringContaining('outside'), expect.stringContaining('outside')]);
});
