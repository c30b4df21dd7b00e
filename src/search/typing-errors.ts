// One typing error: a letter missing, added or wrong, or two swapped.
import { fold } from './fold.js';
import { isUnspaced } from './words.js';

/** A shorter word is one error away from too many others. */
const SHORTEST_CORRECTED = 4;
const LONGEST_CORRECTED = 24;
/** A title is taken for the one meant only if the error is in a word this long, or between words. */
const SHORTEST_IN_TITLE = 5;
const LATIN = [...'abcdefghijklmnopqrstuvwxyz'];
const MAX_LETTERS = 48;

/** Every spelling that one error turns into this folded word. There are some fifty for each of its letters. */
export function oneErrorFrom(word: string): string[] {
  const letters = [...word];
  if (letters.length < SHORTEST_CORRECTED || letters.length > LONGEST_CORRECTED || isUnspaced(word))
    return [];
  const alphabet = alphabetOf(word);
  const spellings = new Set<string>();
  for (let i = 0; i <= letters.length; i++) {
    const [before, own = '', next = ''] = [letters.slice(0, i).join(''), letters[i], letters[i + 1]];
    const after = letters.slice(i + 2).join('');
    // Another digit makes another number or version.
    const isLetter = /[\p{L}\p{M}]/u.test(own);
    if (isLetter) spellings.add(before + next + after);
    if (next && /[\p{L}\p{M}]/u.test(own + next)) spellings.add(before + next + own + after);
    for (const letter of alphabet) {
      spellings.add(before + letter + own + next + after);
      if (isLetter) spellings.add(before + letter + next + after);
    }
  }
  spellings.delete(word);
  return [...spellings];
}

/** The folded letters of the word's script. Unicode has the everyday ones first in a block of 128 code points. */
function alphabetOf(word: string): string[] {
  const initial = /\p{L}/u.exec(word)?.[0];
  if (!initial) return [];
  if (/\p{sc=Latin}/u.test(initial)) return LATIN;
  const block = (initial.codePointAt(0) ?? 0) & ~0x7f;
  return Array.from({ length: 0x80 }, (_, i) => String.fromCodePoint(block + i))
    .filter((letter) => /[\p{L}\p{M}]/u.test(letter) && fold(letter) === letter)
    .slice(0, /\p{M}/u.test(word) ? undefined : MAX_LETTERS);
}

/** Of these spellings of titles, the likeliest to have become the typed one by one error. */
export function mistypedAmong<Title extends { spelling: string }>(
  typed: string,
  titles: Title[],
): Title | undefined {
  const errors = titles.map(({ spelling }) => errorBetween(typed, spelling));
  // A word has few letters to drop or swap, but many wrong ones, each of which is less likely.
  const likely = errors.findIndex((error) => error === 'missing' || error === 'swapped');
  return titles[likely >= 0 ? likely : errors.findIndex(Boolean)];
}

function errorBetween(typed: string, title: string): 'missing' | 'added' | 'wrong' | 'swapped' | undefined {
  if (typed === title || typed.replace(/\D/g, '') !== title.replace(/\D/g, '')) return undefined;
  let at = 0;
  while (typed[at] === title[at]) at++;
  const word = `${/\p{L}*$/u.exec(title.slice(0, at))?.[0]}${/^\p{L}*/u.exec(title.slice(at))?.[0]}`;
  const isBetweenWords = typed.replace(/[\s-]/g, '') === title.replace(/[\s-]/g, '');
  if (word.length < SHORTEST_IN_TITLE && !isBetweenWords) return undefined;

  const agreeAfter = (inTyped: number, inTitle: number): boolean =>
    typed.slice(at + inTyped) === title.slice(at + inTitle);
  if (agreeAfter(0, 1)) return 'missing';
  if (agreeAfter(1, 0)) return 'added';
  if (agreeAfter(1, 1)) return 'wrong';
  return typed[at] === title[at + 1] && typed[at + 1] === title[at] && agreeAfter(2, 2)
    ? 'swapped'
    : undefined;
}
