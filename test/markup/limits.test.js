import { expect, test } from 'vitest';
import { compile } from '../../src/markup/compile.js';
import { render } from '../../src/markup/render.js';
import { MAX_NESTING, MAX_SOURCE_BYTES } from '../../src/markup/source.js';
import { addresses, factsOf } from './wiki.js';

const fill = (unit, size = MAX_SOURCE_BYTES) => unit.repeat(size / Buffer.byteLength(unit));
const numbered = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('');

test.each(['<div>', '<b>', '<span>'])('%s may be nested up to the limit and no further', (tag) => {
  expect(compile(`${tag.repeat(MAX_NESTING)}_(a)`).tooDeepLine).toBeUndefined();
  expect(compile(`${tag.repeat(MAX_NESTING + 1)}a`).tooDeepLine).toBe(1);
  expect(compile(`${tag.repeat(MAX_NESTING)}<code>a</code>`).tooDeepLine).toBe(1);
});

test('tags that HTML closes by itself do not count as nesting', () => {
  expect(compile('<li><b>a<p>b'.repeat(500)).tooDeepLine).toBeUndefined();
});

test('the line that is too deep is named, whatever HTML has closed by itself before it', () => {
  const source = `<ul>${'<li>a\n'.repeat(200)}</ul>${'<div>\n'.repeat(150)}`;
  expect(compile(source).tooDeepLine).toBe(301);
});

test('columns among the cells of a table do not multiply its elements', () => {
  const [html] = compile(`<table>${'<col><td>a'.repeat(3)}</table>`).parts;
  expect(html.match(/<\w+/g).join('')).toBe('<table<colgroup<col<tbody<tr<td<td<td');
});

test('an article of too many elements keeps its text, and says why it has lost its tags', () => {
  const { searchText, warnings } = compile(`<table>\n${'<tr><td>a'.repeat(80_000)}</table>`);
  expect(searchText === Array(80_000).fill('a').join('\n')).toBe(true);
  expect(warnings).toEqual([{ line: 2, message: expect.stringContaining('150000 elements') }]);
});

test('an article that is too deep keeps its text, links and code', () => {
  const document = compile(`one${'<div>\n'.repeat(50_000)}_(two) <code>three</code>`);
  expect(document.searchText).toBe('one\ntwo three');
  expect(document.links).toHaveLength(1);
  expect(document.warnings).toEqual([{ line: 101, message: expect.stringContaining('100 deep') }]);
});

test.each([
  [
    'bold elements reopened by the parser',
    `<p>${numbered(90, (i) => `<b class=c${i}>`)}${'<p>x'.repeat(5000)}`,
  ],
  ['spans reopened in each paragraph', `${'<span>'.repeat(90)}${'x\n\n'.repeat(5000)}`],
  ['a long address reopened', `<a href="http://a.example/${'a'.repeat(20_000)}">${'<p>x'.repeat(5000)}`],
  ['a long title on a split paragraph', `<p title="${'a'.repeat(20_000)}">${'x\n\n'.repeat(5000)}`],
])('%s do not multiply the output', (_, source) => {
  const { parts, searchText, tooDeepLine, warnings } = compile(source);
  expect(render(parts, factsOf([]), addresses).length).toBeLessThan(4 * source.length);
  expect(searchText).toBe(Array(5000).fill('x').join('\n'));
  expect(tooDeepLine).toBeUndefined();
  expect(warnings[0].message).toContain('left open');
});

test('an address that grows when it is encoded is not taken for such a tangle', () => {
  expect(compile(`<a href="${'語'.repeat(50_000)}">x</a>`).warnings).toEqual([]);
});

// Each takes minutes or hours if its guard against quadratic work is lost.
test.each([
  ['unclosed forms', fill('_(')],
  ['forms that share a parenthesis', `${fill('_(.|')})`],
  ['unclosed comments', fill('<!--')],
  ['unclosed tags', fill('<a ')],
  ['tags inside the quotes of an unclosed tag', `<a x="${fill('<a " y="')}`],
  ['unclosed scripts and drawings', fill('<script><svg>')],
  ['unclosed printed objects', fill('#<a "\\"')],
  ['URLs with unclosed parentheses', fill('http://(')],
  ['a title of stacked accents', `_(a${fill('\u0301\u0316')})`],
  ['a host of stacked accents', `http://a${fill('\u0301\u0316')}`],
])('1 MiB of %s stays text', (_, source) => {
  expect(compile(source).searchText === source.trim()).toBe(true);
});

test('a tag may have any number of attributes', () => {
  expect(compile(`<b ${numbered(100_000, (i) => ` a${i}=1`)} title=t>x`).parts).toEqual([
    '<p><b title="t">x</b></p>\n',
  ]);
});

test('equal headings are numbered without a search from the start', () => {
  expect(compile('<h2>a</h2>'.repeat(50_000)).headings.at(-1).id).toBe('a-50000');
});

test('more siblings than a call can take as arguments are kept', () => {
  expect(compile(`<div>${'<br>'.repeat(150_000)}`).parts[0].match(/<br/g)).toHaveLength(150_000);
});
