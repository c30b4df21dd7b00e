import { describe, expect, test } from 'vitest';
import { CachedResponse } from '../../src/web/cache/cached-response.js';
import { PageCache } from '../../src/web/cache/page-cache.js';
import { png } from '../support/files.js';
import { query } from '../support/operator.js';
import { rename } from '../support/pages.js';
import { account, articles, signIn, times, withSite } from '../support/site.js';

const TEXTS = {
  Apple: 'A fruit. *(Fruit)<h2>Sorts</h2>',
  Fruit: 'A topic with an article.',
  Lister: '/(Fruit)',
  Linker: '_(Apple) _(Pear)',
  Deep: '_(Apple#Sorts)',
  Gallery: '<img src="site/file/p.png">',
  Bystander: 'Alone.',
};
const TITLES = Object.keys(TEXTS);
let visitor, wiki, admin, member;
withSite(
  { dump: [account('Ada', 'administrator'), account('Bob'), ...articles(TEXTS)] },
  async (...started) => {
    [visitor, wiki] = started;
    [admin, member] = [await signIn(visitor, 'Ada'), await signIn(visitor, 'Bob')];
  },
);

/** The pages that are built anew after the act. They show an author that was changed behind the cache's back. */
let marks = 0;
async function rebuiltAfter(act, reader = visitor) {
  for (const title of TITLES) await reader.read(title);
  const mark = `Mark${++marks}`;
  await act();
  await query(wiki, `update revisions set author = '${mark}'`);
  const pages = await Promise.all(TITLES.map((title) => reader.read(title)));
  return TITLES.filter((_, i) => pages[i].body.includes(mark));
}

const save = (title, content) => () => admin.post('/site/edit-article', { title, content, save: '' });
const post = (page, fields) => () => admin.post(`/site/${page}`, fields);

test.each([
  ['an edit', save('Apple', 'A fruit. *(Fruit)<h2>Sorts</h2>Many.'), ['Apple']],
  ['another heading', save('Apple', 'A fruit. *(Fruit)<h2>Kinds</h2>'), ['Apple', 'Deep']],
  ['a new summary', save('Apple', 'A red fruit. *(Fruit)'), ['Apple', 'Fruit', 'Lister', 'Deep']],
  ['a new article', save('Pear', 'Green.'), ['Linker']],
  ['a new member', save('Plum', '*(Fruit)'), ['Fruit', 'Lister']],
  ['a deletion', save('Pear', ''), ['Linker']],
  ['a rename', () => rename(admin, 'Plum', 'Damson'), ['Fruit', 'Lister']],
  ['an upload', async () => admin.upload('p.png', await png(2, 2)), ['Gallery']],
  ['a protection', post('protect', { article: 'Linker' }), ['Linker']],
  ['the same protection again', post('protect', { article: 'Linker' }), []],
  ['an unchanged text', save('Bystander', 'Alone.'), []],
  ['a login and a logout', async () => (await signIn(visitor, 'Bob')).post('/site/logout'), []],
  ['a new account', () => wiki.addUser('Cy'), []],
  ['an import', () => wiki.load([{ title: 'Bystander', content: 'Imported.' }]), ['Bystander']],
  ['a write that names nothing', post('block-host', { host: 'spam.example' }), TITLES],
  ['a new navigation', post('settings', { navigation: '_(Bystander) _(Quince)' }), TITLES],
  ['an edit to what the navigation links to', save('Bystander', 'Linked.'), ['Bystander']],
  ['the coming of what the navigation links to', save('Quince', 'Here.'), TITLES],
  ['a restored backup', () => query(wiki, 'update wiki set generation = 7'), TITLES],
  [
    'a gap in the log',
    () => save('Quince', 'Lost.')().then(() => query(wiki, 'delete from cache_log')),
    TITLES,
  ],
])('%s outdates the pages that it can change', async (_, act, expected) => {
  // A server finds its place in the log again with the next write.
  await save('Elsewhere', `Text ${marks}`)();
  expect(await rebuiltAfter(act)).toEqual(expected);
});

test("a new role outdates that account's pages", async () => {
  await save('Elsewhere', 'Once more.')();
  expect(await rebuiltAfter(post('set-role', { name: 'Cy', role: 'moderator' }), member)).toEqual([]);
  expect(await rebuiltAfter(post('set-role', { name: 'Bob', role: 'moderator' }), member)).toEqual(TITLES);
});

describe('a full cache', () => {
  const version = { outdated: new Map(), writes: 1 };
  const ask = (cache, key) =>
    cache.get(key, version, async () => new CachedResponse(Buffer.alloc(4_000), {}));

  test('loses no page to those that are asked for once, and takes one that is asked for again', async () => {
    const cache = new PageCache(55_000);
    const kept = times(5, (i) => `article ${i}`);
    for (const key of [...kept, ...times(100, (i) => `crawled ${i}`)]) await ask(cache, key);
    expect(kept.filter((key) => !cache.peek(key, version))).toEqual([]);
    expect(cache.peek('crawled 7', version)).toBeUndefined();
    await ask(cache, 'crawled 7');
    expect(cache.peek('crawled 7', version)).toBeDefined();
  });
});
