import type { Budget } from './budget.js';
import { matchValues } from './matching.js';

/** The items from `start` up to `end` became those from `newStart` up to `newEnd`. */
export interface Change {
  start: number;
  end: number;
  newStart: number;
  newEnd: number;
}

export function splitLines(text: string): string[] {
  return text === '' ? [] : text.split('\n');
}

/**
 * The changes that turn one sequence into another, in order and with an unchanged item between any two.
 * Past the budget they are larger than they need be.
 */
export function findChanges(before: readonly string[], after: readonly string[], budget: Budget): Change[] {
  let start = 0;
  let [end, newEnd] = [before.length, after.length];
  while (start < end && start < newEnd && before[start] === after[start]) start++;
  while (start < end && start < newEnd && before[end - 1] === after[newEnd - 1]) {
    end--;
    newEnd--;
  }
  if (start === end && start === newEnd) return [];
  if (start === end || start === newEnd || budget.steps <= 0)
    return [{ start, end, newStart: start, newEnd }];

  const numbers = new Map<string, number>();
  const left = numberItems(before.slice(start, end), numbers);
  const right = numberItems(after.slice(start, newEnd), numbers);
  const partners = preferInPlace(matchValues(left, right, numbers.size, budget), left, right);

  const changes: Change[] = [];
  let [i, j] = [0, 0];
  for (let next = 0; next <= left.length; next++) {
    const partner = partners[next] ?? right.length;
    if (partner < 0) continue;
    if (next > i || partner > j) {
      changes.push({ start: start + i, end: start + next, newStart: start + j, newEnd: start + partner });
    }
    i = next + 1;
    j = partner + 1;
  }
  return slideDown(changes, before, after);
}

function numberItems(items: readonly string[], numbers: Map<string, number>): Int32Array {
  const values = new Int32Array(items.length);
  items.forEach((item, i) => {
    let number = numbers.get(item);
    if (number === undefined) numbers.set(item, (number = numbers.size));
    values[i] = number;
  });
  return values;
}

/**
 * Among equal lines, a replaced one can as well be read as an insertion here and a deletion far away. When
 * leaving every line in its place matches as many, that is what the editor did.
 */
function preferInPlace(partners: Int32Array, left: Int32Array, right: Int32Array): Int32Array {
  if (left.length !== right.length) return partners;
  const inPlace = left.map((value, i) => (value === right[i] ? i : -1));
  const count = (matches: Int32Array): number => matches.reduce((sum, j) => sum + (j < 0 ? 0 : 1), 0);
  return count(inPlace) >= count(partners) ? inPlace : partners;
}

/**
 * A paragraph can be inserted with the blank line before it or with the one after it. Always taking the
 * last such place makes the same edit look the same, whatever else has changed.
 */
function slideDown(changes: Change[], before: readonly string[], after: readonly string[]): Change[] {
  const slid: Change[] = [];
  changes.forEach((change, index) => {
    if (slid.at(-1)?.end === change.start) {
      const { start, newStart } = slid.pop()!;
      change = { ...change, start, newStart };
    }
    const { start, end, newStart, newEnd } = change;
    const room = (changes[index + 1]?.start ?? before.length) - end;
    let by = 0;
    if (start === end) while (by < room && after[newStart + by] === after[newEnd + by]) by++;
    if (newStart === newEnd) while (by < room && before[start + by] === before[end + by]) by++;
    slid.push({ start: start + by, end: end + by, newStart: newStart + by, newEnd: newEnd + by });
  });
  return slid;
}
