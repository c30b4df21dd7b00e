import { foldInPlace, IGNORED, withoutIgnored } from './fold.js';
import { type Marked, matchesIn, soughtSignsIn } from './marks.js';
import { isPlain, notPlainIn, plainMatches } from './plain-matches.js';
import { type Phrase, tellingOf } from './query.js';
import { isUnspaced } from './words.js';

// Limits on the search for the first match. Past them, it finds none.
/** The most names, phrases, and words of a phrase to look for. */
const MAX_SOUGHT = 6;
/** The most places to try that start like a match. */
const MAX_LOOKS = 20_000;
/** The most characters to split into words around likely matches. */
const MAX_CHARACTERS_SPLIT = 10_000;
/** Room for a word's ending, and the signs and spaces after it. */
const ROOM_FOR_A_WORD = 20;
/** How many times longer its optional marks can make a word. */
const ROOM_FOR_MARKS = 3;
/** Most first matches are within this many characters. */
const HEAD = 1_000;
const HAS_IGNORED = new RegExp(IGNORED, 'u');

/**
 * Finds the first match by word starts, since splitting a whole article would cost more than the search. Before
 * `shown`, one that is spelled in ASCII is taken even if another with accents precedes it.
 */
export function firstMatch(text: string, query: Marked, shown = text.length): number | undefined {
  const [phrase] = tellingOf(query.required);
  const isOfWords = phrase && query.names.length === 0 && query.signs.length === 0;
  return (
    (isOfWords ? firstPlainMatch(text.slice(0, shown), startOf(phrase)) : undefined) ??
    firstFoldedMatch(text, query)
  );
}

/** As much of a phrase as is looked for. */
function startOf({ terms, prefix }: Phrase): Phrase {
  return { terms: terms.slice(0, MAX_SOUGHT), prefix: prefix && terms.length <= MAX_SOUGHT };
}

function firstPlainMatch(text: string, phrase: Phrase): number | undefined {
  for (const part of text.length > 2 * HEAD ? [text.slice(0, HEAD), text] : [text]) {
    const lower = part.toLowerCase();
    // The lower case of İ is two characters.
    if (lower.length !== part.length) return undefined;
    const [[start, end] = []] = plainMatches(lower, phrase, 1, MAX_LOOKS);
    if (start === undefined || end === undefined || (end === part.length && part !== text)) continue;
    return isPlain(text.slice(Math.max(0, start - 1), end + 1)) ? start : undefined;
  }
  return undefined;
}

function firstFoldedMatch(text: string, query: Marked): number | undefined {
  const unusual = notPlainIn(text);
  const folded = unusual ? foldInPlace(text) : text.toLowerCase();
  for (const name of query.names.slice(0, MAX_SOUGHT)) if (folded.includes(name)) return folded.indexOf(name);

  for (const [start] of soughtSignsIn(text, query.signs)) return start;

  const hasMarks = HAS_IGNORED.test(unusual);
  const budget = { looks: MAX_LOOKS, characters: MAX_CHARACTERS_SPLIT };
  for (const phrase of tellingOf(query.required).slice(0, MAX_SOUGHT).map(startOf)) {
    const stretch = hasMarks ? ROOM_FOR_MARKS : 1;
    const reach = phrase.terms.reduce((length, term) => length + stretch * term.length + ROOM_FOR_A_WORD, 0);
    for (const hints of hintsFor(phrase)) {
      for (const at of placesOf(hints, folded, { reach, hasMarks }, budget)) {
        const [match] = matchesIn(text.slice(at, at + reach), { required: [phrase], names: [], signs: [] });
        if (match) return at + match[0];
      }
    }
  }
  return undefined;
}

/** How a phrase's words start in a text folded in place: spelled out, and if that differs, with ß, æ or œ, or decomposed. */
function hintsFor({ terms, prefix }: Phrase): string[][] {
  // A stem's last letter need not be in the word: "happi" is that of "happy".
  const spelledOut = terms.map((term, i) =>
    term.length > 2 && !(prefix && i === terms.length - 1) ? term.replace(/.$/u, '') : term,
  );
  const decomposed = spelledOut.map((hint) => hint.normalize('NFD'));
  if (decomposed.join() !== spelledOut.join()) return [spelledOut, decomposed];
  if (!terms.some((term) => /ss|ae|oe/.test(term))) return [spelledOut];
  return [spelledOut, spelledOut.map((hint) => hint.replace(/(?<=s)s|(?<=[ao])e/g, ''))];
}

/** Where a word starts with the first hint, and the others follow within reach. */
function* placesOf(
  hints: string[],
  folded: string,
  { reach, hasMarks }: { reach: number; hasMarks: boolean },
  budget: { looks: number; characters: number },
): Generator<number> {
  const [first = ''] = hints;
  // A term holds no ASCII sign, so it needs no escaping.
  const marked = hasMarks ? new RegExp([...first].join(`${IGNORED}{0,4}`), 'gu') : undefined;
  const next = (from: number): number =>
    marked ? (marked.exec(folded)?.index ?? -1) : folded.indexOf(first, from);
  for (let at = next(0); at >= 0; at = next(at + 1)) {
    if (budget.looks-- <= 0 || budget.characters <= 0) return;
    if (/[a-z]{2}/.test(folded.slice(Math.max(at - 1, 0), at + 1))) continue;
    const following = folded.slice(at, at + reach);
    if (!followEachOther(hints, hasMarks ? withoutIgnored(following) : following)) continue;
    budget.characters -= reach;
    yield at;
  }
}

function followEachOther(hints: string[], text: string): boolean {
  let end = 0;
  return hints.every((hint, i) => {
    const start = text.indexOf(hint, end);
    // Where each character is a word, words have no endings, and a sign at most stands between them.
    const room = i > 0 && isUnspaced(hint) && isUnspaced(hints[i - 1] ?? '') ? 1 : ROOM_FOR_A_WORD;
    const isNext = start >= 0 && start - end <= room;
    end = start + hint.length;
    return isNext;
  });
}
