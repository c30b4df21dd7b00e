import { fold } from './fold.js';
import { isUnspaced, partedAtInvisibles, signsIn, wordRanges } from './words.js';

const MAX_TAILS = 8;
const MAX_LENGTH = 100;

export type Spelling = [kind: 'whole' | 'tail' | 'reversed', spelling: string];

/** A title as suggestions compare it. */
export function spellingOf(title: string): string {
  return [...fold(title)].slice(0, MAX_LENGTH).join('');
}

export function reversed(spelling: string): string {
  return [...spelling].reverse().join('');
}

/**
 * The spellings that suggest a title: itself; its tails, so that typing a later word finds it; and itself
 * backwards, so that it sorts near a title whose typing error comes early.
 */
export function spellingsOf(title: string): Spelling[] {
  const whole = spellingOf(title);
  const parted = partedAtInvisibles(title);
  const tails = new Set([...tailsOf(whole), ...(parted ? tailsOf(spellingOf(parted)) : [])]);
  return [
    ['whole', whole],
    ['reversed', reversed(whole)],
    ...[...tails].slice(0, MAX_TAILS).map((tail): Spelling => ['tail', tail]),
  ];
}

/** The spelling from each later word or sign on. A run of a script without spaces counts as one word. */
function tailsOf(spelling: string): string[] {
  const words = wordRanges(spelling).filter(([start], i, all) => {
    const [before, end] = all[i - 1] ?? [];
    return end !== start || !isUnspaced(spelling.slice(before)) || !isUnspaced(spelling.slice(start));
  });
  const starts = [...words.map(([start]) => start), ...Array.from(signsIn(spelling), ({ index }) => index)];
  return starts.filter((start) => start > 0).map((start) => spelling.slice(start));
}
