import { Refusal, type RefusalKind } from '../../refusal.js';

const CAUSES: [RegExp, RefusalKind, string][] = [
  [/^SQLITE_FULL/, 'disk-full', "The wiki's disk is full, so nothing can be stored until there is room."],
  [/^SQLITE_IOERR/, 'disk-full', "The wiki's disk is full or failing, so nothing can be stored just now."],
  [
    /^SQLITE_(BUSY|LOCKED)/,
    'unavailable',
    'The database is locked by another program. Try again in a moment.',
  ],
  [/^SQLITE_(READONLY|CANTOPEN|PERM)/, 'unavailable', 'The database cannot be opened for writing.'],
  [/^SQLITE_(CORRUPT|NOTADB)/, 'unavailable', 'The database is damaged, or is no SQLite database.'],
];

/** A failure of SQLite's surroundings as a refusal that names the cause. Any other error is returned as it is. */
export function explain(error: unknown): unknown {
  const { code = '' } = error as { code?: string };
  const cause = CAUSES.find(([pattern]) => pattern.test(code));
  return cause ? new Refusal(cause[1], cause[2], { cause: error }) : error;
}
