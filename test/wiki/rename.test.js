import { afterAll, expect, test } from 'vitest';
import { ALERT, listed, rename, rows, undoLatest } from '../support/pages.js';
import { withSite } from '../support/site.js';

let visitor, wiki;
withSite({}, (...started) => ([visitor, wiki] = started));
afterAll(async () => expect(await wiki.attempt(['check'])).toMatchObject({ status: 0 }));

const leadsTo = async (title) => (await visitor.read(title)).headers.location;
const rowsWith = async (page, word) =>
  rows(await visitor.get(`/site/${page}`)).filter((row) => row.includes(word));
const backlinks = async (title) => listed(await visitor.get(`/site/backlinks?article=${title}`));
const create = async (title, content) =>
  visitor.submit(await visitor.get('/site/edit-article?create=t'), { title, content, save: '' });

test('a rename moves the history, and shows there and in recent changes with both titles', async () => {
  await visitor.save('Caterpillar', 'One.');
  await visitor.save('Caterpillar', 'Two.');
  const before = await visitor.revisions('Caterpillar');
  const form = await visitor.get('/site/rename?article=caterpillar');
  const page = await visitor.follow(
    await visitor.submit(form, { 'new-title': ' Butterfly ', summary: 'Grown' }),
  );

  expect([page.text('#article-title'), page.text('#article')]).toEqual(['Butterfly', 'Two.']);
  expect((await visitor.revisions('Butterfly')).slice(1)).toEqual(before);
  for (const list of [await visitor.history('Caterpillar'), await visitor.get('/site/recent-changes')])
    expect(rows(list)[0]).toMatch(/Caterpillar.*Butterfly.*Grown/);
  expect((await visitor.get('/caterpillar?source')).headers.location).toBe('/Butterfly?source');
  expect([await visitor.search('butterfly'), await visitor.search('caterpillar')]).toEqual([
    ['Butterfly'],
    ['Butterfly'],
  ]);
});

test('links and topic markers of both titles count for the article, each referrer once', async () => {
  await visitor.save('Elm', 'A tree.');
  await visitor.save('Early', '_(Elm) *(Elm)');
  await visitor.save('Eager', '_(Elm Two) *(Elm Two)');
  await visitor.save('Either', '_(Elm) _(Elm Two) *(Elm) *(Elm Two)');
  expect(await rowsWith('wanted', 'Elm')).toEqual(['Elm Two 2 links']);
  await rename(visitor, 'Elm', 'Elm Two');

  const referrers = ['Eager', 'Early', 'Either'];
  expect(await backlinks('Elm')).toEqual([...referrers, ...referrers]);
  expect(await rowsWith('all-topics', 'Elm')).toEqual(['Elm Two 3 members']);
  expect([...(await rowsWith('wanted', 'Elm')), ...(await rowsWith('orphans', 'Elm'))]).toEqual([]);
  expect(await rowsWith('all-articles', 'Elm')).toEqual(['Elm Two']);
  expect(listed(await visitor.save('Elms', '/(Elm) /(Elm Two)'))).toEqual([...referrers, ...referrers]);
  expect((await visitor.read('Either')).all('#article a.new')).toEqual([]);
  expect(await visitor.source('Early')).toBe('_(Elm) *(Elm)');
});

test('an article created under an old title takes back its links and members', async () => {
  await visitor.save('Oak', 'The first.');
  await visitor.save('Acorn', '_(Oak) *(Oak)');
  await rename(visitor, 'Oak', 'Oak Two');
  expect((await create('OAK', 'The second.')).headers.location).toBe('/OAK');

  expect([await visitor.source('Oak'), await visitor.source('Oak Two')]).toEqual([
    'The second.',
    'The first.',
  ]);
  expect([await backlinks('Oak'), await backlinks('Oak+Two')]).toEqual([['Acorn', 'Acorn'], []]);
  expect(await rowsWith('orphans', 'Oak')).toEqual(['Oak Two']);
  expect(await visitor.revisions('Oak')).toHaveLength(1);
});

