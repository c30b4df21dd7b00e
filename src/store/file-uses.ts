// Which articles show or link to which files. `derived.ts` keeps the rows.
import { sql } from 'kysely';
import type { Db, Span } from './db.js';
import { articlesAmong, type Listed } from './lists.js';
import type { Placed } from './paging.js';

/** The live articles that use the file with this key, by title. The file need not exist. */
export function usersOfFile(db: Db, key: string, span: Span): Promise<Placed<Listed>[]> {
  return articlesAmong(db, 'source_sort', sql`file_uses where key = ${key}`, span);
}
