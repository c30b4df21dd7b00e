import { type Change, findChanges } from './changes.js';
import { type Edit, findEdits, findRegions, type Region, type Side } from './edits.js';
import { isBlank, toText } from './lines.js';
import { type Budget, budgetFor } from './matching.js';

export interface Merge {
  /** Everything that could be merged, with my version wherever the two clash. */
  text: string;
  clashes: Clash[];
}

/** `line` counts from 1 in the merged text. A side that has no lines there is ''. */
export interface Clash {
  line: number;
  mine: string;
  theirs: string;
  /** The side whose '' is one blank line, and not the lack of lines. */
  blank?: 'mine' | 'theirs';
  /** The place is after `line`, which is the last. */
  atEnd?: boolean;
}

/** Merges two edits of one text, line by line. */
export function mergeTexts(base: string, mine: string, theirs: string): Merge {
  if (theirs === base || theirs === mine) return { text: mine, clashes: [] };
  if (mine === base) return { text: theirs, clashes: [] };

  const original = toText(base);
  const baseLines = original.lines;
  const edits = [
    ...findEdits('mine', original, toText(mine)),
    ...findEdits('theirs', original, toText(theirs)),
  ];
  const budget = budgetFor(mine, theirs);
  const merged: string[] = [];
  const clashes: Merge['clashes'] = [];
  let done = 0;

  for (const region of findRegions(edits, baseLines)) {
    append(merged, baseLines.slice(done, region.start));
    const [myLines, theirLines] = mergeRegion(region, baseLines);
    for (const { start, end, newStart, newEnd } of findClashes(myLines, theirLines, budget)) {
      clashes.push({
        line: merged.length + start + 1,
        mine: myLines.slice(start, end).join('\n'),
        theirs: theirLines.slice(newStart, newEnd).join('\n'),
        ...(end - start === 1 && myLines[start] === '' && { blank: 'mine' }),
        ...(newEnd - newStart === 1 && theirLines[newStart] === '' && { blank: 'theirs' }),
      });
    }
    append(merged, myLines);
    done = region.end;
  }
  append(merged, baseLines.slice(done));

  // Lines that I deleted from the end have no place of their own in the text.
  for (const clash of clashes)
    if (clash.line > merged.length) Object.assign(clash, { line: Math.max(1, merged.length), atEnd: true });
  return { text: merged.join('\n'), clashes };
}

type Versions = [mine: string[], theirs: string[]];

/** Each side's version of a region, with the other's edits that do not clash. Equal if none clashes. */
function mergeRegion(region: Region, base: string[]): Versions {
  const only = region.edits.length === 1 ? region.edits[0] : findEditHoldingOther(region.edits);
  if (only) return [only.lines, only.lines];

  const versions: Versions = [applyEdits(region, 'mine', base), applyEdits(region, 'theirs', base)];
  if (agree(versions) || !region.edits.every(isLineByLine)) return versions;

  // Half of a deletion is no use to whoever settles the clash: it could run two paragraphs together.
  const lineByLine = mergeEachLine(region, base);
  return agree(lineByLine) || region.edits.every(({ lines }) => lines.length > 0) ? lineByLine : versions;
}

function agree([mine, theirs]: Versions): boolean {
  return mine.length === theirs.length && startsWith(mine, theirs);
}

/** Finds the edit that includes the other: both inserted the same lines, and one also changed a neighbour. */
function findEditHoldingOther(edits: Edit[]): Edit | undefined {
  const insertion = edits.find(({ start, end }) => start === end);
  const larger = edits.find(({ start, end }) => start < end);
  if (edits.length !== 2 || !insertion || !larger) return undefined;

  const surplus = larger.lines.length - insertion.lines.length;
  if (surplus < larger.end - larger.start) return undefined;
  const shared = insertion.start === larger.start ? larger.lines : larger.lines.slice(surplus);
  const touches = insertion.start === larger.start || insertion.start === larger.end;
  return touches && startsWith(shared, insertion.lines) ? larger : undefined;
}

function applyEdits(region: Region, side: Side, base: string[]): string[] {
  const lines: string[] = [];
  let done = region.start;
  for (const edit of region.edits) {
    if (edit.side !== side) continue;
    append(lines, base.slice(done, edit.start));
    append(lines, edit.lines);
    done = edit.end;
  }
  append(lines, base.slice(done, region.end));
  return lines;
}

/** Whether it is plain what became of each line: all were deleted, or each was replaced by one. */
function isLineByLine({ start, end, lines }: Edit): boolean {
  return lines.length === 0 || lines.length === end - start;
}

function mergeEachLine({ start, end, edits }: Region, base: string[]): Versions {
  const original = base.slice(start, end);
  const outcomes: Record<Side, (string | undefined)[]> = { mine: [...original], theirs: [...original] };
  for (const edit of edits) {
    for (let i = edit.start; i < edit.end; i++) outcomes[edit.side][i - start] = edit.lines[i - edit.start];
  }
  const version = (own: (string | undefined)[], other: (string | undefined)[]): string[] =>
    own.map((line, i) => (line === original[i] ? other[i] : line)).filter((line) => line !== undefined);
  return [version(outcomes.mine, outcomes.theirs), version(outcomes.theirs, outcomes.mine)];
}

/** Where two versions differ. A blank line that they happen to share does not make two clashes of one. */
function findClashes(mine: string[], theirs: string[], budget: Budget): Change[] {
  const clashes: Change[] = [];
  for (const change of mine === theirs ? [] : findChanges(mine, theirs, budget, { isFiller: isBlank })) {
    const last = clashes.at(-1);
    if (last && mine.slice(last.end, change.start).every(isBlank)) {
      last.end = change.end;
      last.newEnd = change.newEnd;
    } else {
      clashes.push(change);
    }
  }
  return clashes;
}

function startsWith(lines: string[], first: string[]): boolean {
  return first.every((line, i) => line === lines[i]);
}

/** Appends in a loop, since `push(...lines)` overflows the stack on a long text. */
function append(target: string[], lines: string[]): void {
  for (const line of lines) target.push(line);
}
