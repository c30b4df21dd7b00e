import type { Change } from './changes.js';
import { findLineChanges, isBlank, type Text } from './lines.js';

export type Side = 'mine' | 'theirs';

/** One side put `lines` in the place of the base's lines from `start` up to `end`. */
export interface Edit {
  side: Side;
  start: number;
  end: number;
  lines: string[];
}

/** A stretch of the base, with edits that have to be merged together. */
export interface Region {
  start: number;
  end: number;
  edits: Edit[];
}

/** Edits with no more blank lines than this between them count as neighbours. */
const MAX_GAP = 2;

export function findEdits(side: Side, base: Text, edited: Text): Edit[] {
  const changes = slideDown([...findLineChanges(base, edited)], base.lines, edited.lines);
  return changes.map(({ start, end, newStart, newEnd }) => ({
    side,
    start,
    end,
    lines: edited.lines.slice(newStart, newEnd),
  }));
}

/**
 * Moves each insertion or deletion as far down as it can go, so that the same edit looks the same on
 * both sides: a paragraph can take the blank line before it or after it. Changes of one kind that meet join.
 */
function slideDown(changes: Change[], before: string[], after: string[]): Change[] {
  const slid: Change[] = [];
  changes.forEach((change, index) => {
    const last = slid.at(-1);
    const joins = last?.end === change.start && kindOf(last) === kindOf(change);
    const { start, newStart } = joins ? slid.pop()! : change;
    const { end, newEnd } = change;

    const room = (changes[index + 1]?.start ?? before.length) - end;
    let by = 0;
    if (start === end) while (by < room && after[newStart + by] === after[newEnd + by]) by++;
    if (newStart === newEnd) while (by < room && before[start + by] === before[end + by]) by++;
    slid.push({ start: start + by, end: end + by, newStart: newStart + by, newEnd: newEnd + by });
  });
  return slid;
}

function kindOf({ start, end, newStart, newEnd }: Change): 'insertion' | 'deletion' | 'replacement' {
  if (start === end) return 'insertion';
  return newStart === newEnd ? 'deletion' : 'replacement';
}

/** Gathers the edits that touch the same lines, insert at the same place, or may be one and the same. */
export function findRegions(edits: Edit[], base: string[]): Region[] {
  const regions: Region[] = [];
  let latest: Partial<Record<Side, Edit>> = {};

  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const region = regions.at(-1);
    const other = latest[edit.side === 'mine' ? 'theirs' : 'mine'];
    const insertsWithOther = other?.start === edit.end;
    if (region && (edit.start < region.end || insertsWithOther || (other && mayRepeat(other, edit, base)))) {
      region.edits.push(edit);
      region.end = Math.max(region.end, edit.end);
    } else {
      regions.push({ start: edit.start, end: edit.end, edits: [edit] });
      latest = {};
    }
    latest[edit.side] = edit;
  }
  return regions;
}

/** Whether neighbouring edits may be adding the same lines, which would then stand there twice. */
function mayRepeat(upper: Edit, lower: Edit, base: string[]): boolean {
  const grows = ({ start, end, lines }: Edit): boolean => lines.length > end - start;
  if (lower.start - upper.end > MAX_GAP || !(grows(upper) || grows(lower))) return false;
  if (!base.slice(upper.end, lower.start).every(isBlank)) return false;

  const nonBlank = ({ lines }: Edit): string[] => lines.filter((line) => !isBlank(line));
  const [above, below] = [nonBlank(upper), nonBlank(lower)];
  const length = Math.min(above.length, below.length);
  return length > 0 && above.slice(-length).every((line, i) => line === below[i]);
}
