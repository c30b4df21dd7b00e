import { getSystemErrorMap } from 'node:util';
import { Refusal } from '../../refusal.js';
import { isLongerThan } from '../../text.js';
import type { RemarkItem, UnconvertedItem } from '../items.js';

/** The error for input that cannot be imported. */
export function invalid(message: string): Refusal {
  return new Refusal('invalid', message);
}

export function note(subject: string, reason: string): RemarkItem {
  return { type: 'note', subject, reason };
}

export function skipped(subject: string, reason: string): RemarkItem {
  return { type: 'skipped', subject, reason };
}

export function unconverted(subject: string, kind: string): UnconvertedItem {
  return { type: 'unconverted', subject, kind };
}

/** The remark for an unreadable file. Rethrows an error that is not the file's fault. */
export function damaged(subject: string, error: unknown): RemarkItem {
  const cause = systemCause(error);
  if (cause) return skipped(subject, `It cannot be read: ${cause}.`);
  if (!(error instanceof Refusal)) throw error;
  const { message } = error;
  const reason = message.startsWith(`${subject}, `) ? message.slice(subject.length + 2) : message;
  const capitalize = (word: string): string => word[0]!.toUpperCase() + word.slice(1);
  return skipped(subject, reason.replace(/^(?:line|the|it) /, capitalize));
}

/** The operating system's own words, such as "permission denied". */
export function systemCause(error: unknown): string | undefined {
  const { errno } = error as NodeJS.ErrnoException;
  return errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
}

/** The longest name of an author, account or ban. Other wikis allow more than registration does. */
export const MAX_IMPORTED_NAME = 200;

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
