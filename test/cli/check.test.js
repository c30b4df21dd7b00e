import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Editors, missingFrom } from '../support/editors.js';
import { databaseFile, exported, failureOf, ON_SQLITE, query, scratchWiki } from '../support/operator.js';

const ARTICLES = [
  { title: 'SBCL', content: 'An old text.', number: 3_000_000_000 },
  { title: 'SBCL', content: 'A *(compiler) with _H(car), unlike _(Gone).', aliases: ['Steel Bank'] },
  { title: 'Threads', content: 'See _(Steel Bank).' },
  { title: 'Gone', content: 'Deleted later.' },
  { title: 'Gone', content: '' },
];

async function filledWiki(options) {
  const wiki = await scratchWiki({}, options);
  await wiki.load(ARTICLES);
  return wiki;
}

async function expectRepaired(wiki, fault) {
  const found = await wiki.attempt(['check']);
  expect(found.stdout).toMatch(fault);
  expect(found).toMatchObject({ status: 1, stderr: expect.stringContaining('cliki check --repair') });
  expect((await wiki.run(['check', '--repair'])).stdout).toContain('The database is sound.');
}

test.each([
  ["delete from links where kind = 'topic'", /"SBCL": .*\(links\)/],
  ["update links set target = key where key = 'steel bank'", /links lead to the wrong article/],
  ["update documents set parts = '[]'", /"Threads": .*\(parts\)/],
  ['delete from texts', /"SBCL": .*\(text, layout\)/],
  ['update weights set weights = substr(weights, 1, 1)', /"SBCL": .*\(weights\)/],
  ['delete from spellings', /"SBCL": .*\(spellings\)/],
  ["insert into symbols values ('gone', 'cdr', 'gone')", /"symbols" belong to no live article/],
  ['update targets set referrers = 9', /counts of links and members are wrong/],
  ['update wiki set live_articles = 99', /count of the articles is wrong/],
  ['update articles set live = 1 - live', /"Gone": .*whether it is deleted/],
  ["delete from articles where key = 'threads'", /search index belong to no live article/],
  ['delete from search', /"SBCL": .*\(search index\)/],
])('after "%s" it names the fault, and repairs it', async (sql, fault) => {
  const wiki = await filledWiki();
  await query(wiki, sql);
  await expectRepaired(wiki, fault);
});

test('a search index with words that no article has is repaired', async () => {
  const wiki = await filledWiki(ON_SQLITE);
  await wiki.load([{ title: 'Ǆ 𝒳 İ', content: 'ﷺ ½ 語 👍🏽 #️⃣ ⒜ ™ c++ a\u200cb' }]);
  await wiki.run(['check']);
  await query(
    wiki,
    "insert or replace into search (rowid, title, body, forms) select id, 'thread threads', 'see steel bank spam', '' from articles where key = 'threads'",
  );
  await expectRepaired(wiki, /^the search index disagrees with the articles$/m);
});

test('a search index whose own storage is garbled is repaired', async () => {
  const wiki = await filledWiki(ON_SQLITE);
  await query(wiki, "update search_data set block = x'ffffffffffffffff' where id > 10");
  await expectRepaired(wiki, /fts5/i);
  expect(await (await wiki.serve()).search('unlike')).toEqual(['SBCL']);
});

test.each([
  ["update revisions set source = 'An odd text.' where number = 3000000000", /3000000000 is not the text/],
  ["delete from revisions where source like 'A *%'", /"SBCL": its latest revision is not/],
])('after "%s" it says to restore a backup, even after a repair', async (sql, fault) => {
  const wiki = await filledWiki();
  await query(wiki, sql);
  const { status, stdout, stderr } = await wiki.attempt(['check', '--repair']);
  expect(stdout).toMatch(fault);
  expect([status, stderr]).toEqual([1, expect.stringContaining('restore a backup')]);
});

test('an overwritten page is found, a repair leaves the file alone, and the sources can still be exported', async () => {
  const wiki = await filledWiki(ON_SQLITE);
  const [{ rootpage }] = await query(wiki, "select rootpage from sqlite_schema where name = 'links'");
  const [{ page_size: size }] = await query(wiki, 'pragma page_size');
  const damaged = readFileSync(databaseFile(wiki)).fill(0x55, (rootpage - 1) * size, rootpage * size);
  writeFileSync(databaseFile(wiki), damaged);

  expect(await failureOf(wiki, ['check'])).toContain('restore a backup');
  expect(await failureOf(wiki, ['check', '--repair'])).toContain('restore a backup');
  expect(readFileSync(databaseFile(wiki)).equals(damaged)).toBe(true);
  expect(await exported(wiki)).toHaveLength(ARTICLES.length);
});

test('a repair in the midst of saves refuses none, and finds no fault in them', async () => {
  const wiki = await filledWiki();
  const editors = new Editors([await wiki.serve()], 2);
  await editors.saved(10);
  await wiki.run(['check', '--repair']);
  await editors.stop();
  expect(editors.refused).toEqual([]);
  expect(await missingFrom(wiki, editors.acknowledged)).toEqual([]);
});

test('during a repair, search finds every article, and a server that starts does not wait for it', async () => {
  const wiki = await scratchWiki();
  await wiki.load(Array.from({ length: 1_000 }, (_, n) => ({ title: `Page ${n}`, content: `word${n}` })));
  const visitor = await wiki.serve();
  let repairing = true;
  const repair = wiki.run(['check', '--repair']).finally(() => (repairing = false));
  while (repairing) {
    expect(await visitor.search('word999')).toEqual(['Page 999']);
    expect(await query(wiki, 'select indexed from wiki')).toEqual([{ indexed: 1 }]);
  }
  await repair;
});
