import { MAX_SOURCE_BYTES } from '../../markup/source.js';
import { Refusal } from '../../refusal.js';
import { isLongerThan } from '../../text.js';

/** Of an author, an account or a ban. Other wikis allow longer names than registration does. */
export const MAX_IMPORTED_NAME = 200;

export function refuseOversized(source: string): void {
  if (source.length * 3 > MAX_SOURCE_BYTES && Buffer.byteLength(source) > MAX_SOURCE_BYTES) {
    throw new Refusal(
      'invalid',
      `the text has ${Buffer.byteLength(source)} bytes, and an article holds at most 1 MiB.`,
    );
  }
}

export function cutTo(text: string, characters: number): string {
  return isLongerThan(text, characters)
    ? [...text.slice(0, 2 * characters)].slice(0, characters).join('')
    : text;
}

/** A value as a message shows it: quoted, on one line, and short. */
export function quoted(value: unknown): string {
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'a list' : 'an object';
  const written = JSON.stringify(value);
  return written.length > 80 ? `${cutTo(written, 70)}…` : written;
}
