import { diffArrays } from 'diff';

/** The steps that a search may still take. Counted and not timed, so that equal input gives equal results. */
export interface Budget {
  steps: number;
}

/** What it costs to start any search, however small. */
export const SETUP_STEPS = 40;

const BASE_STEPS = 20_000;
const MAX_STEPS = 800_000;
const STEPS_PER_CHARACTER = 3;

export function budgetFor(before: string, after: string): Budget {
  return { steps: Math.min(MAX_STEPS, BASE_STEPS + STEPS_PER_CHARACTER * (before.length + after.length)) };
}

/** Reading an item costs a fraction of what a step of Myers' search does. */
const ITEMS_PER_STEP = 4;
const MAX_EDITS = 600;

/** Pairs of places, one on each side and both rising. */
interface Matches {
  left: number[];
  right: number[];
}

type Range = readonly [start: number, end: number, newStart: number, newEnd: number];
type Counts = readonly [before: number[], after: number[]];

/**
 * For each value of `before`, the place in `after` of the equal value that it is matched with, or -1. Values
 * are below `valueCount`. Matches never cross. They are as many as can be when the budget allows; failing
 * that, unique values are matched, and the stretches between those are searched one by one.
 */
export function matchValues(before: number[], after: number[], valueCount: number, budget: Budget): number[] {
  const partners = new Array<number>(before.length).fill(-1);
  const counts: Counts = [new Array<number>(valueCount).fill(0), new Array<number>(valueCount).fill(0)];
  const pending: Range[] = [[0, before.length, 0, after.length]];

  for (const [start, end, newStart, newEnd] of pending) {
    if (budget.steps <= 0) break;
    budget.steps -= SETUP_STEPS + (end - start + newEnd - newStart) / ITEMS_PER_STEP;
    for (let i = start; i < end; i++) counts[0][before[i]!]!++;
    for (let j = newStart; j < newEnd; j++) counts[1][after[j]!]!++;

    // A value that the other side lacks cannot match. Dropping those makes unrelated texts cheap.
    const leftPlaces = indexesWhere(start, end, (i) => counts[1][before[i]!]! > 0);
    const rightPlaces = indexesWhere(newStart, newEnd, (j) => counts[0][after[j]!]! > 0);
    const [left, right] = [leftPlaces.map((i) => before[i]!), rightPlaces.map((j) => after[j]!)];
    const most = findMostMatches(left, right, budget);
    const matches = most ?? findAnchors(left, right, counts);
    matches.left.forEach((i, k) => (partners[leftPlaces[i]!] = rightPlaces[matches.right[k]!]!));
    if (!most && matches.left.length > 0) addGaps(pending, [start, end, newStart, newEnd], partners);

    for (let i = start; i < end; i++) counts[0][before[i]!] = 0;
    for (let j = newStart; j < newEnd; j++) counts[1][after[j]!] = 0;
  }
  return partners;
}

/** Myers' search, or undefined if it needs more than half of the budget. */
function findMostMatches(left: number[], right: number[], budget: Budget): Matches | undefined {
  const matches: Matches = { left: [], right: [] };
  if (left.length === 0) return matches;
  const allowance = Math.max(0, budget.steps / 2);
  // A search for n edits tries n²/2 paths.
  const maxEditLength = Math.min(MAX_EDITS, Math.floor(Math.sqrt(allowance)));
  if (Math.abs(left.length - right.length) > maxEditLength) return undefined;

  // The edit length alone is no bound: among many equal values, every path runs the whole length.
  let spent = 0;
  const comparator = (a: number, b: number): boolean => {
    spent += a === b ? 1 / ITEMS_PER_STEP : 1;
    return a === b && spent <= allowance;
  };
  const parts = diffArrays(left, right, { maxEditLength, comparator });
  budget.steps -= spent;
  if (!parts || spent > allowance) return undefined;

  let [i, j] = [0, 0];
  for (const { added, removed, count } of parts) {
    for (let k = 0; k < count && !added && !removed; k++) {
      matches.left.push(i + k);
      matches.right.push(j + k);
    }
    if (!added) i += count;
    if (!removed) j += count;
  }
  return matches;
}

/** Patience diff: of the values that each side has once, the most that are in the same order in both. */
function findAnchors(left: number[], right: number[], counts: Counts): Matches {
  const uniquePlaces = new Map<number, number>();
  right.forEach((value, j) => {
    if (counts[0][value] === 1 && counts[1][value] === 1) uniquePlaces.set(value, j);
  });

  interface Chain {
    i: number;
    j: number;
    previous: Chain | undefined;
  }
  const bestByLength: Chain[] = [];
  left.forEach((value, i) => {
    const j = uniquePlaces.get(value);
    if (j === undefined) return;
    let low = 0;
    for (let high = bestByLength.length; low < high;) {
      const middle = (low + high) >> 1;
      if (bestByLength[middle]!.j < j) low = middle + 1;
      else high = middle;
    }
    bestByLength[low] = { i, j, previous: low > 0 ? bestByLength[low - 1] : undefined };
  });

  const anchors: Chain[] = [];
  for (let chain = bestByLength.at(-1); chain; chain = chain.previous) anchors.push(chain);
  anchors.reverse();
  return { left: anchors.map(({ i }) => i), right: anchors.map(({ j }) => j) };
}

/** Adds the parts of a stretch that lie between its matches and have something on both sides. */
function addGaps(pending: Range[], [start, end, newStart, newEnd]: Range, partners: number[]): void {
  for (let i = start; i <= end; i++) {
    const j = i < end ? partners[i]! : newEnd;
    if (j < 0) continue;
    // One item against one is for the caller to compare, at no cost to the budget.
    if ((i - start) * (j - newStart) > 1) pending.push([start, i, newStart, j]);
    start = i + 1;
    newStart = j + 1;
  }
}

export function indexesWhere(start: number, end: number, holds: (place: number) => boolean): number[] {
  const places: number[] = [];
  for (let place = start; place < end; place++) if (holds(place)) places.push(place);
  return places;
}
