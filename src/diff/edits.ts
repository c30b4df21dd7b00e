import type { Budget } from './budget.js';
import { findChanges } from './changes.js';
import { likeness, sampleWords } from './words.js';

export type Side = 'mine' | 'theirs';

/** One side put `lines` in the place of the base's lines from `start` up to `end`. */
export interface Edit {
  side: Side;
  start: number;
  end: number;
  lines: string[];
}

/** A stretch of the base, with edits that have to be settled together. */
export interface Region {
  start: number;
  end: number;
  edits: Edit[];
}

const SAME_LINE_LIKENESS = 0.5;

export function findEdits(side: Side, base: string[], edited: string[], budget: Budget): Edit[] {
  return findChanges(base, edited, budget).map(({ start, end, newStart, newEnd }) => ({
    side,
    start,
    end,
    lines: edited.slice(newStart, newEnd),
  }));
}

/** Gathers the edits that touch the same lines, or that add lines at the same place. */
export function findRegions(edits: Edit[], base: string[]): Region[] {
  const regions: Region[] = [];
  const latest: Partial<Record<Side, Edit>> = {};

  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const region = regions.at(-1);
    const other = latest[edit.side === 'mine' ? 'theirs' : 'mine'];
    if (region && (edit.start < region.end || (other && meetAtBorder(other, edit, base)))) {
      region.edits.push(edit);
      region.end = Math.max(region.end, edit.end);
    } else {
      regions.push({ start: edit.start, end: edit.end, edits: [edit] });
    }
    latest[edit.side] = edit;
  }
  return regions;
}

/** Whether both edits may be adding lines where the one ends and the other starts, in no certain order. */
function meetAtBorder(upper: Edit, lower: Edit, base: string[]): boolean {
  if (upper.end !== lower.start) return false;
  const [upperLine, lowerLine] = [upper.lines.at(-1), lower.lines[0]];
  if (upperLine === undefined || lowerLine === undefined) return false;

  const upperAdds = mayAdd(upper, upperLine, base[upper.end - 1]);
  const lowerAdds = mayAdd(lower, lowerLine, base[lower.start]);
  return upperLine === lowerLine ? upperAdds || lowerAdds : upperAdds && lowerAdds;
}

/** Whether an edit's outermost line may be a new one, and not the base's line reworded. */
function mayAdd({ start, end, lines }: Edit, line: string, baseLine = ''): boolean {
  if (start === end) return true;
  return (
    lines.length > end - start && likeness(sampleWords(line), sampleWords(baseLine)) < SAME_LINE_LIKENESS
  );
}
