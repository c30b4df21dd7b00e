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
  const cause = error instanceof Refusal && error.kind === 'invalid' ? error.message : systemCause(error);
  if (cause === undefined) throw error;
  const reason = cause.startsWith(`${subject}, `) ? cause.slice(subject.length + 2) : cause;
  return skipped(
    subject,
    reason.replace(/^(?:line|the|it|no) /, (word) => word[0]!.toUpperCase() + word.slice(1)),
  );
}

/** The operating system's own words, such as "permission denied.". */
export function systemCause(error: unknown): string | undefined {
  const { errno } = error as NodeJS.ErrnoException;
  const words = errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
  return words && `it cannot be read: ${words}.`;
}

export function someOf(names: Iterable<string>): string {
  const all = [...new Set(names)];
  return all.slice(0, 5).join(', ') + (all.length > 5 ? ` and ${all.length - 5} more` : '');
}
