import { findLineChanges, type Text, toText } from './lines.js';
import { type Budget, budgetFor } from './matching.js';
import { cutAfter, joinChanges, lengthOf, shortenUnchanged } from './shorten.js';
import { markWords, type Piece, allChanged } from './words.js';

export interface Comparison {
  hunks: Row[][];
  /** Whether a change, or part of one, was left out to stay within the limits. */
  cutShort: boolean;
}

export interface Row {
  changed: boolean;
  before?: Line;
  after?: Line;
}

export interface Line {
  number: number;
  pieces: Piece[];
}

const CONTEXT = 3;
const MAX_ROWS = 5000;
/** The pieces that all rows share, beyond the three a side that any row may have. */
const SPARE_PIECES = 20_000;
const PLAIN_ROW_PIECES = 6;
/** No unchanged stretch gets more than this share of the characters, so context cannot crowd a change out. */
const UNCHANGED_SHARE = 1 / 20;

/** Sets two texts side by side. `maxCharacters` counts both sides. */
export function compareTexts(
  before: string,
  after: string,
  limits: { maxRows?: number; maxCharacters?: number } = {},
): Comparison {
  const { maxRows = MAX_ROWS, maxCharacters = Infinity } = limits;
  const texts = [toText(before), toText(after)] as const;
  const wordBudget = budgetFor(before, after);

  const allFits = before.length + after.length <= maxCharacters;
  const longestUnchanged = allFits ? Infinity : Math.max(1, Math.floor(maxCharacters * UNCHANGED_SHARE));
  const context = Math.min(CONTEXT, Math.max(0, maxRows - 1));
  const left = { rows: maxRows, characters: maxCharacters, pieces: SPARE_PIECES };
  const hunks: Row[][] = [];
  let cutShort = false;

  for (const { pair, changed, startsHunk, changesLeft } of planRows(...texts, context)) {
    cutShort = changesLeft;
    if (left.rows <= 0 || (left.characters < 2 && !allFits)) break;

    let sides = splitRow(pair, changed, ...texts, wordBudget);
    const extraPieces = sides[0].length + sides[1].length - PLAIN_ROW_PIECES;
    if (extraPieces > left.pieces) sides = [joinChanges(sides[0]), joinChanges(sides[1])];
    else left.pieces -= Math.max(0, extraPieces);
    sides = [shortenUnchanged(sides[0], longestUnchanged), shortenUnchanged(sides[1], longestUnchanged)];

    const length = lengthOf(sides[0]) + lengthOf(sides[1]);
    if (startsHunk) hunks.push([]);
    hunks.at(-1)!.push(toRow(pair, changed, length > left.characters ? fit(sides, left.characters) : sides));
    if (length > left.characters) break;
    left.rows--;
    left.characters -= length;
    cutShort = false;
  }
  return { hunks: hunks.filter((rows) => rows.some((row) => row.changed)), cutShort };
}

/** The indexes of the two lines that share a row. */
type Pair = readonly [before: number | undefined, after: number | undefined];
type Sides = [before: Piece[], after: Piece[]];

interface PlannedRow {
  pair: Pair;
  changed: boolean;
  startsHunk: boolean;
  /** Whether this row or a later one is changed. */
  changesLeft: boolean;
}

function* planRows(before: Text, after: Text, context: number): Generator<PlannedRow> {
  const changes = findLineChanges(before, after);
  let shownUpTo = -1;
  let startsHunk = true;
  const place = (pair: Pair, changed: boolean, changesLeft: boolean): PlannedRow => {
    const placed = { pair, changed, startsHunk, changesLeft };
    startsHunk = false;
    return placed;
  };

  for (let next = changes.next(); !next.done;) {
    const { start, end, newStart, newEnd } = next.value;
    const first = Math.max(0, shownUpTo, start - context);
    startsHunk = first > shownUpTo;
    for (let i = first; i < start; i++) yield place([i, i - start + newStart], false, true);
    for (let i = start, j = newStart; i < end || j < newEnd; i++, j++) {
      // Past the budget, a change can hold lines that are in fact the same.
      const isSame = i < end && j < newEnd && before.lines[i] === after.lines[j];
      yield place([i < end ? i : undefined, j < newEnd ? j : undefined], !isSame, true);
    }
    next = changes.next();
    shownUpTo = Math.min(end + context, next.done ? before.lines.length : next.value.start);
    for (let i = end; i < shownUpTo; i++) yield place([i, i - end + newEnd], false, !next.done);
  }
}

function splitRow([i, j]: Pair, changed: boolean, before: Text, after: Text, budget: Budget): Sides {
  if (i === undefined) return [[], allChanged(after.lines[j!]!)];
  const text = before.lines[i]!;
  if (j === undefined) return [allChanged(text), []];
  if (changed) return markWords(text, after.lines[j]!, budget);
  return [[{ text, changed: false }], [{ text, changed: false }]];
}

/** Cuts a row to `room`. Each side gets half, and what the other leaves of its half. */
function fit([before, after]: Sides, room: number): Sides {
  const kept = cutAfter(before, Math.max(Math.floor(room / 2), room - lengthOf(after)));
  return [kept, cutAfter(after, room - lengthOf(kept))];
}

function toRow([i, j]: Pair, changed: boolean, [before, after]: Sides): Row {
  return {
    changed,
    ...(i !== undefined && { before: { number: i + 1, pieces: before } }),
    ...(j !== undefined && { after: { number: j + 1, pieces: after } }),
  };
}
