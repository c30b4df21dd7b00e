import { expect, test } from 'vitest';
import { targets } from '../support/pages.js';
import { articles, times, withSite } from '../support/site.js';

const dump = [
  ...times(2_050, (i) => ({ title: `Note ${i}`, content: 'A widget in C.' })),
  ...articles({
    'Widget Guide': 'Read on.',
    Widget: 'See the guide.',
    'Text Formatting': 'Help.',
    Late: 'Written in C++.',
    'C++ Notes': 'Some.',
  }),
];
let visitor;
withSite({ dump }, (started) => (visitor = started));

test('among more matches than are ranked, titles and whole names still come first', async () => {
  expect((await visitor.search('widget')).slice(0, 2)).toEqual(['Widget', 'Widget Guide']);
  expect((await visitor.search('c++')).slice(0, 2)).toEqual(['C++ Notes', 'Late']);
});

test('the page says that there are more, and the last page leads no further', async () => {
  const last = await visitor.get('/site/search?query=widget&start=1990');
  expect(last.text()).toMatch(/At least 2,?000/);
  expect([last.all('main ol > li').length, last.texts('#paginator > :last-child')]).toEqual([10, ['200']]);
});

test('an edit does not change which of them are ranked', async () => {
  const before = await visitor.search('widget', 10);
  await visitor.save(before[0], 'A widget in D.');
  expect(await visitor.search('widget', 10)).toEqual(before);
});

test('a common word follows an edit at once', async () => {
  const first = async () => (await visitor.get('/site/search?query=widgets')).texts('main ol > li')[0];
  expect(await first()).toBe('Widget See the guide.');
  await visitor.save('Widget', 'See the book.');
  expect(await first()).toBe('Widget See the book.');
  await visitor.save('Widgets Galore', 'Widgets.');
  expect((await visitor.search('widgets')).slice(0, 3)).toContain('Widgets Galore');
});

test('no match comes on two pages', async () => {
  const pages = await Promise.all([0, 10, 20, 1_990].map((start) => visitor.search('widget', start)));
  expect(new Set(pages.flat()).size).toBe(40);
});

test('a mistyped title finds the one meant, wherever the error is', async () => {
  for (const typed of ['Xidget Guide', 'Widgte Guide', 'Widget Guid'])
    expect(targets(await visitor.read(typed)), typed).toContain('/Widget%20Guide');
});
