import type { Budget } from './budget.js';
import type { Change } from './changes.js';
import { likeness, sampleWords } from './words.js';

/** The places of the two lines that share a row. */
export type Pair = readonly [before: number | undefined, after: number | undefined];

const WINDOW = 32;
const LEAST_LIKENESS = 0.4;

/**
 * Sets the removed lines of a change beside its added lines, each beside the one that it most resembles.
 * Works through one window of lines at a time, as the rows are asked for.
 */
export function* pairLines(
  change: Change,
  before: string[],
  after: string[],
  budget: Budget,
): Generator<Pair> {
  let { start: i, newStart: j } = change;
  const { end, newEnd } = change;

  while (i < end && j < newEnd && end - i + newEnd - j > 2 && budget.steps > 0) {
    // A few lines can be held against many for the same cost.
    const height = Math.min(end - i, Math.max(WINDOW, Math.floor(WINDOW ** 2 / (newEnd - j))));
    const width = Math.min(newEnd - j, Math.max(WINDOW, Math.floor(WINDOW ** 2 / (end - i))));
    const [top, left] = [i, j];
    const pairs = findSimilar(before.slice(i, i + height), after.slice(j, j + width), budget);
    if (pairs.length === 0) pairs.push([Math.min(height, width) - 1, Math.min(height, width) - 1]);

    for (const [down, across] of pairs) {
      yield* sideBySide(i, top + down, j, left + across);
      yield [top + down, left + across];
      [i, j] = [top + down + 1, left + across + 1];
    }
    if (top + height === end && left + width === newEnd) break;
  }
  yield* sideBySide(i, end, j, newEnd);
}

function* sideBySide(i: number, end: number, j: number, newEnd: number): Generator<Pair> {
  for (; i < end || j < newEnd; i++, j++) yield [i < end ? i : undefined, j < newEnd ? j : undefined];
}

/** The pairs, none crossing another, whose likeness adds up to the most. */
function findSimilar(removed: string[], added: string[], budget: Budget): [number, number][] {
  const [left, right] = [removed.map(sampleWords), added.map(sampleWords)];
  const stride = right.length + 1;
  const best = new Float64Array((left.length + 1) * stride);
  const bestFrom = (i: number, j: number): number => best[i * stride + j]!;
  const paired = new Uint8Array(best.length);

  for (let i = left.length - 1; i >= 0; i--) {
    for (let j = right.length - 1; j >= 0; j--) {
      budget.steps -= 1 + Math.min(left[i]!.size, right[j]!.size) / 4;
      const score = likeness(left[i]!, right[j]!);
      const withPair = score >= LEAST_LIKENESS ? score + bestFrom(i + 1, j + 1) : -1;
      const without = Math.max(bestFrom(i + 1, j), bestFrom(i, j + 1));
      best[i * stride + j] = Math.max(withPair, without);
      if (withPair >= without) paired[i * stride + j] = 1;
    }
  }
  for (const words of [...left, ...right]) budget.steps -= 2 * words.size;

  const pairs: [number, number][] = [];
  for (let i = 0, j = 0; i < left.length && j < right.length;) {
    if (paired[i * stride + j]) pairs.push([i++, j++]);
    else if (bestFrom(i + 1, j) >= bestFrom(i, j + 1)) i++;
    else j++;
  }
  return pairs;
}
