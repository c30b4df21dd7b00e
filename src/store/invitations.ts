import { type Selectable, sql } from 'kysely';
import { outdate } from './cache-log.js';
import { all, type Db, first } from './db.js';
import type { Tables } from './tables.js';

export interface Invitation extends Pick<
  Selectable<Tables['invitations']>,
  'id' | 'hash' | 'email' | 'time' | 'expires'
> {
  mailedHash: string;
  inviterId: number;
}

export type NewInvitation = Omit<Invitation, 'id'>;

const COLUMNS = sql`id, hash, mailed_hash as "mailedHash", email, inviter_id as "inviterId", time, expires`;

export async function insertInvitation(
  db: Db,
  { mailedHash, inviterId, ...invitation }: NewInvitation,
): Promise<void> {
  outdate(db);
  await db.kysely.deleteFrom('invitations').where('expires', '<=', Date.now()).execute();
  await db.kysely
    .insertInto('invitations')
    .values({ ...invitation, mailed_hash: mailedHash, inviter_id: inviterId })
    .onConflict((conflict) => conflict.column('hash').doNothing())
    .execute();
}

export function findInvitation(db: Db, hash: string): Promise<Invitation | undefined> {
  return first(db, sql`select ${COLUMNS} from invitations where hash = ${hash} and expires > ${Date.now()}`);
}

/** Newest first. */
export function openInvitations(db: Db): Promise<Invitation[]> {
  return all(
    db,
    sql`select ${COLUMNS} from invitations where expires > ${Date.now()} order by time desc, hash`,
  );
}

export async function deleteInvitation(db: Db, id: number): Promise<void> {
  outdate(db);
  await db.kysely.deleteFrom('invitations').where('id', '=', id).execute();
}

export async function deleteInvitationsBy(db: Db, inviterId: number): Promise<void> {
  outdate(db);
  await db.kysely.deleteFrom('invitations').where('inviter_id', '=', inviterId).execute();
}
