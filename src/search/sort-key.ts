import { titleKey } from '../markup/title.js';
import { fold } from './fold.js';

/** Keeps an entry within what PostgreSQL can index. Titles that agree this far sort by code point. */
const MAX_FOLDED = 100;
/** No key has two spaces in a row, so this sorts before whatever can continue one. */
const TIE_BREAK = '  ';
/** Sorts after every letter. */
const LAST = '\u{10fffd}';

/** Variants of a letter that Unicode does not decompose. */
const VARIANTS: Record<string, string> = { ð: 'd', ħ: 'h', ŧ: 't', ŋ: 'n', ə: 'e', ک: 'ك', ی: 'ي' };

/** Letters that Unicode has outside their alphabet's order, or that `fold` would lose, by the letter they follow. */
const FOLLOWERS = {
  г: 'ґ',
  д: 'ђ',
  е: 'є',
  з: 'ѕ',
  и: 'ії',
  й: 'ј',
  л: 'љ',
  н: 'њ',
  т: 'ћ',
  у: 'ў',
  ч: 'џ',
  ب: 'پ',
  ج: 'چ',
  ز: 'ژ',
  ك: 'گ',
};
const PLACES = new Map(
  Object.entries(FOLLOWERS).flatMap(([letter, followers]) =>
    [...followers].map((follower, i) => [follower, letter + LAST + i] as const),
  ),
).set('й', 'й');
const PLACED = new RegExp(`([${[...PLACES.keys()].join('')}])`);

/**
 * What every list is ordered by, compared byte for byte. It is made from the key of a title or name, and no two keys
 * share one. It starts with the letters without their accents, and an ASCII key is its own. A release that changes
 * it needs a migration with `update wiki set keyed = 0, indexed = 0`.
 */
export function sortKey(key: string): string {
  if (/^[ -~]*$/.test(key)) return key;
  const letters = key
    .split(PLACED)
    .map((run) => PLACES.get(run) ?? fold(run).replace(/[ðħŧŋəکی]/g, (letter) => VARIANTS[letter] ?? letter))
    .join('')
    .replace(/ +/g, ' ');
  return letters === key ? key : [...letters].slice(0, MAX_FOLDED).join('').trim() + TIE_BREAK + key;
}

/** How the sort keys of all keys that start so begin, whatever their accents. */
export function sortPrefix(key: string): string {
  return sortKey(key).split(TIE_BREAK)[0] ?? '';
}

/** The sort key of a title or name as it is shown. */
export function sortKeyOfName(name: string): string {
  return sortKey(titleKey(name));
}

/** Orders titles in memory as the databases do. */
export function byTitle(a: string, b: string): number {
  return Buffer.compare(Buffer.from(sortKeyOfName(a)), Buffer.from(sortKeyOfName(b)));
}
