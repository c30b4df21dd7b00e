import fc from 'fast-check';
import { expect, test } from 'vitest';
import { escapeHtml } from '../../src/markup/escape.js';
import { excerptOf } from '../../src/search/excerpt.js';
import { markHtml } from '../../src/search/mark-html.js';
import { mark, matchesIn } from '../../src/search/marks.js';
import { parseQuery } from '../../src/search/query.js';
import { termsOf } from '../../src/search/terms.js';

const check = (...rest) => fc.assert(fc.property(...rest), { seed: 1962, numRuns: 1_000 });
const piece = fc.oneof(
  fc.constantFrom(
    ...' "“*-+.:\'\\',
    'happy',
    'Straße',
    'İ',
    'ﬁ',
    '語',
    'ｶﾞ',
    '\u0301',
    '\u00ad',
    '½',
    '😀',
    'let*',
    ...'컴لُـאж\u200c\u200d\ufeff\ufe0f⚠≠🇹🏽',
  ),
  fc.string({ unit: 'binary', maxLength: 3 }),
);
const text = (maxLength) => fc.array(piece, { maxLength, size: 'max' }).map((pieces) => pieces.join(''));
const joined = (pieces) => pieces.map((each) => each.text).join('');

test('no term of a query or a text is empty, or holds a sign that a database would read', () => {
  check(text(15), (typed) => {
    const indexed = Object.values(termsOf(typed, typed)).flatMap((terms) => (terms ? terms.split(' ') : []));
    for (const term of [...parseQuery(typed).required.flatMap(({ terms }) => terms), ...indexed])
      expect(term).toMatch(/^[a-z0-9\P{ASCII}]+$/u);
  });
});

test('a text holds every term that it asks for as a query', () => {
  check(text(15), (typed) => {
    const { body, forms } = termsOf('', typed);
    for (const { terms, prefix } of parseQuery(typed).required) {
      for (const sought of prefix ? terms : [terms.join(' ')])
        expect(` ${body} | ${forms} `).toContain(` ${sought} `);
    }
  });
});

test('marking changes no text', () => {
  check(text(40), text(5), (body, typed) => {
    expect(joined(mark(body, parseQuery(typed)))).toBe(body);
  });
});

test('an excerpt is a short stretch of the text, and splits no character', () => {
  check(text(300), text(3), (body, typed) => {
    const pieces = excerptOf(body, parseQuery(typed));
    expect(body).toContain(joined(pieces).replace(/^…|…$/g, ''));
    expect(joined(pieces).length).toBeLessThan(300);
    expect(pieces.filter((each) => !each.text.isWellFormed())).toEqual([]);
  });
});

const WORDS = [
  'Happy',
  'happily',
  'cl',
  'ppcre',
  'the',
  'ties',
  'a',
  'X2',
  ' ',
  ' ',
  '-',
  '—',
  '*',
  '"',
  '<',
  '&amp;',
];
const plain = (maxLength) =>
  fc.array(fc.constantFrom(...WORDS), { maxLength, size: 'max' }).map((words) => words.join(''));

test('a plain text has the same matches as one that has to be folded', () => {
  check(plain(30), plain(4), (body, typed) => {
    expect(matchesIn(body, parseQuery(typed))).toEqual(matchesIn(`${body} ж`, parseQuery(typed)));
  });
});

test('marking HTML adds only marks, and none inside a tag or an entity', () => {
  const runs = fc.array(fc.tuple(fc.constantFrom('', '<p>', '<b>', '<a title="the happy">'), plain(6)));
  check(runs, plain(4), (pairs, typed) => {
    const html = pairs.map(([tag, words]) => tag + escapeHtml(words)).join('');
    const marked = markHtml(html, typed);
    expect(marked.replace(/<mark(?: id="ui:match")?>([^<]+)<\/mark>/g, '$1')).toBe(html);
    expect(marked).not.toMatch(/<[^>]*<|&\w*</);
  });
});
