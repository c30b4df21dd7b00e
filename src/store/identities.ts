import { sql } from 'kysely';
import { accountTag } from '../cache-tags.js';
import { outdate } from './cache-log.js';
import { all, type Db, first } from './db.js';
import type { Tables } from './tables.js';

/** A person at a sign-on provider, as linked to an account. */
export type Identity = Omit<Tables['identities'], 'account_id'>;
export type IdentityKey = Pick<Identity, 'issuer' | 'subject'>;

/** The id of the account that the identity is linked to. */
export async function holderOf(db: Db, { issuer, subject }: IdentityKey): Promise<number | undefined> {
  const row = await first<{ id: number }>(
    db,
    sql`select account_id as id from identities where issuer = ${issuer} and subject = ${subject}`,
  );
  return row?.id;
}

export function identitiesOf(db: Db, accountId: number): Promise<Identity[]> {
  return all(
    db,
    sql`select issuer, subject, label, time from identities where account_id = ${accountId} order by time, issuer, subject`,
  );
}

export function allIdentities(db: Db): Promise<(Identity & { accountId: number })[]> {
  return all(
    db,
    sql`select issuer, subject, label, time, account_id as "accountId" from identities order by time, issuer, subject`,
  );
}

export async function insertIdentity(
  db: Db,
  accountId: number,
  { issuer, subject, label, time }: Identity,
): Promise<void> {
  outdate(db, accountTag(accountId));
  await db.kysely
    .insertInto('identities')
    .values({ issuer, subject, label, time, account_id: accountId })
    .execute();
}

/** Unlinks one of the account's identities, or all of them. */
export async function deleteIdentities(db: Db, accountId: number, only?: IdentityKey): Promise<void> {
  outdate(db, accountTag(accountId));
  const every = db.kysely.deleteFrom('identities').where('account_id', '=', accountId);
  await (
    only ? every.where('issuer', '=', only.issuer).where('subject', '=', only.subject) : every
  ).execute();
}
