// Showing and settling the clashes of a merge.
import { budgetFor } from './matching.js';
import type { Clash, Merge } from './merge.js';
import { markWords, type Piece } from './words.js';

export const CHOICES = ['theirs', 'mine', 'both'] as const;
export type Choice = (typeof CHOICES)[number];

/** Applies one choice to each of the first clashes. The others stay open. "Both" puts theirs first. */
export function applyChoices({ text, clashes }: Merge, choices: Choice[]): Merge {
  const lines = text === '' ? [] : text.split('\n');
  const parts: string[][] = [];
  const open: Clash[] = [];
  let [done, growth] = [0, 0];
  for (const [i, clash] of clashes.entries()) {
    const choice = choices[i];
    if (!choice) open.push({ ...clash, line: clash.line + growth });
    if (!choice || choice === 'mine') continue;
    const start = clash.atEnd ? lines.length : Math.max(done, clash.line - 1);
    const theirs = linesOf(clash, 'theirs');
    const dropped = choice === 'theirs' ? linesOf(clash, 'mine').length : 0;
    parts.push(lines.slice(done, start), theirs);
    done = start + dropped;
    growth += theirs.length - dropped;
  }
  return { text: [...parts, lines.slice(done)].flat().join('\n'), clashes: open };
}

function linesOf(clash: Clash, side: 'mine' | 'theirs'): string[] {
  return clash[side] === '' && clash.blank !== side ? [] : clash[side].split('\n');
}

/** Marks the differing words in each pair of texts. They come as one flat list, by which a job is sized. */
export function markPairs(...texts: string[]): [Piece[], Piece[]][] {
  return Array.from({ length: texts.length / 2 }, (_, i) => {
    const [one, other] = [texts[2 * i]!, texts[2 * i + 1]!];
    return markWords(one, other, budgetFor(one, other));
  });
}
