import { type Change, findChanges } from './changes.js';
import { type Budget, budgetFor, indexesWhere } from './matching.js';
import { pairSimilar } from './pairing.js';

export interface Text {
  source: string;
  lines: string[];
}

export function toText(source: string): Text {
  return { source, lines: source === '' ? [] : source.split('\n') };
}

export function isBlank(line: string): boolean {
  return line.trim() === '';
}

/**
 * The changes from one text to another, in order, worked out as they are asked for. A reworded line is a
 * change of its own, apart from the lines inserted or deleted beside it.
 *
 * Every other line of an article is blank, and a plain search for the most equal lines would give up a
 * paragraph to match two of those. So equal lines are matched first, then similar ones, and blank ones last.
 */
export function* findLineChanges(before: Text, after: Text): Generator<Change, void> {
  const budget = budgetFor(before.source, after.source);
  const pairingBudget = budgetFor(before.source, after.source);
  for (const change of findChanges(before.lines, after.lines, budget, { isFiller: isBlank })) {
    for (const part of cutAtSimilarLines(change, before.lines, after.lines, pairingBudget)) {
      yield* findChanges(before.lines, after.lines, budget, { within: part });
    }
  }
}

/** Each pair of similar lines, and the stretches around the pairs, which may be empty. */
function* cutAtSimilarLines(
  change: Change,
  before: string[],
  after: string[],
  budget: Budget,
): Generator<Change, void> {
  let { start, newStart } = change;
  if ((change.end - start) * (change.newEnd - newStart) > 1 && budget.steps > 0) {
    const removed = indexesWhere(start, change.end, (i) => !isBlank(before[i]!));
    const added = indexesWhere(newStart, change.newEnd, (j) => !isBlank(after[j]!));
    const pairs = pairSimilar(
      removed.map((i) => before[i]!),
      added.map((j) => after[j]!),
      budget,
    );
    for (const [down, across] of pairs) {
      const [i, j] = [removed[down]!, added[across]!];
      yield { start, end: i, newStart, newEnd: j };
      yield { start: i, end: i + 1, newStart: j, newEnd: j + 1 };
      [start, newStart] = [i + 1, j + 1];
    }
  }
  yield { ...change, start, newStart };
}
