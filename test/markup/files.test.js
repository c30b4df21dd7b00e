import { expect, test } from 'vitest';
import { compile } from '../../src/markup/compile.js';
import { fileWarnings } from '../../src/markup/warnings.js';
import { parse, select } from './page.js';
import { factsOf, filesFor, htmlOf } from './wiki.js';

const FILES = {
  'photo.jpg': { type: 'image/jpeg', width: 4000, height: 3000 },
  'icon.png': { type: 'image/png', width: 32, height: 16 },
  'moving.gif': { type: 'image/gif', width: 900, height: 900 },
  'plan.svg': { type: 'image/svg+xml' },
  'notes.txt': { type: 'text/plain' },
};
const factsFor = (source) => ({ ...factsOf([]), files: filesFor(source, FILES) });
const shown = (source) => htmlOf(source, factsFor(source));
const attributesOf = (source, selector) =>
  select(parse(shown(source)), selector).map(({ attrs }) =>
    Object.fromEntries(attrs.map(({ name, value }) => [name, value])),
  );

test.each([
  ['', '4000', '3000', '(max-width: 704px) 100vw, 704px'],
  ['width=200', '200', '150', '(max-width: 200px) 100vw, 200px'],
  ['height="300px"', '400', '300px', '(max-width: 400px) 100vw, 400px'],
  ['width=100 height=100', '100', '100', '(max-width: 100px) 100vw, 100px'],
  ['width=50%', '50%', undefined, '(max-width: 704px) 50vw, 352px'],
  ['width=auto height=30', '40', '30', '(max-width: 40px) 100vw, 40px'],
])('a photo with %j is %s by %s', (typed, ...expected) => {
  const [{ width, height, sizes, srcset }] = attributesOf(`<img src="site/file/Photo.JPG" ${typed}>`, 'img');
  expect([width, height, sizes]).toEqual(expected);
  expect(srcset.match(/\d+(?=w)/g).join()).toBe('240,480,800,1200,1600,2400');
});

test.each(['icon.png', 'moving.gif', 'plan.svg'])('%s has no copies', (name) => {
  const [picture] = attributesOf(`<img src="site/file/${name}">`, 'img');
  expect([picture.src, picture.loading, picture.srcset]).toEqual([
    `/site/file/${name}?v=0123456789abcdef`,
    'lazy',
    undefined,
  ]);
});

test.each(['icon.png', 'notes.txt', 'lost.png'])('%s makes no link inside a link', (name) => {
  const source = `<a href="//example.org"><b><img src="site/file/${name}"></b></a>`;
  expect(shown(source).match(/<a /g)).toHaveLength(1);
  expect(shown(`<img src="site/file/${name}">`).match(/<a /g)).toHaveLength(1);
});

test("an author's attributes and a file's name stay text", () => {
  const typed = `alt='"&gt;&lt;b&gt;' class=wide onerror=x`;
  expect(attributesOf(`<img src="site/file/icon.png" ${typed}>`, 'a *')).toEqual([
    { src: expect.any(String), alt: '"><b>', class: 'wide', width: '32', height: '16', loading: 'lazy' },
  ]);
  expect(attributesOf(`<img src="site/file/%3Cb%3E%22.png" ${typed}>`, 'p > *')).toEqual([
    { href: '/site/upload?name=%3Cb%3E%22.png', class: 'new ui-missing', title: '"><b>' },
  ]);
  expect(attributesOf('<a class=wide href="site/file/notes.txt#top" title=t>a</a>', 'a')).toEqual([
    { href: '/site/file/notes.txt#top', class: 'wide', title: 't' },
  ]);
});

test('an earlier version, and any file where there is no wiki, is shown as it was typed', () => {
  const source = '<img src="site/file/photo.jpg?v=ffffffffffffffff">';
  const plain = '<p><img src="/site/file/photo.jpg?v=ffffffffffffffff" alt="" loading="lazy" /></p>\n';
  expect([shown(source), htmlOf(source)]).toEqual([plain, plain]);
});

test('each line that names a missing file, or shows one that is no picture, is warned of', () => {
  const source = `<a href="site/file/notes.txt">a</a> <img src="site/file/icon.png">
    <img src="site/file/notes.txt">
    <a href="site/file/lost.png"><img src="site/file/lost.png"></a>
    <code><img src="site/file/lost.png"></code>
    <img src="site/file/lost.png">`;
  expect(fileWarnings(compile(source).fileLines, factsFor(source))).toEqual([
    { line: 2, message: expect.stringContaining('"notes.txt" is no picture') },
    { line: 3, message: expect.stringContaining('"lost.png" is missing') },
    { line: 5, message: expect.stringContaining('"lost.png" is missing') },
  ]);
});
