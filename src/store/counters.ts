import { sql } from 'kysely';
import { all, type Db, first } from './db.js';

export interface Count {
  count: number;
  expires: number;
}

export function findCount(db: Db, key: string): Promise<Count | undefined> {
  return first(db, sql`select count, expires from counters where key = ${key} and expires > ${Date.now()}`);
}

/** Adds one. `expires` counts only for a counter that starts now. */
export async function increment(db: Db, key: string, expires: number): Promise<Count> {
  await all(db, sql`delete from counters where expires <= ${Date.now()}`);
  return db.kysely
    .insertInto('counters')
    .values({ key, count: 1, expires })
    .onConflict((conflict) => conflict.column('key').doUpdateSet({ count: sql`counters.count + 1` }))
    .returning(['count', 'expires'])
    .executeTakeFirstOrThrow();
}

export async function decrease(db: Db, key: string, by: number): Promise<void> {
  await all(db, sql`update counters set count = count - ${by} where key = ${key}`);
  await all(db, sql`delete from counters where key = ${key} and count <= 0`);
}
