const kept: object[] = [];

/**
 * Keeps a database, statement or iterator of better-sqlite3 for the life of the process. Compiled against
 * the headers of Node 24.21, version 12 aborts the process when the garbage collector frees one. For the
 * same reason the store avoids `pragma()` and `transaction()`, which make statements and drop them.
 */
export function keep<Native extends object>(native: Native): Native {
  kept.push(native);
  return native;
}
