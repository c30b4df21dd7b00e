import { type RawBuilder, sql } from 'kysely';
import { EVERYTHING } from '../cache-tags.js';
import { sortKeyOfName } from '../search/sort-key.js';
import { outdate } from './cache-log.js';
import { all, type Db, pluck, precompiledWith, type Span } from './db.js';
import { alphabetical, pageOf, type Placed } from './paging.js';
import type { Tables } from './tables.js';

export type Ban = Omit<Tables['bans'], 'sort_key'>;

const BAN = sql`name, low, high, time, expires, reason`;

/** A ban that has ended keeps its row, so that importing an older dump does not renew it. */
export function inForce(at = Date.now()): RawBuilder<unknown> {
  return sql`(bans.expires is null or bans.expires > ${at})`;
}

/** Replaces any ban of the same name. */
export async function putBan(db: Db, ban: Ban): Promise<void> {
  const { time, expires, reason } = ban;
  outdate(db, EVERYTHING);
  await db.kysely
    .insertInto('bans')
    .values({ ...ban, sort_key: sortKeyOfName(ban.name) })
    .onConflict((conflict) => conflict.column('name').doUpdateSet({ time, expires, reason }))
    .execute();
}

export async function deleteBan(db: Db, name: string): Promise<void> {
  outdate(db, EVERYTHING);
  await db.kysely.deleteFrom('bans').where('name', '=', name).execute();
}

/** The ban of this name, unless it had ended by that time. */
export async function findBan(db: Db, name: string, at = Date.now()): Promise<Ban | undefined> {
  return (await bansNamed(db, { name, at }))[0];
}

const bansNamed = precompiledWith<Ban, { name: string; at: number }>(
  ({ name, at }) => sql`select ${BAN} from bans where name = ${name} and ${inForce(at)}`,
);

/** Of the banned ranges that hold the position and start at `floor` or above, the one that ends last. */
export async function banCovering(db: Db, position: string, floor: string): Promise<Ban | undefined> {
  return (await bansCovering(db, { position, floor, at: Date.now() }))[0];
}

const bansCovering = precompiledWith<Ban, { position: string; floor: string; at: number }>(
  ({ position, floor, at }) =>
    sql`select ${BAN} from bans where low between ${floor} and ${position} and high >= ${position} and ${inForce(at)}
      order by coalesce(expires, ${Number.MAX_SAFE_INTEGER}) desc limit 1`,
);

export function allBans(db: Db): Promise<Ban[]> {
  return all(db, sql`select ${BAN} from bans where ${inForce()} order by sort_key, name`);
}

export function listBans(db: Db, span: Span): Promise<Placed<Ban>[]> {
  return pageOf<Ban>(db, span, {
    order: alphabetical('sort_key', 'name'),
    find: (onPage) => sql`select ${BAN}, sort_key from bans where ${inForce()} and ${onPage}`,
  });
}

/** When the next ban ends, or Infinity. */
export async function nextBanEnd(db: Db): Promise<number> {
  const query = sql`select expires from bans where expires > ${Date.now()} order by expires limit 1`;
  return (await pluck<number>(db, query))[0] ?? Infinity;
}
