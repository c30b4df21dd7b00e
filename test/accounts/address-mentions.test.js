import { expect, test } from 'vitest';
import { markUntrusted, maskAddresses } from '../../src/accounts/address-mentions.js';
import { parsePseudonym, Pseudonyms } from '../../src/accounts/pseudonyms.js';

const pseudonyms = new Pseudonyms('a key');
const [FOUR, SIX, RANGE] = ['1.2.3.4', '2001:db8::1', '192.0.2.0/24'].map((name) => pseudonyms.of(name));

test('a pseudonym depends on the address and the key, and not on the spelling', () => {
  expect(parsePseudonym(` ${FOUR.toUpperCase()} `)).toBe(FOUR);
  expect(RANGE).toMatch(/^Anonymous-range-/);
  expect(pseudonyms.of('::ffff:1.2.3.4')).toBe(FOUR);
  expect(pseudonyms.of('2001:0DB8:0:0:0:0:0:1')).toBe(SIX);
  expect(new Pseudonyms('a key').of('1.2.3.4')).toBe(FOUR);
  expect(new Pseudonyms('another').of('1.2.3.4')).not.toBe(FOUR);
  expect(pseudonyms.of('Ada')).toBeUndefined();
});

test('the addresses of a /18 have as many pseudonyms', () => {
  const names = Array.from({ length: 2 ** 14 }, (_, i) => pseudonyms.of(`10.0.${i >> 8}.${i & 255}`));
  expect(new Set(names).size).toBe(2 ** 14);
});

test.each([
  ['Undid the last revision by 1.2.3.4', `Undid the last revision by ${FOUR}`],
  ['Undid a revision by 2001:db8::1, now hidden', `Undid a revision by ${SIX}, now hidden`],
  [
    'Undid the revision of 2020-01-02 03:04 UTC by 1.2.3.4',
    `Undid the revision of 2020-01-02 03:04 UTC by ${FOUR}`,
  ],
  ['Reverted the edits by 192.0.2.0/24', `Reverted the edits by ${RANGE}`],
  [
    'Reverted edits by 1.2.3.4 (talk) to last version by Ada',
    `Reverted edits by ${FOUR} (talk) to last version by Ada`,
  ],
  ['Reverted edits by 2001:DB8:0:0:0:0:0:1.', `Reverted edits by ${SIX}.`],
  ['rv edit by 2001:db8::1: spam', `rv edit by ${SIX}: spam`],
  ['rv edit by ::ffff:1.2.3.4', `rv edit by ${FOUR}`],
  ['rv edit by 0:0:0:0:0:FFFF:102:304', `rv edit by ${FOUR}`],
  ['[[Spezial:Beiträge/1.2.3.4|1.2.3.4]] rückgängig', `[[Spezial:Beiträge/${FOUR}|${FOUR}]] rückgängig`],
  ['See User talk:2001:db8::1', `See User talk:${SIX}`],
  ['198.51.100.4 was right', '[address] was right'],
  ['thanks, 2001:DB8::7!', 'thanks, [address]!'],
  ['Undid the last revision by 1.2.3.4 fan', 'Undid the last revision by [address] fan'],
])('%s', (text, shown) => expect(maskAddresses(text, pseudonyms)).toBe(shown));

test.each([
  'SBCL 1.0.29.11',
  'Changes from 1.0.29.11 to 1.0.30.2',
  'Chrome 120.0.6099.71 and 80.1.2.3.4',
  'Listen on 127.0.0.1 or ::1',
  'Use cl::car, abc::def or face::add at 12:30:45',
])('"%s" stays', (text) => expect(maskAddresses(markUntrusted(text), pseudonyms)).toBe(text));

test('a reason is known to be about its subject', () => {
  expect(maskAddresses('1.2.3.4 again', pseudonyms, '1.2.3.4')).toBe(`${FOUR} again`);
});
