import { diffArrays } from 'diff';
import type { Budget } from './budget.js';

/** Reading an item costs a fraction of what a step of Myers' search does. */
const ITEMS_PER_STEP = 4;
/** What it costs to start on a stretch, however short. */
const STRETCH_STEPS = 4;
const MOST_EDITS = 600;

/** Items of one sequence, as their values and their places in it. */
interface Stretch {
  values: Int32Array;
  places: Int32Array;
}

/**
 * For each value of `before`, the place in `after` of the equal value that it is matched with, or -1. Values
 * are below `valueCount`. Matches never cross. They are as many as can be when the budget allows.
 */
export function matchValues(
  before: Int32Array,
  after: Int32Array,
  valueCount: number,
  budget: Budget,
): Int32Array {
  const partners = new Int32Array(before.length).fill(-1);
  const counts = [new Int32Array(valueCount), new Int32Array(valueCount)] as const;
  const pending: [Stretch, Stretch][] = [[whole(before), whole(after)]];

  for (const [wholeLeft, wholeRight] of pending) {
    if (budget.steps <= 0) break;
    budget.steps -= STRETCH_STEPS + (wholeLeft.values.length + wholeRight.values.length) / ITEMS_PER_STEP;

    for (const value of wholeLeft.values) counts[0][value]!++;
    for (const value of wholeRight.values) counts[1][value]!++;
    // What the other side lacks cannot match. Without it, unrelated texts cost next to nothing.
    const left = filter(wholeLeft, (value) => counts[1][value]! > 0);
    const right = filter(wholeRight, (value) => counts[0][value]! > 0);

    const best = findMostMatches(left.values, right.values, budget);
    const matches = best ?? findAnchors(left.values, right.values, counts);
    for (const [i, j] of matches) partners[left.places[i]!] = right.places[j]!;
    if (!best && matches.length > 0) for (const gap of gapsBetween(matches, left, right)) pending.push(gap);

    for (const value of wholeLeft.values) counts[0][value] = 0;
    for (const value of wholeRight.values) counts[1][value] = 0;
  }
  return partners;
}

type Match = readonly [left: number, right: number];

/** Myers' search, or undefined if it needs more than half of the budget. */
function findMostMatches(left: Int32Array, right: Int32Array, budget: Budget): Match[] | undefined {
  if (left.length === 0) return [];
  const allowance = Math.max(0, budget.steps / 2);
  // A search for n edits tries n²/2 paths.
  const maxEditLength = Math.min(MOST_EDITS, Math.floor(Math.sqrt(allowance)));
  if (Math.abs(left.length - right.length) > maxEditLength) return undefined;

  // The edit length alone is no bound: among many equal values, every path runs the whole length.
  let spent = 0;
  const comparator = (a: number, b: number): boolean => {
    spent += a === b ? 1 / ITEMS_PER_STEP : 1;
    return a === b && spent <= allowance;
  };
  const parts = diffArrays(Array.from(left), Array.from(right), { maxEditLength, comparator });
  budget.steps -= spent;
  if (!parts || spent > allowance) return undefined;

  const matches: Match[] = [];
  let [i, j] = [0, 0];
  for (const { added, removed, count } of parts) {
    if (!added && !removed) for (let k = 0; k < count; k++) matches.push([i + k, j + k]);
    if (!added) i += count;
    if (!removed) j += count;
  }
  return matches;
}

/** Patience diff: of the values that each side has once, the most that are in the same order in both. */
function findAnchors(
  left: Int32Array,
  right: Int32Array,
  counts: readonly [Int32Array, Int32Array],
): Match[] {
  const rightPlaces = new Map<number, number>();
  right.forEach((value, j) => {
    if (counts[0][value] === 1 && counts[1][value] === 1) rightPlaces.set(value, j);
  });

  interface Chain {
    match: Match;
    previous: Chain | undefined;
  }
  const bestByLength: Chain[] = [];
  left.forEach((value, i) => {
    const j = rightPlaces.get(value);
    if (j === undefined) return;
    let [low, high] = [0, bestByLength.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (bestByLength[middle]!.match[1] < j) low = middle + 1;
      else high = middle;
    }
    bestByLength[low] = { match: [i, j], previous: low > 0 ? bestByLength[low - 1] : undefined };
  });

  const anchors: Match[] = [];
  for (let chain = bestByLength.at(-1); chain; chain = chain.previous) anchors.push(chain.match);
  return anchors.reverse();
}

function* gapsBetween(anchors: Match[], left: Stretch, right: Stretch): Generator<[Stretch, Stretch]> {
  let [i, j] = [0, 0];
  for (const [nextI, nextJ] of [...anchors, [left.values.length, right.values.length] as const]) {
    if (nextI > i && nextJ > j) yield [slice(left, i, nextI), slice(right, j, nextJ)];
    [i, j] = [nextI + 1, nextJ + 1];
  }
}

function whole(values: Int32Array): Stretch {
  return { values, places: values.map((_, place) => place) };
}

function slice({ values, places }: Stretch, start: number, end: number): Stretch {
  return { values: values.subarray(start, end), places: places.subarray(start, end) };
}

function filter({ values, places }: Stretch, keep: (value: number) => boolean): Stretch {
  const kept = { values: new Int32Array(values.length), places: new Int32Array(values.length) };
  let length = 0;
  values.forEach((value, i) => {
    if (!keep(value)) return;
    kept.values[length] = value;
    kept.places[length++] = places[i]!;
  });
  return slice(kept, 0, length);
}
