import { type Budget, SETUP_STEPS } from './matching.js';
import { wordsOf } from './words.js';

const WINDOW = 32;
const MAX_EMPTY_WINDOWS = 4;
const MIN_SIMILARITY = 0.4;
const SAMPLE_LENGTH = 1000;

/**
 * Pairs the index of each reworded line with that of the added line that it became.
 * Works lazily, through one window of lines at a time.
 */
export function* pairSimilar(
  removed: string[],
  added: string[],
  budget: Budget,
): Generator<[number, number]> {
  let [i, j, misses] = [0, 0, 0];
  while (i < removed.length && j < added.length && misses < MAX_EMPTY_WINDOWS && budget.steps > 0) {
    // When one side is short, the window on the other grows at the same cost.
    const height = Math.max(WINDOW, Math.floor(WINDOW ** 2 / (added.length - j)));
    const width = Math.max(WINDOW, Math.floor(WINDOW ** 2 / (removed.length - i)));
    const pairs = findSimilar(removed.slice(i, i + height), added.slice(j, j + width), budget);
    for (const [down, across] of pairs) yield [i + down, j + across];
    if (i + height >= removed.length && j + width >= added.length) return;

    const [down, across] = pairs.at(-1) ?? [WINDOW - 1, WINDOW - 1];
    misses = pairs.length > 0 ? 0 : misses + 1;
    i += down + 1;
    j += across + 1;
  }
}

/** The pairs, none crossing another, whose similarity adds up to the most. */
function findSimilar(removed: string[], added: string[], budget: Budget): [number, number][] {
  const [left, right] = [removed.map(sampleWords), added.map(sampleWords)];
  const stride = right.length + 1;
  const best = new Array<number>((left.length + 1) * stride).fill(0);
  const bestFrom = (i: number, j: number): number => best[i * stride + j]!;
  const paired = new Array<boolean>(best.length).fill(false);

  for (let i = left.length - 1; i >= 0; i--) {
    for (let j = right.length - 1; j >= 0; j--) {
      budget.steps -= 1 + Math.min(left[i]!.size, right[j]!.size) / 4;
      const score = similarity(left[i]!, right[j]!);
      const withPair = score >= MIN_SIMILARITY ? score + bestFrom(i + 1, j + 1) : -1;
      const without = Math.max(bestFrom(i + 1, j), bestFrom(i, j + 1));
      best[i * stride + j] = Math.max(withPair, without);
      paired[i * stride + j] = withPair >= without;
    }
  }
  budget.steps -= SETUP_STEPS;
  for (const words of [...left, ...right]) budget.steps -= 4 + words.size;

  const pairs: [number, number][] = [];
  for (let i = 0, j = 0; i < left.length && j < right.length;) {
    if (paired[i * stride + j]) pairs.push([i++, j++]);
    else if (bestFrom(i + 1, j) >= bestFrom(i, j + 1)) i++;
    else j++;
  }
  return pairs;
}

function sampleWords(line: string): Set<string> {
  return new Set(wordsOf(line.slice(0, SAMPLE_LENGTH)));
}

/** Dice's coefficient: from 0, for no word in common, to 1. */
function similarity(a: Set<string>, b: Set<string>): number {
  if (a.size > b.size) return similarity(b, a);
  let shared = 0;
  for (const word of a) if (b.has(word)) shared++;
  return shared === 0 ? 0 : (2 * shared) / (a.size + b.size);
}
