import { sql } from 'kysely';
import { EVERYTHING } from '../cache-tags.js';
import { outdate } from './cache-log.js';
import { all, type Db, first, precompiled } from './db.js';
import type { Tables } from './tables.js';

export type StoredSetting = Tables['settings'];

/** Every stored setting, without the bytes of pictures. */
export function storedSettings(db: Db): Promise<Omit<StoredSetting, 'bytes'>[]> {
  return allSettings(db, undefined);
}

const allSettings = precompiled<Omit<StoredSetting, 'bytes'>, undefined>(
  () => sql`select name, value from settings order by name`,
);

export function findSetting(db: Db, name: string): Promise<StoredSetting | undefined> {
  return first(db, sql`select name, value, bytes from settings where name = ${name}`);
}

export async function storeSetting(
  db: Db,
  name: string,
  value: string,
  bytes: Uint8Array | null = null,
): Promise<void> {
  outdate(db, EVERYTHING);
  await all(
    db,
    sql`insert into settings values (${name}, ${value}, ${bytes})
      on conflict (name) do update set value = excluded.value, bytes = excluded.bytes`,
  );
}
