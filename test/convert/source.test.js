import fc from 'fast-check';
import { expect, test } from 'vitest';
import { escapeHtml } from '../../src/markup/escape.js';
import { writeSource } from '../../src/convert/source.js';
import { writeLink } from '../../src/convert/syntax.js';
import { parseBody } from '../../src/convert/tree.js';
import { shownText } from '../transfer/read/reading.js';

const RUNS = { seed: 1984, numRuns: 500 };
const PIECES = [
  ...'_*/()|\\<>&;#a ',
  '_H',
  '_P',
  '_Q',
  '_Q(a)',
  '&amp;',
  '&not',
  '<b>',
  '<!--',
  '</code>',
  '</pre>',
  '<code>',
  'http://a.b/',
];
const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 10 }).map((pieces) => `x${pieces.join('')}x`);

const sourceOf = (html, note = () => {}) => writeSource(parseBody(html), { note });
const spaced = (text) => text.replace(/\s+/g, ' ');

test.each(['span', 'code', 'pre'])('any text in <%s> is shown as it stood', (tag) => {
  const property = fc.property(texts, (text) => {
    expect(spaced(shownText(sourceOf(`<${tag}>${escapeHtml(text)}</${tag}>`)))).toBe(spaced(text));
  });
  fc.assert(property, RUNS);
});

test('any label of a link is shown as it stood', () => {
  fc.assert(
    fc.property(
      texts,
      (label) => void expect(spaced(shownText(writeLink('_', 'T', label)))).toBe(spaced(label)),
    ),
    RUNS,
  );
});

test('no short form arises where a dropped tag stood', () => {
  expect(shownText(sourceOf('a*<font>(b)</font>'))).toBe('a*(b)');
});

test('what needs no escape gets none', () => {
  expect(sourceOf('a &lt; b &amp;key (c) &amp;&amp; d &gt; e')).toBe('a < b &key (c) && d > e');
});

test('a bare URL with parentheses stays whole', () => {
  expect(sourceOf('https://a.example/Lisp_(language) a_(b)')).toBe(
    'https://a.example/Lisp_(language) a_<!-- -->(b)',
  );
});

test('a blank line in HTML starts no paragraph', () => {
  expect(sourceOf('<b>a\n\n\nb</b>')).toBe('<b>a\nb</b>');
});

test('an embedded video becomes a link, a script is left out, and both are told', () => {
  const notes = [];
  const source = sourceOf('<iframe src="https://a.example/v"></iframe><script>x()</script>', (reason) =>
    notes.push(reason),
  );
  expect(source).toBe('<a href="https://a.example/v">https://a.example/v</a>');
  expect(notes).toEqual([expect.stringContaining('<iframe>'), expect.stringContaining('<script>')]);
});

test('a page that is nested too deep is refused', () => {
  expect(() => sourceOf('<span>'.repeat(20_000))).toThrow(/more than 100 elements/);
});

test('a tag after a number sign stays a tag', () => {
  expect(sourceOf('#<b>1</b> C#<br>')).toBe('&#35;<b>1</b> C#<br>');
});
