import { fold } from './words.js';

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
 * What a title is suggested by: itself; its tails, so that typing a later word finds it; and itself
 * backwards, so that it sorts near a title whose typing error comes early.
 */
export function spellingsOf(title: string): Spelling[] {
  const whole = spellingOf(title);
  const wordStarts = [...whole.matchAll(/(?<=[^\p{L}\p{N}\p{M}])[\p{L}\p{N}]/gu)].slice(0, MAX_TAILS);
  return [
    ['whole', whole],
    ['reversed', reversed(whole)],
    ...wordStarts.map(({ index }): Spelling => ['tail', whole.slice(index)]),
  ];
}
