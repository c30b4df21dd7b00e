import { getSystemErrorMap } from 'node:util';
import { Refusal } from '../../refusal.js';
import type { RemarkItem } from '../items.js';

export function note(subject: string, reason: string): RemarkItem {
  return { type: 'note', subject, reason };
}

export function skipped(subject: string, reason: string): RemarkItem {
  return { type: 'skipped', subject, reason };
}

/** The line for a file that could not be read. An error that is no fault of the file is thrown on. */
export function damaged(subject: string, error: unknown): RemarkItem {
  const cause = systemCause(error);
  if (cause) return skipped(subject, `It cannot be read: ${cause}.`);
  if (!(error instanceof Refusal)) throw error;
  const reason = error.message.startsWith(`${subject}, `)
    ? error.message.slice(subject.length + 2)
    : error.message;
  return skipped(
    subject,
    reason.replace(/^(?:line|the|it) /, (word) => word[0]!.toUpperCase() + word.slice(1)),
  );
}

/** The operating system's own words, such as "permission denied". */
export function systemCause(error: unknown): string | undefined {
  const { errno } = error as NodeJS.ErrnoException;
  return errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
}

export function someOf(names: Iterable<string>): string {
  const all = [...new Set(names)];
  return all.slice(0, 5).join(', ') + (all.length > 5 ? ` and ${all.length - 5} more` : '');
}
