// Where a text matches a query.
import { foldInPlace } from './fold.js';
import { isPlain, plainMatches } from './plain-matches.js';
import type { Phrase, Query } from './query.js';
import { termsFinding, wordOf } from './terms.js';
import { partedAtInvisibles, type Range, signsIn, wordRanges } from './words.js';

/** The most signs of a text to compare with those sought. */
const MAX_SIGNS = 20_000;

export type Marked = Pick<Query, 'required' | 'names' | 'signs'>;

export interface Piece {
  text: string;
  marked: boolean;
}

/** The whole text, with the matches marked. */
export function mark(text: string, query: Marked): Piece[] {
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

/** The matches in order. They may overlap. */
export function matchesIn(text: string, { required, names, signs }: Marked): Range[] {
  const plain = isPlain(text);
  const folded = plain ? text.toLowerCase() : names.length > 0 ? foldInPlace(text) : '';
  const ranges = plain
    ? required.flatMap((phrase) => plainMatches(folded, phrase))
    : [...phrasesIn(text, required), ...phrasesIn(partedAtInvisibles(text) ?? '', required)];
  if (signs.length > 0) ranges.push(...soughtSignsIn(text, signs));
  for (const name of names) {
    for (let at = folded.indexOf(name); at >= 0; at = folded.indexOf(name, at + name.length))
      ranges.push([at, at + name.length]);
  }
  return ranges.sort(([a], [b]) => a - b);
}

export function* soughtSignsIn(text: string, signs: string[]): Generator<Range> {
  if (signs.length === 0) return;
  let looks = MAX_SIGNS;
  for (const { 0: sign, index } of signsIn(text)) {
    if (looks-- === 0) return;
    if (termsFinding(sign).some((term) => signs.includes(term))) yield [index, index + sign.length];
  }
}

function phrasesIn(text: string, phrases: Phrase[]): Range[] {
  const ranges: Range[] = [];
  // A tatweel alone is no word.
  const words = wordRanges(text).filter(
    ([start, end]) => text.charCodeAt(start) < 0x80 || wordOf(text.slice(start, end)).folded !== '',
  );
  // The first letter rules out most words cheaply, before any is stemmed.
  const isTerm = (range: Range | undefined, term: string, prefix: boolean): boolean => {
    if (!range) return false;
    const initial = text.charCodeAt(range[0]);
    if (initial < 0x80 && (initial | 0x20) !== term.charCodeAt(0)) return false;
    const { folded, stem } = wordOf(text.slice(...range));
    return prefix ? folded.startsWith(term) : stem === term;
  };
  for (const { terms, prefix } of phrases) {
    words.forEach(([start], i) => {
      if (terms.every((term, k) => isTerm(words[i + k], term, prefix && k === terms.length - 1))) {
        ranges.push([start, words[i + terms.length - 1]?.[1] ?? start]);
      }
    });
  }
  return ranges;
}
