import type { Query } from './query.js';
import { fold, WORD, wordOf } from './words.js';

const LENGTH = 220;
const LEAD = 60;
/** How many places that merely start like a match are looked at before the text's start has to do. */
const MAX_CANDIDATES = 300;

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
  const words = [...text.matchAll(WORD)].map((match) => ({
    word: wordOf(match[0]),
    start: match.index,
    end: match.index + match[0].length,
  }));
  for (const { terms, prefix } of required) {
    words.forEach(({ word, start }, i) => {
      const found = prefix
        ? word.folded.startsWith(terms[0] ?? '')
        : terms.every((term, k) => words[i + k]?.word.stem === term);
      if (found) ranges.push([start, words[i + terms.length - 1]?.end ?? start]);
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
  for (const name of query.names) if (folded.includes(name)) return folded.indexOf(name);

  let candidates = MAX_CANDIDATES;
  for (const phrase of query.required) {
    const term = phrase.terms[0] ?? '';
    // A stem's last letter need not be in the word: "happi" is that of "happy".
    const hint = term.length > 2 && !phrase.prefix ? term.slice(0, -1) : term;
    for (let at = folded.indexOf(hint); at >= 0 && candidates > 0; at = folded.indexOf(hint, at + 1)) {
      if (/[a-z]{2}/.test(folded.slice(Math.max(at - 1, 0), at + 1))) continue;
      candidates--;
      const [match] = matchesIn(text.slice(at, at + 24 * phrase.terms.length + term.length), {
        required: [phrase],
        names: [],
      });
      if (match) return at + match[0];
    }
  }
  return 0;
}

const plainLetters = new Map<string, string>();

/** Folded as far as that leaves every character at its index. */
function foldInPlace(text: string): string {
  return text
    .replaceAll('İ', 'i')
    .toLowerCase()
    .replace(
      /[\u00e0-\u024f\u0390\u03ac-\u03b0\u03c2\u03ca-\u03ce\u0439\u0450-\u045e\u1e00-\u1fff\uff10-\uff9d]/g,
      (letter) => {
        if (!plainLetters.has(letter))
          plainLetters.set(letter, fold(letter).length === 1 ? fold(letter) : letter);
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
