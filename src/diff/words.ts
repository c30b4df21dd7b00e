import { findChanges } from './changes.js';
import type { Budget } from './matching.js';

export interface Piece {
  text: string;
  changed: boolean;
}

const UNSPACED = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]`;
/** A word, or one sign with its accents. In scripts that are written without spaces, a character is a word. */
const WORD = new RegExp(
  String.raw`(?:(?!${UNSPACED})[\p{L}\p{N}][\p{M}]*){1,200}|\S(?:[\p{M}\p{Emoji_Modifier}]|\u200d\S){0,20}`,
  'gu',
);
/** The share of the shorter line below which common words count as chance. */
const MIN_SHARE = 0.25;

/** Both versions of a line, cut into changed and unchanged pieces. */
export function markWords(before: string, after: string, budget: Budget): [Piece[], Piece[]] {
  // A line is often a whole paragraph. Only the part between its first and last change is worth cutting up.
  const [head, tail] = commonEnds(before, after);
  const left = cutIntoWords(before, head, before.length - tail, budget);
  const right = cutIntoWords(after, head, after.length - tail, budget);

  const marks: [Marks, Marks] = [[], []];
  const markGap = (start: number, end: number, newStart: number, newEnd: number): void => {
    let [from, to] = [left.endOf(start - 1), left.startOf(end)];
    let [newFrom, newTo] = [right.endOf(newStart - 1), right.startOf(newEnd)];
    const isSharedSpace = (i: number, j: number): boolean =>
      from < to && newFrom < newTo && before[i] === after[j] && /\s/.test(before[i]!);
    for (; isSharedSpace(from, newFrom); from++) newFrom++;
    for (; isSharedSpace(to - 1, newTo - 1); to--) newTo--;
    if (from < to) marks[0].push([from, to]);
    if (newFrom < newTo) marks[1].push([newFrom, newTo]);
  };

  // Spaces take no part in the search, where they would outvote the words. They are compared here.
  const changes = findChanges(left.words, right.words, budget);
  let [i, j, next] = [0, 0, 0];
  while (i <= left.words.length) {
    const change = changes[next]?.start === i ? changes[next++] : undefined;
    markGap(i, change?.end ?? i, j, change?.newEnd ?? j);
    i = (change?.end ?? i) + 1;
    j = (change?.newEnd ?? j) + 1;
  }

  const shared = marks[0].reduce((length, [from, to]) => length - (to - from), before.length);
  if (shared < MIN_SHARE * Math.min(before.length, after.length))
    return [allChanged(before), allChanged(after)];
  return [toPieces(before, marks[0]), toPieces(after, marks[1])];
}

export function allChanged(text: string): Piece[] {
  return [{ text, changed: true }];
}

export function wordsOf(text: string): string[] {
  return text.match(WORD) ?? [];
}

type Marks = [from: number, to: number][];

/** The lengths of the longest common start and end that stop outside a word. */
function commonEnds(before: string, after: string): [head: number, tail: number] {
  const shorter = Math.min(before.length, after.length);
  const isBreak = (character: string): boolean =>
    /[\s\u3001\u3002\u3041-\u3096\u4e00-\u9fff]/.test(character);

  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  while (head > 0 && !isBreak(before[head - 1]!)) head--;

  let tail = 0;
  while (tail < shorter - head && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  while (tail > 0 && !isBreak(before[before.length - tail]!)) tail--;
  return [head, tail];
}

interface Words {
  words: string[];
  /** Where a word starts. The one after the last starts where the part ends. */
  startOf: (index: number) => number;
  /** Where a word ends. The one before the first ends where the part starts. */
  endOf: (index: number) => number;
}

/** Splits part of a line into words. Past the budget, the rest counts as one word. */
function cutIntoWords(line: string, from: number, to: number, budget: Budget): Words {
  const part = line.slice(from, to);
  const words: string[] = [];
  const starts: number[] = [];
  const mostWords = budget.steps / 4;

  WORD.lastIndex = 0;
  for (let match = WORD.exec(part); match; match = WORD.exec(part)) {
    starts.push(from + match.index);
    const isLast = words.length >= mostWords;
    words.push(isLast ? part.slice(match.index) : match[0]);
    if (isLast) break;
  }
  budget.steps -= words.length;
  return {
    words,
    startOf: (index) => starts[index] ?? to,
    endOf: (index) => (index < 0 ? from : starts[index]! + words[index]!.length),
  };
}

function toPieces(line: string, marks: Marks): Piece[] {
  const pieces: Piece[] = [];
  let done = 0;
  for (const [from, to] of marks) {
    if (from > done) pieces.push({ text: line.slice(done, from), changed: false });
    pieces.push({ text: line.slice(from, to), changed: true });
    done = to;
  }
  if (done < line.length || pieces.length === 0)
    pieces.push({ text: line.slice(done), changed: line === '' });
  return pieces;
}