test("a script's save under an old title goes to the article", async () => {
  await visitor.save('Fir', 'One.');
  await rename(visitor, 'Fir', 'Spruce');
  expect((await visitor.save('Fir', 'Two.')).text('#article-title')).toBe('Spruce');
});

test('every old title leads straight to the latest, and an article can go back to one', async () => {
  await visitor.save('Ash', 'Text.');
  await rename(visitor, 'Ash', 'Ash2');
  await rename(visitor, 'Ash', 'Ash3');
  expect([await leadsTo('Ash'), await leadsTo('Ash2')]).toEqual(['/Ash3', '/Ash3']);
  await rename(visitor, 'Ash3', 'Ash');
  expect([await leadsTo('Ash'), await leadsTo('Ash2'), await leadsTo('Ash3')]).toEqual([
    undefined,
    '/Ash',
    '/Ash',
  ]);
});

test('a change of case alone is a rename', async () => {
  await visitor.save('sbcl', 'Text.');
  await rename(visitor, 'sbcl', 'SBCL');
  expect((await visitor.read('sbcl')).text('#article-title')).toBe('SBCL');
});

test("another article's old title can be taken", async () => {
  for (const title of ['Yew', 'Box']) await visitor.save(title, `The ${title}.`);
  await visitor.save('Hedge', '_(Yew)');
  await rename(visitor, 'Yew', 'Taxus');
  await rename(visitor, 'Box', 'Yew');
  expect([await visitor.source('Yew'), await backlinks('Yew'), await backlinks('Taxus')]).toEqual([
    'The Box.',
    ['Hedge'],
    [],
  ]);
});

test('undoing a rename takes the article back to its title', async () => {
  await visitor.save('Lime', 'Text.');
  await rename(visitor, 'Lime', 'Slime');
  await undoLatest(visitor, 'Slime');
  expect((await visitor.read('Lime')).text('#article-title')).toBe('Lime');
});

test('undoing a rename whose old title has been taken is refused, and says so', async () => {
  await visitor.save('Pine', 'The first.');
  await rename(visitor, 'Pine', 'Cone');
  await create('Pine', 'The second.');
  const page = await undoLatest(visitor, 'Cone');
  expect([page.status, page.text(ALERT)]).toEqual([409, expect.stringContaining('"Pine"')]);
  expect(await visitor.revisions('Cone')).toHaveLength(2);
});

test('when the article is deleted, links to its old title are links to a missing article', async () => {
  await visitor.save('Birch', 'Text.');
  await visitor.save('Bark', '_(Birch)');
  await rename(visitor, 'Birch', 'Birch Two');
  await visitor.save('Birch Two', '');
  expect((await visitor.read('Bark')).texts('#article a.new')).toEqual(['Birch']);
  expect(await rowsWith('wanted', 'Birch')).toEqual(['Birch Two 1 link']);
  expect((await rename(visitor, 'Birch Two', 'Birch Three')).status).toBe(404);
});

test('the front page can be renamed and stays the front page', async () => {
  await rename(visitor, 'index', 'Home');
  expect((await visitor.get('/')).text('#article-title')).toBe('Home');
});

test.each([
  ['TEXT FORMATTING', 409, 'already an article'],
  ['Felled', 409, 'deleted article'],
  ['Sandbox', 400, 'already'],
  ['site/x', 400, 'itself uses'],
  ['', 400, 'empty'],
])('a rename to %j gets %i, and the form with what was typed', async (title, status, cause) => {
  await visitor.save('Felled', 'Text.');
  await visitor.save('Felled', '');
  const page = await visitor.post('/site/rename', { article: 'Sandbox', 'new-title': title, summary: 'Why' });
  expect([page.status, page.field('new-title'), page.field('summary')]).toEqual([status, title, 'Why']);
  expect(page.text(ALERT)).toContain(cause);
  expect(await visitor.revisions('Sandbox')).toHaveLength(1);
});
