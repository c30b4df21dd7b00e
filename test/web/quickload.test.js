import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { failureOf, query } from '../support/operator.js';
import { articles, withSite } from '../support/site.js';
import { loadSystems } from '../support/dists.js';

const dump = articles({
  Strings: 'Load _Q(cl-str) for *(Text). Or _Q(str.test), _Q(old) and _Q(nonesuch).',
  Tools: '/(Text)',
});
let visitor, wiki;
withSite({ dump }, (...started) => ([visitor, wiki] = started));

const loaded = async (title) =>
  (await visitor.read(title)).texts('#article code').map((form) => form.split('"')[1]);
const suggested = async (typed) =>
  JSON.parse((await visitor.get(`/site/suggest?kind=library&query=${encodeURIComponent(typed)}`)).body)[1];
async function warningsOf(content) {
  const headers = { 'content-type': 'application/json' };
  const answer = await visitor.request('POST', '/site/api/v1/render', {
    headers,
    body: JSON.stringify({ content }),
  });
  return JSON.parse(answer.body).warnings;
}

test('without a dist, a name is shown as typed, and none is unknown or suggested', async () => {
  expect(await loaded('Strings')).toEqual(['cl-str', 'str.test', 'old', 'nonesuch']);
  expect(await loaded('Tools')).toEqual(['cl-str']);
  expect([await warningsOf('_Q(nonesuch)'), await suggested('')]).toEqual([[], []]);
});

test("with a dist, a project's form loads its system, in summaries and the static site too", async () => {
  const projects = { 'cl-str': ['str', 'str.test'], stream: ['stream'], zlib: ['zlib'] };
  await loadSystems(wiki, { ...projects, old: ['old-core'] }, '2022-07-08');
  await loadSystems(wiki, projects);
  expect(await loaded('Strings')).toEqual(['str', 'str.test', 'old-core', 'nonesuch']);
  expect(await loaded('Tools')).toEqual(['str']);
  const folder = join(wiki.data, 'site');
  await wiki.run(['export', folder, '--format', 'html']);
  expect(readFileSync(join(folder, 'tools.html'), 'utf8')).toContain('(ql:quickload "str")');
});

test('only a name that no dist has had gets a warning', async () => {
  expect(await warningsOf('_Q(-) _Q(CL-STR) _Q(str) _Q(old)\n_Q(nonesuch)')).toEqual([
    { line: 2, message: 'Quicklisp has no project or system "nonesuch".' },
  ]);
});

test('present projects and systems are suggested', async () => {
  expect(await suggested('STR')).toEqual(['str', 'stream', 'cl-str', 'str.test']);
  expect(await suggested('')).toEqual(['zlib', 'cl-str', 'stream', 'str', 'str.test']);
  for (const typed of ['old', '-', 's_r', '%', '"']) expect(await suggested(typed)).toEqual([]);
});

test('a tie follows the text, and a lost one is found and repaired', async () => {
  const ties = () => query(wiki, "select name from library_ties where source = 'strings'");
  expect(await ties()).toEqual([{ name: 'cl-str' }]);
  await visitor.save('Strings', '_Q(-) _Q(cl-str)');
  await query(wiki, 'delete from library_ties');
  await failureOf(wiki, ['check']);
  await wiki.run(['check', '--repair']);
  expect(await ties()).toEqual([{ name: '-' }]);
  await visitor.save('Strings', 'No tie.');
  expect(await ties()).toEqual([]);
});

test('the starting article that shows the form is tied to no project', async () => {
  expect(await query(wiki, "select name from library_ties where source = 'text formatting'")).toEqual([
    { name: '-' },
  ]);
});
