import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Editors, missingFrom } from '../../support/editors.js';
import { asLines, exported, failureOf, query, scratchWiki, stop, until } from '../../support/operator.js';

const revision = (title, step, more) => ({ title, content: `text ${step}`, number: 3e9 + step, ...more });
const historyOf = (title, length) => Array.from({ length }, (_, step) => revision(title, step));
const textsOf = async (wiki, title) =>
  (await exported(wiki)).filter((line) => line.title === title).map(({ content }) => content);
const report = async (wiki, lines, ...flags) =>
  (await wiki.run(['import', '-', ...flags], { input: asLines(lines) })).stdout;

test('a dry run reports what the import then does, and makes no wiki', async () => {
  const wiki = await scratchWiki();
  const lines = [...historyOf('A', 2), revision('B', 0), { type: 'ban', name: '192.0.2.0/24' }];
  const dry = await report(wiki, lines, '--dry-run');
  expect(existsSync(wiki.data)).toBe(false);
  expect(await failureOf(wiki, ['check'])).toContain('There is no wiki');
  expect(dry).toContain('articles: 2 added, 0 unchanged, 0 skipped\nrevisions: 3 added');
  expect(dry).toBe(`${await report(wiki, lines)}This was a dry run: nothing was changed.\n`);
});

test('a fault in the last line changes nothing', async () => {
  const wiki = await scratchWiki();
  await wiki.load([revision('A', 0)]);
  const input = `${asLines(historyOf('B', 5_000))}{"title":"C"}\n`;
  expect(await failureOf(wiki, ['import', '-'], { input })).toContain('line 5001: "content" is missing');
  expect(await exported(wiki)).toHaveLength(1);
});

test('onto an article it adds the newer revisions, knows its own, and reports the rest', async () => {
  const wiki = await scratchWiki();
  await wiki.load([revision('Lisp', 1), revision('Lisp', 3)]);
  const printed = await report(
    wiki,
    [1, 2, 3, 4].map((step) => revision('LISP', step)),
  );
  expect(printed).toContain('revision 3000000002 is not newer');
  expect(printed).toContain('articles: 0 added, 1 updated, 0 unchanged, 0 skipped');
  expect(printed).toContain('revisions: 1 added, 2 unchanged, 1 skipped');
  expect(await textsOf(wiki, 'Lisp')).toEqual(['text 1', 'text 3', 'text 4']);
});

test('revisions of one second, or out of order, keep their order and their dates', async () => {
  const wiki = await scratchWiki();
  const dates = ['2020-05-01T12:00:00Z', '2020-05-01T12:00:00Z', '2019-01-01T00:00:00Z'];
  const lines = dates.map((date, step) => ({ title: 'A', content: `text ${step}`, date }));
  await wiki.load(lines);
  expect(await report(wiki, lines)).toContain('revisions: 0 added, 3 unchanged');
  expect(await exported(wiki)).toMatchObject(
    lines.map((line, i) => ({ ...line, number: 3_797_323_200 + i })),
  );
});

test('revisions without a date are known by their text, so a later edit stays on top', async () => {
  const wiki = await scratchWiki();
  const lines = ['one', 'two', 'two', 'one'].map((content) => ({ title: 'A', content }));
  await wiki.load(lines);
  await (await wiki.serve()).save('A', 'edited');
  expect(await report(wiki, lines)).toContain('revisions: 0 added, 4 unchanged');
  expect(await textsOf(wiki, 'A')).toEqual(['one', 'two', 'one', 'edited']);
});

describe('a history longer than a batch', () => {
  test('replaces a starting article whole, as its dry run says, and only once', async () => {
    const wiki = await scratchWiki();
    await stop(await wiki.serve());
    const lines = historyOf('index', 90).map((line) => ({
      ...line,
      content: `<!--${' '.repeat(100_000)}-->${line.content}`,
    }));
    const expected = 'articles: 1 added, 0 unchanged, 0 skipped\nrevisions: 90 added, 0 unchanged, 0 skipped';
    expect(await report(wiki, lines, '--dry-run')).toContain(expected);
    expect(await report(wiki, lines)).toContain(expected);
    expect(await report(wiki, lines)).toContain('articles: 0 added, 1 unchanged, 0 skipped');
    expect((await textsOf(wiki, 'index')).map((text) => text.split('-->')[1])).toEqual(
      lines.map((_, step) => `text ${step}`),
    );
    await wiki.run(['check']);
  });

  test('has no text twice in a row where the batches meet', async () => {
    const wiki = await scratchWiki();
    const lines = Array.from({ length: 4_101 }, (_, i) => ({ title: 'A', content: `text ${(i + 1) >> 1}` }));
    expect(await report(wiki, lines)).toContain('revisions: 2051 added, 2050 unchanged');
    expect(await report(wiki, lines)).toContain('revisions: 0 added, 4101 unchanged');
  });
});

describe('starting articles', () => {
  test('are replaced, history and all, unless somebody has edited them', async () => {
    const wiki = await scratchWiki();
    const visitor = await wiki.serve();
    await visitor.save('Sandbox', 'mine');
    await visitor.read('index');
    await wiki.load([revision('Index', 0), revision('Sandbox', 0)]);
    expect(await visitor.revisions('index')).toEqual([3e9]);
    expect((await visitor.read('index')).text('#article')).toBe('text 0');
    expect((await visitor.get('/site/history?article=index')).text('h1')).toContain('Index');
    expect(await visitor.source('Sandbox')).toBe('mine');
  });

  test('take no real history with them', async () => {
    const wiki = await scratchWiki();
    await wiki.load([revision('index', 0), revision('index', 1, { starter: true })]);
    await wiki.load([revision('index', 2)]);
    expect(await textsOf(wiki, 'index')).toEqual(['text 0', 'text 1', 'text 2']);
  });

  test('give way to an alias', async () => {
    const wiki = await scratchWiki();
    const visitor = await wiki.serve();
    await wiki.load([revision('Playground', 0, { aliases: ['Sandbox'] })]);
    expect((await visitor.read('Sandbox')).headers.location).toMatch(/^\/Playground/);
    await wiki.run(['check']);
  });
});

