import type { Phrase, Query } from './query.js';
import { fold, isUnspaced, wordOf, wordRanges } from './words.js';

const LENGTH = 220;
const LEAD = 60;
// Looking for the first match is bounded, and past the bounds the text's start has to do.
/** Of a query's names, its phrases, and the words of each. */
const MAX_SOUGHT = 6;
/** Places that start like a match. */
const MAX_LOOKS = 20_000;
/** Around the places that also go on like one. */
const MAX_CHARACTERS_SPLIT = 10_000;
/** For a word's ending, and the signs and spaces after it. */
const ROOM_FOR_A_WORD = 20;

export interface Piece {
  text: string;
  marked: boolean;
}

type Range = [start: number, end: number];

/** A stretch of the text around the first match, with the matches marked. */
export function excerptOf(text: string, query: Query): Piece[] {
  const start = boundary(text, firstMatch(text, query) - LEAD);
  const end = boundary(text, start + LENGTH);
  const pieces = mark(text.slice(start, end), query);
  if (start > 0) pieces.unshift({ text: '…', marked: false });
  if (end < text.length) pieces.push({ text: '…', marked: false });
  return pieces;
}

/** The whole text, with the matches marked. */
export function mark(text: string, query: Query): Piece[] {
  const pieces: Piece[] = [];
  let done = 0;
  for (const [start, end] of matchesIn(text, query)) {
    if (end <= done) continue;
    const last = pieces.at(-1);
    if (last && start <= done) last.text += text.slice(done, end);
    else
      pieces.push(
        { text: text.slice(done, start), marked: false },
        { text: text.slice(start, end), marked: true },
      );
    done = end;
  }
  return [...pieces, { text: text.slice(done), marked: false }];
}

function matchesIn(text: string, { required, names }: Query): Range[] {
  const ranges: Range[] = [];
  const words = wordRanges(text);
  // Of an excerpt's words few can match, and most show it by their first letter, which is cheap to look at.
  const isTerm = (range: Range | undefined, term: string, prefix: boolean): boolean => {
    if (!range) return false;
    const initial = text.charCodeAt(range[0]);
    if (initial < 0x80 && (initial | 0x20) !== term.charCodeAt(0)) return false;
    const { folded, stem } = wordOf(text.slice(...range));
    return prefix ? folded.startsWith(term) : stem === term;
  };
  for (const { terms, prefix } of required) {
    words.forEach(([start], i) => {
      if (terms.every((term, k) => isTerm(words[i + k], term, prefix))) {
        ranges.push([start, words[i + terms.length - 1]?.[1] ?? start]);
      }
    });
  }
  const folded = names.length > 0 ? foldInPlace(text) : '';
  for (const name of names) {
    for (let at = folded.indexOf(name); at >= 0; at = folded.indexOf(name, at + name.length))
      ranges.push([at, at + name.length]);
  }
  return ranges.sort(([a], [b]) => a - b);
}

/** Splitting a whole article into words would cost more than the search, so this looks for their starts. */
function firstMatch(text: string, query: Query): number {
  const folded = foldInPlace(text);
  for (const name of query.names.slice(0, MAX_SOUGHT)) if (folded.includes(name)) return folded.indexOf(name);

  const budget = { looks: MAX_LOOKS, characters: MAX_CHARACTERS_SPLIT };
  for (const { terms, prefix } of query.required.slice(0, MAX_SOUGHT)) {
    const phrase = { terms: terms.slice(0, MAX_SOUGHT), prefix };
    const reach = phrase.terms.reduce((length, term) => length + term.length + ROOM_FOR_A_WORD, 0);
    for (const hints of hintsFor(phrase)) {
      for (const at of placesOf(hints, folded, reach, budget)) {
        const [match] = matchesIn(text.slice(at, at + reach), { required: [phrase], names: [] });
        if (match) return at + match[0];
      }
    }
  }
  return 0;
}

/** How a phrase's words start in a text folded in place: spelled out, and if that differs, with ß, æ or œ. */
function hintsFor({ terms, prefix }: Phrase): string[][] {
  // A stem's last letter need not be in the word: "happi" is that of "happy".
  const spelledOut = terms.map((term) => (term.length > 2 && !prefix ? term.slice(0, -1) : term));
  if (!terms.some((term) => /ss|ae|oe/.test(term))) return [spelledOut];
  return [spelledOut, spelledOut.map((hint) => hint.replace(/(?<=s)s|(?<=[ao])e/g, ''))];
}

/** Where a word starts with the first hint, and the others follow within reach. */
function* placesOf(
  hints: string[],
  folded: string,
  reach: number,
  budget: { looks: number; characters: number },
): Generator<number> {
  const [first = ''] = hints;
  for (let at = folded.indexOf(first); at >= 0; at = folded.indexOf(first, at + 1)) {
    if (budget.looks-- <= 0 || budget.characters <= 0) return;
    if (/[a-z]{2}/.test(folded.slice(Math.max(at - 1, 0), at + 1))) continue;
    if (!followEachOther(hints, folded.slice(at, at + reach))) continue;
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

const plainLetters = new Map<string, string>();

/** Folded as far as that leaves every character at its index: of ß, æ and œ, the first letter stays. */
function foldInPlace(text: string): string {
  return text
    .replaceAll('İ', 'i')
    .toLowerCase()
    .replace(
      /[\u00df-\u024f\u0390\u03ac-\u03b0\u03c2\u03ca-\u03ce\u0439\u0450-\u045e\u1e00-\u1fff\uff10-\uff9d]/g,
      (letter) => {
        if (!plainLetters.has(letter)) plainLetters.set(letter, fold(letter)[0] ?? letter);
        return plainLetters.get(letter) ?? letter;
      },
    );
}

/** A place near this one that splits no character and, if it can be helped, no word. */
function boundary(text: string, near: number): number {
  if (near <= 0) return 0;
  if (near >= text.length) return text.length;
  const space = text.slice(near, near + 20).search(/\s/);
  if (space >= 0) return near + space;
  return /[\udc00-\udfff]/.test(text.charAt(near)) ? near + 1 : near;
}
