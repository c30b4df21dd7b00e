import { expect, test } from 'vitest';
import { compile } from '../../src/markup/compile.js';
import { MAX_LISTED } from '../../src/markup/document.js';
import { render } from '../../src/markup/render.js';
import { addresses, factsOf, htmlOf } from './wiki.js';

const facts = factsOf([{ title: 'McCLIM', content: 'A *(GUI).' }]);
const renderWith = (source, changes) => render(compile(source).parts, facts, { ...addresses, ...changes });
const topicOf = (members) => ({ titles: new Map(), members: new Map([['big', members]]) });

test('a link leads to the stored spelling and shows the typed one', () => {
  expect(htmlOf('_(mcclim)', facts)).toContain('<a href="/McCLIM" class="internal">mcclim</a>');
});

test('a link or a local URL that has no address is shown without one', () => {
  const html = renderWith('_(Gone) <a href=x title=t>y</a>', {
    article: () => undefined,
    local: () => undefined,
  });
  expect(html).toBe('<p><span class="new">Gone</span> <a title="t">y</a></p>\n');
});

test('addresses are escaped', () => {
  const odd = () => '"><&';
  const html = renderWith('_(a) _H(car) <img src=x>', { article: odd, local: odd, hyperspec: odd });
  expect(html.split('="&quot;&gt;&lt;&amp;"')).toHaveLength(4);
});

test.each([
  ['static/a.png', '/wiki/static/a.png'],
  ['/Foo?source#x', '/wiki/Foo?source#x'],
  ['/', '/wiki/'],
  ['../%2e%2e/Foo', '/wiki/Foo'],
  ['/.//host.example', '/wiki/host.example'],
  ['./javascript:x', '/wiki/javascript%3Ax'],
  ['#part', '#part'],
  ['?source', '?source'],
])('the address %j stays in the wiki, as %j', (typed, href) => {
  expect(renderWith(`<a href="${typed}">x</a>`, { local: (path) => `/wiki/${path}` })).toContain(
    `<a href="${href}">`,
  );
});

test.each([
  '//host.example',
  '/\\host.example',
  '\\\\host.example',
  ' /\t/host.example',
  '/&#10;/host.example',
])('the address %j is known to leave the wiki', (typed) => {
  expect(htmlOf(`<a href="${typed}">x</a>`)).toContain('<a href="//host.example" rel="nofollow ugc">');
});

test('a list after one that reached the limit says that it is cut, though the facts hold none of its members', () => {
  const members = Array(MAX_LISTED + 1).fill({ title: 'A', summary: [] });
  expect(htmlOf('/(Big) /(Small)', topicOf(members))).toContain('backlinks?article=Small');
});

test('the lists of one page share a limit, and each that is cut says so', () => {
  const members = Array.from({ length: MAX_LISTED * 0.6 }, (_, i) => ({ title: `A${i}`, summary: [] }));
  const html = htmlOf('/(Big)'.repeat(3), topicOf(members));
  expect(html.match(/<li>/g)).toHaveLength(MAX_LISTED);
  expect(html.match(/cut short\. <a href="\/site\/backlinks\?article=Big">/g)).toHaveLength(2);
});

test('a list of exactly the limit is whole', () => {
  const members = Array(MAX_LISTED).fill({ title: 'A', summary: [] });
  expect(htmlOf('/(Big)', topicOf(members))).not.toContain('cut short');
});

test('listing stops at about 8 MB', () => {
  const html = htmlOf('/(Big)', topicOf(Array(MAX_LISTED).fill({ title: 'A', summary: ['x'.repeat(2000)] })));
  expect(html.length).toBeLessThan(8_010_000);
  expect(html).toContain('cut short');
});