describe('aliases', () => {
  test('lead a second import to the article that was renamed meanwhile', async () => {
    const wiki = await scratchWiki();
    await wiki.load([revision('Old', 0)]);
    const visitor = await wiki.serve();
    await visitor.follow(await visitor.post('/site/rename', { article: 'Old', 'new-title': 'New' }));
    expect(await report(wiki, [revision('Old', 0)])).toContain('articles: 0 added, 1 unchanged');
  });

  test("give way to another article of that title, and never take an article's title", async () => {
    const wiki = await scratchWiki();
    await wiki.load([revision('New', 0, { aliases: ['Old'] }), { title: 'Links', content: '_(Old)' }]);
    await wiki.load([revision('Old', 1)]);
    expect(await report(wiki, [revision('Third', 0, { aliases: ['Old'] })])).toContain('another article');
    expect(await textsOf(wiki, 'Old')).toEqual(['text 1']);
    await wiki.run(['check']);
  });
});

const MANY = Array.from({ length: 450 }, (_, n) => historyOf(`Page ${n}`, 2)).flat();

test('an import that is killed leaves a sound wiki, and running it again finishes it', async () => {
  const wiki = await scratchWiki();
  await wiki.load([]);
  const importer = wiki.spawn(['import', wiki.file('many.jsonl', asLines(MANY))]);
  await until(async () => (await query(wiki, 'select 1 from articles limit 1')).length > 0);
  importer.kill('SIGKILL');
  await importer.ended;
  await wiki.run(['check']);
  const held = (await exported(wiki)).length;
  expect(await report(wiki, MANY)).toContain(`${MANY.length - held} added, ${held} unchanged, 0 skipped`);
  expect(await exported(wiki)).toHaveLength(MANY.length);
});

test('a served wiki takes every save during an import, and shows the import at once', async () => {
  const wiki = await scratchWiki();
  const visitor = await wiki.serve();
  expect((await visitor.read('Page 7')).status).toBe(404);
  const editors = new Editors([visitor], 2);
  await wiki.load([...MANY, { title: 'Article 1', content: 'Imported among the edits.' }]);
  await editors.stop();
  expect(editors.refused).toEqual([]);
  expect((await visitor.read('Page 7')).text('#article')).toBe('text 1');
  expect(await missingFrom(wiki, editors.acknowledged)).toEqual([]);
  await wiki.run(['check']);
});

test('an article that was renamed at the source since the last import is renamed here too', async () => {
  const wiki = await scratchWiki();
  await wiki.load([revision('Old', 0), { title: 'Linker', content: '_(Old)' }]);
  const lines = [
    revision('New', 0),
    revision('New', 1, { renamedFrom: 'Old', renamedTo: 'New', aliases: ['Old'] }),
  ];
  const dry = await report(wiki, lines, '--dry-run');
  expect(dry).toContain('articles: 0 added, 1 updated');
  expect(dry).toContain(await report(wiki, lines));
  expect([await textsOf(wiki, 'Old'), await textsOf(wiki, 'New')]).toEqual([[], ['text 0', 'text 1']]);
  expect((await (await wiki.serve()).get('/site/backlinks?article=New')).text()).toContain('Linker');
  await wiki.run(['check']);
});

test('a renamed article is found again although its revisions are converted differently', async () => {
  const wiki = await scratchWiki();
  const first = { title: 'Old', date: '2020-01-01T00:00:00Z', author: 'Ann' };
  await wiki.load([
    { ...first, title: 'New', content: 'one conversion' },
    {
      title: 'New',
      content: 'one conversion',
      date: '2021-01-01T00:00:00Z',
      renamedFrom: 'Old',
      renamedTo: 'New',
      aliases: ['Old'],
    },
  ]);
  const printed = await report(wiki, [{ ...first, content: 'another conversion' }]);
  expect(printed).toContain('articles: 0 added');
  expect(await textsOf(wiki, 'Old')).toEqual([]);
});

test('the report names what becomes of the holder of an alias, also in a dry run', async () => {
  const wiki = await scratchWiki();
  await wiki.load([revision('index', 0, { starter: true }), revision('Mine', 0)]);
  const lines = [revision('Main Page', 0, { aliases: ['index', 'Mine'] })];
  const dry = await report(wiki, lines, '--dry-run');
  expect(dry).toContain('Replaced: the starting article index');
  expect(dry).toContain('"Mine" leads to another article here');
  expect(dry).toContain(await report(wiki, lines));
});

test("the article that takes a protected front page's place is protected", async () => {
  const wiki = await scratchWiki();
  await wiki.load([revision('index', 0, { starter: true, protected: true })]);
  await wiki.load([revision('Main Page', 0, { aliases: ['index'] })]);
  const visitor = await wiki.serve();
  expect((await visitor.post('/site/edit-article', { title: 'index', content: 'x', save: '' })).status).toBe(
    403,
  );
});
