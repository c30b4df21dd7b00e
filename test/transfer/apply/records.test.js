import { pbkdf2Sync } from 'node:crypto';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { exported, failureOf, scratchWiki } from '../../support/operator.js';
import { account, signIn } from '../../support/site.js';
import { address } from '../../support/visitor.js';
import { folderOf } from '../read/reading.js';

const CLIKI2 = fileURLToPath(new URL('../../fixtures/cliki2', import.meta.url));

const accountsOf = async (wiki) =>
  (await exported(wiki, '--with-accounts')).filter(({ type }) => type === 'account');

function oldAccount(name, password) {
  const digest = pbkdf2Sync(password, 'salt', 1_000, 128, 'sha256').toString('hex');
  return { type: 'account', name, passwordHash: `cliki2$${digest}$salt` };
}

test("CLiki2's permalinks, deletions, roles and bans arrive, and only once", async () => {
  const wiki = await scratchWiki();
  await wiki.run(['import', CLIKI2]);
  expect((await wiki.run(['import', CLIKI2])).stdout).not.toMatch(/[1-9]\d* (added|updated|skipped)/);
  const visitor = await wiki.serve();
  const permalink = address('/site/view-revision', { article: 'Q&A', date: 4006813408 });
  expect((await visitor.get(permalink)).status).toBe(200);
  expect((await visitor.get('/site/deleted-articles')).text()).toMatch(/old notes/i);
  expect((await visitor.get('/site/blacklist')).text()).toMatch(/192\.0\.2\.7.*bargainbot/);
  expect((await wiki.run(['user', 'list'])).stdout).toContain('Zoë & Tobin\tmoderator');
});

test('an old password works, is rehashed at the first login, and stays so after another import', async () => {
  const wiki = await scratchWiki();
  await wiki.run(['import', CLIKI2]);
  const visitor = await wiki.serve();
  await visitor.logIn('Zoë & Tobin', 'pässwörd-ключ-7');
  await wiki.run(['import', CLIKI2]);
  const rehashed = (await accountsOf(wiki)).filter(({ passwordHash }) => passwordHash.startsWith('scrypt$'));
  expect(rehashed).toMatchObject([{ name: 'Zoë & Tobin' }]);
  const again = visitor.another();
  expect((await again.follow(await again.logIn('Zoë & Tobin', 'pässwörd-ключ-7'))).text('header')).toContain(
    'Zoë',
  );
});

test('accounts that differ in case alone both survive, each with its own password', async () => {
  const wiki = await scratchWiki();
  await wiki.load([oldAccount('Ada', 'upper case'), oldAccount('ada', 'lower case')]);
  const visitor = await wiki.serve();
  await visitor.logIn('Ada', 'lower case');
  expect(visitor.cookies.size).toBe(0);
  expect((await visitor.follow(await visitor.logIn('ada', 'lower case'))).text('header')).toContain('ada');
  expect(await failureOf(wiki, ['user', 'role', 'ADA', 'moderator'])).toContain('Spell the name exactly');
});

test('an account of the wiki is neither replaced nor promoted by one of its name', async () => {
  const wiki = await scratchWiki();
  await wiki.load([oldAccount('Ada', 'first')]);
  const before = await accountsOf(wiki);
  const { stdout } = await wiki.load([{ ...oldAccount('Ada', 'second'), role: 'administrator' }]);
  expect(stdout).toContain('Skipped: the account Ada');
  expect(await accountsOf(wiki)).toEqual(before);
});

test('another import does not bring back a ban that was lifted, unless it is a later one', async () => {
  const wiki = await scratchWiki();
  const ban = { type: 'ban', name: '192.0.2.7' };
  await wiki.load([ban, account('Mod', 'moderator')]);
  await (await signIn(await wiki.serve(), 'Mod')).post('/site/unban', { name: ban.name });
  expect((await wiki.load([ban])).stdout).toContain('Skipped: the ban on 192.0.2.7');
  expect((await wiki.load([{ ...ban, date: '2100-01-01' }])).stdout).toContain('bans: 1 added');
});

test('a wiki in use keeps its feed ids', async () => {
  const wiki = await scratchWiki();
  await wiki.load([{ title: 'A', content: 'here', number: 3e9 }]);
  const theirs = '0b9f6c1e-52a7-4d38-9c41-7e5a2f8d6b30';
  await wiki.load([
    { type: 'wiki', feedId: theirs },
    { title: 'A', content: 'there', feedId: theirs },
  ]);
  expect(JSON.stringify(await exported(wiki, '--with-accounts'))).not.toContain(theirs);
});

test('pictures that cannot be files are copied to static/, a missing one is reported, and none is overwritten', async () => {
  const wiki = await scratchWiki();
  const book = folderOf({ 'a.md': '# Book\n\n![x](img/a%20b.png) ![y](gone.png)', 'img/a b.png': 'first' });
  await wiki.run(['import', book, '--dry-run']);
  expect(existsSync(wiki.data)).toBe(false);
  expect((await wiki.run(['import', book])).stdout).toContain('gone.png');

  writeFileSync(join(book, 'img/a b.png'), 'second');
  expect((await wiki.run(['import', book])).stdout).toContain('another file as static/img/a b.png');
  const visitor = await wiki.serve();
  const picture = await visitor.get((await visitor.read('Book')).one('#article img').attribs.src);
  expect([picture.headers['content-type'], picture.body]).toEqual(['image/png', 'first']);
});
