import { sql } from 'kysely';
import { all, type Db } from '../db.js';

/** Unlike SQLite's backup API, this reads one snapshot and does not start over at every save. */
export async function copyDatabase(db: Db, emptyFile: string): Promise<void> {
  await all(db, sql`vacuum into ${emptyFile}`);
}
