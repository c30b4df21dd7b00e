import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readItems } from '../../../src/transfer/read/read.js';
import { scratchWiki } from '../../support/operator.js';
import { folderOf } from './reading.js';

const TESTS = 'Run all the tests before each release.';
const from = (title, path, text) => ({ title, summary: path ? `Imported from ${path}` : '', text });

/** The title that each file gets in a wiki that holds these articles. */
async function titlesAfter(held, files, root = '') {
  const earlier = {
    articles: async () => held.map((article) => ({ firstTitle: null, aliases: [], ...article })),
    textsOf: async ({ text }) => [text],
  };
  const titles = {};
  for await (const item of readItems(join(folderOf(files), root), 'markdown', { earlier }))
    if (item.type === 'revision') titles[item.summary.replace('Imported from ', '')] = item.title;
  return titles;
}

test.each([
  [
    'a file is added',
    { 'a.md': '# Intro\nBuilds.', 'docs/t.md': '# Intro\nRewritten.' },
    { 'a.md': 'Intro (a)', 'docs/t.md': 'Intro' },
  ],
  ['only another file comes', { 'a.md': '# Intro\nBuilds.' }, { 'a.md': 'Intro (a)' }],
  [
    'the file has moved',
    { 'a.md': '# Intro\nBuilds.', 'z.md': `# Intro\n${TESTS}` },
    { 'a.md': 'Intro (a)', 'z.md': 'Intro' },
  ],
  ['its title has changed', { 'docs/t.md': `# Testing\n${TESTS}` }, { 'docs/t.md': 'Intro' }],
  ['the root is lower', { 't.md': `# Intro\n${TESTS} Twice.` }, { 't.md': 'Intro' }],
  [
    'the root is higher',
    { 'docs/t.md': '# Intro\nBuilds.', 'site/docs/t.md': `# Intro\n${TESTS}` },
    { 'docs/t.md': 'Intro (docs/t)', 'site/docs/t.md': 'Intro' },
  ],
  ['another wiki has the same path', { 'docs/t.md': '# Tea\nBoil water.' }, { 'docs/t.md': 'Tea' }],
])('an article stays with its file when %s', async (_, files, titles) => {
  expect(await titlesAfter([from('Intro', 'docs/t.md', TESTS)], files)).toEqual(titles);
});

test('a subfolder finds its own article among many that are alike', async () => {
  const held = Array.from({ length: 30 }, (_, i) => from(`Intro (${i})`, `${i}/t.md`, TESTS));
  expect(await titlesAfter(held, { '29/t.md': `# Intro\n${TESTS}` }, '29')).toEqual({ 't.md': 'Intro (29)' });
});

test('articles that name no file are known by their text and the titles that version 0.1.0 gave', async () => {
  const held = [
    from('Contents', '', `<h2>Contents</h2>\n\n${TESTS}`),
    from('Contents (z)', '', '<h2>Contents</h2>\n\nZebras graze.'),
  ];
  const files = {
    'a.md': '## Contents\nNew.',
    't.md': `## Contents\n${TESTS} Twice.`,
    'z.md': '## Contents\nZebras graze.',
  };
  expect(await titlesAfter(held, files)).toEqual({ 'a.md': 'a', 't.md': 'Contents', 'z.md': 'Contents (z)' });
});

test('a wiki knows its files after a dump, a rename and an edit, and keeps its own front page', async () => {
  const wiki = await scratchWiki();
  const renamed = { renamedFrom: 'Intro', renamedTo: 'Tests', aliases: ['Intro'] };
  await wiki.load([
    { title: 'index', content: 'Ours.', author: 'ann' },
    { title: 'Tests', content: TESTS, summary: 'Imported from t.md', date: '2020-01-01' },
    { title: 'Tests', content: TESTS, author: 'ann', date: '2020-01-02', ...renamed },
    { title: 'l', content: '_(Intro|x)', summary: 'Imported from l.md', date: '2020-01-01' },
    { title: 'l', content: 'Edited.', author: 'ann', date: '2020-01-02' },
  ]);
  const files = {
    'a.md': '# Intro\nBuilds.',
    'index.md': 'Theirs.',
    'l.md': '[x](t.md)',
    't.md': '# Intro\nNew.',
  };
  await wiki.run(['import', folderOf(files)]);
  const visitor = await wiki.serve();
  const sources = await Promise.all(
    ['Tests', 'Intro (a)', 'l', 'index'].map((title) => visitor.source(title)),
  );
  expect(sources).toEqual(['New.', 'Builds.', 'Edited.', 'Ours.']);
});
