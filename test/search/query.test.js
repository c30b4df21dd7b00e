import fc from 'fast-check';
import { expect, test } from 'vitest';
import { excerptOf, mark } from '../../src/search/excerpt.js';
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
    for (const { terms } of parseQuery(typed).required)
      expect(` ${body} | ${forms} `).toContain(` ${terms.join(' ')} `);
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
