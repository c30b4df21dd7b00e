import { sql } from 'kysely';
import { all, type Db, first, type Span, within } from './db.js';
import type { Tables } from './tables.js';

export type Ban = Tables['bans'];

const BAN = sql`name, low, high, time`;

/** Whether the ban is new. */
export async function insertBan({ kysely }: Db, ban: Ban): Promise<boolean> {
  const insert = kysely.insertInto('bans').values(ban);
  return (
    (
      await insert
        .onConflict((conflict) => conflict.doNothing())
        .returning('name')
        .execute()
    ).length > 0
  );
}

/** Whether there was such a ban. */
export async function deleteBan({ kysely }: Db, name: string): Promise<boolean> {
  return (await kysely.deleteFrom('bans').where('name', '=', name).returning('name').execute()).length > 0;
}

export function findBan(db: Db, name: string): Promise<Ban | undefined> {
  return first(db, sql`select ${BAN} from bans where name = ${name}`);
}

export function banCovering(db: Db, position: string): Promise<Ban | undefined> {
  return first(db, sql`select ${BAN} from bans where low <= ${position} and high >= ${position} limit 1`);
}

export function listBans(db: Db, span?: Span): Promise<Ban[]> {
  return all(db, sql`select ${BAN} from bans order by name ${span ? within(span) : sql``}`);
}
