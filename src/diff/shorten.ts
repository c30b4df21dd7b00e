import { splitsPair } from '../text.js';
import type { Piece } from './words.js';

const ELLIPSIS = '…';

export function lengthOf(pieces: Piece[]): number {
  return pieces.reduce((length, { text }) => length + text.length, 0);
}

/** Brings each unchanged piece down to `most` characters, keeping those next to a change. */
export function shortenUnchanged(pieces: Piece[], most: number): Piece[] {
  return pieces.map(({ text, changed }, index) => {
    if (changed || text.length <= most) return { text, changed };
    const kept = most - ELLIPSIS.length;
    const [isFirst, isLast] = [index === 0, index === pieces.length - 1];
    const atStart = isLast ? kept : isFirst ? 0 : Math.floor(kept / 2);
    return { text: firstOf(text, atStart) + ELLIPSIS + lastOf(text, kept - atStart), changed };
  });
}

/** The first `most` characters of a line, the last of them an ellipsis if there were more. */
export function cutAfter(pieces: Piece[], most: number): Piece[] {
  if (lengthOf(pieces) <= most) return pieces;
  const kept: Piece[] = [];
  let room = most - ELLIPSIS.length;
  for (const { text, changed } of pieces) {
    if (text.length > room) return [...kept, { text: firstOf(text, room) + ELLIPSIS, changed }];
    kept.push({ text, changed });
    room -= text.length;
  }
  return kept;
}

/** Marks everything from the first change to the last as one, which leaves at most three pieces. */
export function joinChanges(pieces: Piece[]): Piece[] {
  const first = pieces.findIndex(({ changed }) => changed);
  const last = pieces.findLastIndex(({ changed }) => changed);
  if (first === last) return pieces;
  const text = pieces
    .slice(first, last + 1)
    .map((piece) => piece.text)
    .join('');
  return [...pieces.slice(0, first), { text, changed: true }, ...pieces.slice(last + 1)];
}

function firstOf(text: string, length: number): string {
  return text.slice(0, splitsPair(text, length) ? length - 1 : Math.max(0, length));
}

function lastOf(text: string, length: number): string {
  const start = text.length - length;
  return text.slice(splitsPair(text, start) ? start + 1 : start);
}
