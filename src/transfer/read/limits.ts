import { MAX_SOURCE_BYTES } from '../../markup/source.js';
import { isLongerThan } from '../../markup/title.js';
import { Refusal } from '../../refusal.js';

export const MAX_NAME_LENGTH = 200;
export const MAX_SUMMARY_LENGTH = 500;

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
