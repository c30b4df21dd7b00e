import { expect, test } from 'vitest';
import { exported, scratchWiki } from '../support/operator.js';
import { RECENT_FEED, rename, rows, targets } from '../support/pages.js';
import { account, signIn, times, withSite } from '../support/site.js';
import { parseXml } from '../support/xml.js';

const PAGE = '/site/recent-changes';
const IMPORT = 'An import of 252 revisions';
const dump = [
  account('Mod', 'moderator'),
  ...times(250, (i) => ({ title: `Bulk ${i}`, content: '*(bulk)', author: 'Somebody' })),
  { title: 'Ancient', content: 'One', date: '2001-02-03T23:59:00Z', author: '2001:db8::1' },
  { title: 'Ancient', content: 'Two', date: '2001-02-04T00:01:00Z', author: '192.0.2.1' },
];
let visitor, moderator, wiki;
withSite({ dump }, async (...started) => {
  [visitor, wiki] = started;
  moderator = await signIn(visitor, 'Mod');
  await moderator.save('Fish', 'They swim.');
  await moderator.save('Cod', '*(fish)');
  await rename(moderator, 'Fish', 'Fishes');
  await visitor.save('Eel', '*(Fishes)');
  await visitor.save('Gone', 'Soon.');
  await visitor.save('Gone', '');
});

const shown = (page) => page.texts('main .ui-what > a:first-child');
const feedOf = async (query) => parseXml((await visitor.get(`${RECENT_FEED}?${query}`)).body);

test('an import is one row, which opens', async () => {
  const page = await visitor.get(PAGE);
  expect(shown(page).filter((title) => /import|Bulk|Ancient/.test(title))).toEqual([IMPORT]);
  const opened = await visitor.get(targets(page).find((href) => href.includes('import=')));
  expect(rows(opened)).toHaveLength(100);
  const old = await visitor.get(`${opened.url}&by=anonymous`);
  expect(old.texts('main h2')).toEqual(['4 Feb 2001', '3 Feb 2001']);
  const filtered = await visitor.get(`${opened.url}&topic=BULK&kind=new`);
  const [next] = targets(filtered, 'a[rel="next"]');
  expect(next).toMatch(/\?kind=new&topic=bulk&import=\d+&start=100&after=[\w-]+$/);
});

test.each([
  ['by=anonymous', ['Gone', 'Gone', 'Eel', IMPORT]],
  ['by=accounts', ['Fishes', 'Cod', 'Fishes', IMPORT]],
  ['by=anonymous&kind=new', ['Gone', 'Eel', IMPORT]],
  ['kind=deleted', ['Gone']],
  ['by=&kind=renamed&topic=', ['Fishes']],
  ['topic=FISH', ['Eel', 'Cod']],
  ['topic=fishes&by=accounts', ['Cod']],
  ['topic=nothing', []],
])('%s', async (query, titles) => {
  expect(shown(await visitor.get(`${PAGE}?${query}`))).toEqual(titles);
  if (!titles.includes(IMPORT)) expect((await feedOf(query)).all('entry')).toHaveLength(titles.length);
});

test.each(['by=robots', 'kind=odd', 'topic=..', 'by=accounts&by=anonymous'])(
  '%s is refused',
  async (query) => {
    for (const path of [PAGE, RECENT_FEED]) expect((await visitor.get(`${path}?${query}`)).status).toBe(400);
  },
);

test('each filtered feed has one id of its own', async () => {
  const idOf = async (query) => /<id>(.*?)</.exec((await visitor.get(`${RECENT_FEED}?${query}`)).body)[1];
  const ids = await Promise.all(['', 'by=accounts', 'kind=new', 'topic=fish'].map(idOf));
  expect(new Set(ids).size).toBe(4);
  expect([await idOf('by='), await idOf('topic=FISHES')]).toEqual([ids[0], ids[3]]);
});

test('a faithful copy is folded as the original in an empty wiki, and whole in another', async () => {
  const lines = await exported(wiki, '--with-accounts');
  const [copy, other] = [await scratchWiki(), await scratchWiki()];
  await copy.load(lines);
  const restored = rows(await (await copy.serve()).get(PAGE));
  expect(restored.sort()).toEqual(rows(await visitor.get(PAGE)).sort());
  await other.load([{ title: 'Own', content: 'Text' }]);
  await other.load(lines);
  expect(shown(await (await other.serve()).get(PAGE))).toContain('An import of 258 revisions');
  expect((await exported(wiki)).filter((line) => 'imported' in line)).toEqual([]);
});

test('no filter shows a withheld title', async () => {
  await visitor.save('Slander', '*(fish)');
  const [date] = await visitor.revisions('Slander');
  await moderator.post('/site/hide-revision', { article: 'Slander', date });
  for (const query of ['by=anonymous', 'by=accounts', 'kind=new', 'kind=deleted', 'topic=fish']) {
    for (const path of [PAGE, RECENT_FEED])
      expect((await visitor.get(`${path}?${query}`)).body).not.toContain('Slander');
  }
  expect(shown(await moderator.get(`${PAGE}?kind=new`))).toContain('Slander');
});

test("a topic's page leads to the deletions that it cannot show", async () => {
  const page = await visitor.get(`${PAGE}?topic=fish&kind=deleted`);
  expect(targets(page, 'main p a')).toContain(`${PAGE}?kind=deleted`);
});

test('an account whose name has the shape of an address is not anonymous', async () => {
  await wiki.load([account('a:b:c')]);
  await (await signIn(visitor, 'a:b:c')).save('Shaped', 'Text.');
  expect(shown(await visitor.get(`${PAGE}?by=accounts`))).toContain('Shaped');
  expect(shown(await visitor.get(`${PAGE}?by=anonymous`))).not.toContain('Shaped');
});

test('a protected article shows a lock', async () => {
  const LOCK = 'main svg[aria-label^="Protected"]';
  expect((await visitor.read('Cod')).all(LOCK)).toHaveLength(0);
  await moderator.post('/site/protect', { article: 'Cod' });
  const page = await visitor.read('Cod');
  expect([page.all(LOCK).length, page.text('#article-title')]).toEqual([1, 'Cod']);
});
