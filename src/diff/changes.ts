import { type Budget, SETUP_STEPS, matchValues } from './matching.js';

/** Stand-in values, one for each side, for items that must not match. */
const ONLY_BEFORE = 0;
const ONLY_AFTER = 1;
/** What it costs to give an item its value. */
const STEPS_PER_ITEM = 0.5;

/** The items from `start` up to `end` became those from `newStart` up to `newEnd`. */
export interface Change {
  start: number;
  end: number;
  newStart: number;
  newEnd: number;
}

/**
 * The changes that turn one sequence into another, in order and with an unchanged item between any two.
 * Past the budget they are larger than they need be. A filler is matched only beside another match.
 */
export function findChanges(
  before: readonly string[],
  after: readonly string[],
  budget: Budget,
  options: { within?: Change; isFiller?: (item: string) => boolean } = {},
): Change[] {
  const { within = { start: 0, end: before.length, newStart: 0, newEnd: after.length }, isFiller } = options;
  const changes: Change[] = [];
  const add = (change: Change): void => {
    if (change.start < change.end || change.newStart < change.newEnd) changes.push(change);
  };

  const { start, end, newStart, newEnd } = trim(within, before, after);
  let [i, j] = [start, newStart];
  const setup = SETUP_STEPS + (end - start + newEnd - newStart) * STEPS_PER_ITEM;
  if ((end - start) * (newEnd - newStart) > 1 && budget.steps > setup) {
    budget.steps -= setup;
    const partners = matchItems(before.slice(start, end), after.slice(newStart, newEnd), budget, isFiller);
    partners.forEach((partner, place) => {
      if (partner < 0) return;
      add(trim({ start: i, end: start + place, newStart: j, newEnd: newStart + partner }, before, after));
      i = start + place + 1;
      j = newStart + partner + 1;
    });
  }
  add(trim({ start: i, end, newStart: j, newEnd }, before, after));
  return changes;
}

function trim(change: Change, before: readonly string[], after: readonly string[]): Change {
  let { start, end, newStart, newEnd } = change;
  for (; start < end && newStart < newEnd && before[start] === after[newStart]; start++) newStart++;
  for (; start < end && newStart < newEnd && before[end - 1] === after[newEnd - 1]; end--) newEnd--;
  return { start, end, newStart, newEnd };
}

function matchItems(
  before: string[],
  after: string[],
  budget: Budget,
  isFiller?: (item: string) => boolean,
): number[] {
  const values = new Map<string, number>();
  const left = before.map((item) => {
    if (isFiller?.(item)) return ONLY_BEFORE;
    let value = values.get(item);
    if (value === undefined) values.set(item, (value = values.size + 2));
    return value;
  });
  const right = after.map((item) => values.get(item) ?? ONLY_AFTER);
  const search = (): number[] => matchValues(left, right, values.size + 2, budget);
  if (left.length !== right.length) return search();

  // Among equal lines, a replaced one can as well be read as an insertion here and a deletion far away. When
  // leaving every line in its place matches as many, that is what the editor did.
  const inPlace = left.map((value, i) => (value === right[i] ? i : -1));
  if (right.every((value, i) => value === ONLY_AFTER || value === left[i])) return inPlace;
  const partners = search();
  const countMatches = (places: number[]): number => places.filter((place) => place >= 0).length;
  return countMatches(inPlace) === countMatches(partners) ? inPlace : partners;
}
