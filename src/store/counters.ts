import { sql } from 'kysely';
import { all, type Db, first } from './db.js';
import type { Tables } from './tables.js';

export type Count = Omit<Tables['counters'], 'key'>;

export function findCount(db: Db, key: string): Promise<Count | undefined> {
  return first(db, sql`select count, expires from counters where key = ${key} and expires > ${Date.now()}`);
}

/** Adds to a counter. `expires` applies only to a new counter. */
export async function increment(db: Db, key: string, expires: number, by = 1): Promise<Count> {
  await all(db, sql`delete from counters where expires <= ${Date.now()}`);
  return db.kysely
    .insertInto('counters')
    .values({ key, count: by, expires })
    .onConflict((conflict) => conflict.column('key').doUpdateSet({ count: sql`counters.count + ${by}` }))
    .returning(['count', 'expires'])
    .executeTakeFirstOrThrow();
}

export async function decrease(db: Db, key: string, by: number): Promise<void> {
  await all(db, sql`update counters set count = count - ${by} where key = ${key}`);
  await all(db, sql`delete from counters where key = ${key} and count <= 0`);
}

/** Ends every counter whose key starts with this word and a space. */
export async function deleteCounters(db: Db, word: string): Promise<void> {
  await all(db, sql`delete from counters where key > ${`${word} `} and key < ${`${word}!`}`);
}
