import fc from 'fast-check';
import { expect, test } from 'vitest';
import { normalizeSource } from '../../src/markup/source.js';
import { normalizeTitle, titleFault, titleKey } from '../../src/markup/title.js';
import { percentEncode } from '../../src/text.js';

test.each([
  [' Gamma \u00a0\n Ray ', 'Gamma Ray'],
  ['Cafe\u0301', 'Café'],
  ['\ufeffLi\u200bs\u00adp\u200f', 'Lisp'],
  ['می\u200cخواهم', 'می\u200cخواهم'],
])('the title %j is stored as %j', (typed, title) => {
  expect(normalizeTitle(typed)).toBe(title);
});

test.each([
  ['McCLIM', 'mcclim'],
  ['ЛИСП', 'лисп'],
  ['Straße', 'STRASSE'],
  ['ΟΔΟΣ', 'οδοσ'],
  ['İzmir', 'izmir'],
  ['İZMİR', 'i\u0307zmir'],
])('%s and %s are one title', (one, other) => {
  expect(titleKey(one)).toBe(titleKey(other));
});

test('letters that differ in more than case make different titles', () => {
  expect(new Set(['sıra', 'sira', 'síra'].map(titleKey)).size).toBe(3);
});

test.each([
  'C++',
  'TCP/IP',
  '100% Lisp',
  '.NET',
  'What?',
  '__proto__',
  'site',
  'SİTE/Plan',
  '😀'.repeat(200),
])('the title %j is accepted', (title) => {
  expect(titleFault(title)).toBeUndefined();
});

test.each([
  ['', /empty/],
  ['x'.repeat(201), /200/],
  ['a\u0007', /control/],
  ['..', /folders/],
  ['Site/tools', /address/],
  ['robots.txt', /address/],
])('the title %j is refused with its reason', (title, reason) => {
  expect(titleFault(title)).toMatch(reason);
});

test('any accepted title survives its URL', () => {
  const typed = fc.oneof(fc.string(), fc.string({ unit: 'binary' }), fc.string({ unit: 'grapheme' }));
  const accepted = typed.map(normalizeTitle).filter((title) => titleFault(title) === undefined);
  fc.assert(
    fc.property(accepted, (title) => {
      const segment = new URL(`http://wiki.example/${percentEncode(title)}`).pathname.slice(1);
      expect(segment).toMatch(/^[\w.~%-]+$/);
      expect(normalizeTitle(decodeURIComponent(segment))).toBe(title);
    }),
    { seed: 1958, numRuns: 1000 },
  );
});

test('saving changes only line ends and the white space around a source', () => {
  expect(normalizeSource(' \r\na \r\n\r\tb\n')).toBe('a \n\n\tb');
});
