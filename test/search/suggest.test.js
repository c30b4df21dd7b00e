import { expect, test } from 'vitest';
import { listed } from '../support/pages.js';
import { articles, times, withSite } from '../support/site.js';
import { address } from '../support/visitor.js';

const dump = [
  ...articles({
    Hunchentoot: '*(Web Server)',
    'Common Lisp': '.',
    'Lisp Machine': '.',
    'cl-ppcre': '.',
    Éclair: '.',
  }),
  ...articles({ Webster: '.', '100% Lisp': '.', Лисп: '.', Humbug: '.' }),
  ...times(15, (i) => ({ title: `Note ${i + 10}`, content: '.' })),
];
let visitor;
withSite({ dump }, async (started) => {
  visitor = started;
  await visitor.save('Humbug', '');
});

test.each([
  ['article', 'HU', ['Hunchentoot']],
  ['article', 'lisp', ['Lisp Machine', '100% Lisp', 'Common Lisp']],
  ['article', 'ppc', ['cl-ppcre']],
  ['article', 'ecl', ['Éclair']],
  ['article', 'ли', ['Лисп']],
  ['article', 'note', times(10, (i) => `Note ${i + 10}`)],
  ['article', '%', []],
  ['article', '\0', []],
  ['topic', 'web', ['Web Server', 'Webster']],
  ['hyperspec', 'MAPCA', ['mapcan', 'mapcar']],
  ['language', 'sche', ['scheme']],
])('the %s typed as %j is completed to %j', async (kind, query, suggestions) => {
  expect(JSON.parse((await visitor.get(address('/site/suggest', { kind, query }))).body)).toEqual([
    query,
    suggestions,
  ]);
});

test.each([
  ['Hunchentot', ['Hunchentoot']],
  ['unchentoot', ['Hunchentoot']],
  ['Hnuchentoot', ['Hunchentoot']],
  ['clppcre', ['cl-ppcre']],
  ['Eclair', ['Éclair']],
  ['Machine', ['Lisp Machine']],
  ['Humbugs', []],
  ['Zyzzyva', []],
])('the missing article %s suggests %j', async (title, near) => {
  expect(listed(await visitor.read(title))).toEqual(near);
});
