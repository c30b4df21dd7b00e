import { expect, test } from 'vitest';
import { targets } from '../support/pages.js';
import { withSite } from '../support/site.js';

const NAME = 'Q&A (<b>_(x)|$&)\\';
let visitor, wiki;
withSite({ settings: { CLIKI_NAME: NAME }, dump: [{ title: 'sandbox', content: 'Ours.' }] }, (...started) => {
  [visitor, wiki] = started;
});

test('a first start adds the starting articles that the wiki lacks, and leaves the others', async () => {
  expect(await visitor.source('Sandbox')).toBe('Ours.');
  expect((await visitor.read('Text Formatting')).text('#article')).toContain('SPDX');
});

test("the wiki's name is text in them, and the front page links to the article of that name", async () => {
  const front = await visitor.get('/');
  expect(front.text('#article')).toContain(`Welcome to ${NAME}`);
  expect((await visitor.get(targets(front, '#article a').at(-1))).text('#article-title')).toBe(NAME);
});

test('a later start brings back none that was deleted, nor adds one for a new name', async () => {
  await visitor.save('Text Formatting', '');
  const later = await wiki.serve({ CLIKI_NAME: 'Renamed' });
  for (const title of ['Text Formatting', 'Renamed']) expect((await later.read(title)).status).toBe(404);
});
