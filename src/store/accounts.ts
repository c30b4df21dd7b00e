import { randomBytes } from 'node:crypto';
import { type RawBuilder, type Selectable, sql } from 'kysely';
import { accountTag, loginTag } from '../cache-tags.js';
import { sortKey } from '../search/sort-key.js';
import { inForce } from './bans.js';
import { outdate } from './cache-log.js';
import { all, type Db, exists, first, likeLiteral, type Span } from './db.js';
import { alphabetical, pageOf, type Placed } from './paging.js';
import type { Flag, Tables } from './tables.js';

export interface Account extends Pick<
  Selectable<Tables['accounts']>,
  'id' | 'name' | 'email' | 'role' | 'time' | 'closed'
> {
  passwordHash: string;
  emailConfirmed: Flag;
  feedToken: string;
  /** Whether a ban was in force when the account was read. */
  banned: Flag;
}

/** What has a default in a new account. */
type Defaulted = 'emailConfirmed' | 'feedToken' | 'closed';
export type NewAccount = Omit<Account, 'id' | 'banned' | Defaulted> & Partial<Pick<Account, Defaulted>>;

export type ListedAccount = Pick<Account, 'name' | 'role' | 'time' | 'banned'>;

function isBanned(): RawBuilder<unknown> {
  return sql`exists (select 1 from bans where bans.name = a.name and ${inForce()})`;
}

function columns(): RawBuilder<unknown> {
  return sql`a.id, a.name, a.email, a.password_hash as "passwordHash", a.role, a.time, a.closed,
    a.email_confirmed as "emailConfirmed", a.feed_token as "feedToken", cast(${isBanned()} as integer) as banned`;
}

/** A ban suspends the role. */
export function moderates(account: Account | undefined): boolean {
  return account !== undefined && account.role !== 'member' && !account.banned;
}

export function findAccount(db: Db, id: number): Promise<Account | undefined> {
  return first(db, sql`select ${columns()} from accounts a where id = ${id}`);
}

/** Finds several accounts only if an import brought names that differ in case alone. */
export function accountsWithKey(db: Db, key: string): Promise<Account[]> {
  return all(db, sql`select ${columns()} from accounts a where key = ${key} order by id`);
}

/** Ignores case. The comparison is made here, because SQLite's `lower` knows only ASCII. */
export async function accountsWithEmail(db: Db, email: string): Promise<Account[]> {
  const candidates = await all<Account>(
    db,
    sql`select ${columns()} from accounts a where length(email) = ${[...email].length} order by id`,
  );
  return candidates.filter((account) => account.email.toLowerCase() === email.toLowerCase());
}

export function allAccounts(db: Db): Promise<Account[]> {
  return all(db, sql`select ${columns()} from accounts a order by key, name`);
}

export function staff(db: Db): Promise<Account[]> {
  return all(
    db,
    sql`select ${columns()} from accounts a where role <> 'member' and not ${isBanned()} order by role, sort_key limit 20`,
  );
}

export function hasAdministrator(db: Db): Promise<boolean> {
  return exists(db, sql`select 1 from accounts where role <> 'member' and role = 'administrator' limit 1`);
}

/** Whether an administrator other than this account is free to act. */
export function hasOtherAdministrator(db: Db, id: number): Promise<boolean> {
  return exists(
    db,
    sql`select 1 from accounts a where role <> 'member' and role = 'administrator' and id <> ${id} and not ${isBanned()} limit 1`,
  );
}

/** The accounts whose keys contain `part`, and that have the role if one is given. */
export function listAccounts(
  db: Db,
  { part, role }: { part: string; role?: Account['role'] },
  span: Span,
): Promise<Placed<ListedAccount>[]> {
  const pattern = `%${likeLiteral(part)}%`;
  return pageOf<ListedAccount>(db, span, {
    order: alphabetical('sort_key', 'name'),
    find: (
      onPage,
    ) => sql`select a.sort_key, a.name, a.role, a.time, cast(${isBanned()} as integer) as banned from accounts a
      where key like ${pattern} escape '!' ${role ? sql`and role = ${role}` : sql``} and ${onPage}`,
  });
}

export async function insertAccount(db: Db, key: string, account: NewAccount): Promise<Account> {
  outdate(db);
  const { passwordHash, emailConfirmed = 0, feedToken = newFeedToken(), ...rest } = account;
  const { id } = await db.kysely
    .insertInto('accounts')
    .values({
      ...rest,
      key,
      sort_key: sortKey(key),
      password_hash: passwordHash,
      email_confirmed: emailConfirmed,
      feed_token: feedToken,
    })
    .returning('id')
    .executeTakeFirstOrThrow();
  return (await findAccount(db, id)) as Account;
}

export async function updateAccount(
  db: Db,
  id: number,
  { email, role, passwordHash }: Partial<Pick<Account, 'email' | 'role' | 'passwordHash'>>,
): Promise<void> {
  outdate(db, accountTag(id));
  await db.kysely
    .updateTable('accounts')
    .set({ email, role, password_hash: passwordHash })
    .where('id', '=', id)
    .execute();
}

function newFeedToken(): string {
  return randomBytes(16).toString('hex');
}

export async function renewFeedToken(db: Db, id: number): Promise<void> {
  outdate(db, accountTag(id));
  await db.kysely.updateTable('accounts').set({ feed_token: newFeedToken() }).where('id', '=', id).execute();
}

export function accountWithFeedToken(db: Db, token: string): Promise<Account | undefined> {
  return first(db, sql`select ${columns()} from accounts a where feed_token = ${token} and closed is null`);
}

type TokenKind = Tables['tokens']['kind'];

export async function insertToken({ kysely }: Db, token: Tables['tokens']): Promise<void> {
  await kysely.deleteFrom('tokens').where('expires', '<', Date.now()).execute();
  await kysely.insertInto('tokens').values(token).execute();
}

export function accountWithToken(
  db: Db,
  kind: TokenKind,
  hash: string,
): Promise<(Account & { expires: number }) | undefined> {
  return first(
    db,
    sql`select ${columns()}, t.expires from tokens t join accounts a on a.id = t.account_id
        where t.hash = ${hash} and t.kind = ${kind} and t.expires > ${Date.now()}`,
  );
}

export async function deleteToken(db: Db, hash: string): Promise<void> {
  // No page shows a login, so this leaves out the tag of lists that `outdate` would add.
  db.changes?.tags.add(loginTag(hash));
  await db.kysely.deleteFrom('tokens').where('hash', '=', hash).execute();
}

export async function deleteTokensOf(db: Db, accountId: number, kinds: TokenKind[]): Promise<void> {
  outdate(db, accountTag(accountId));
  await db.kysely
    .deleteFrom('tokens')
    .where('account_id', '=', accountId)
    .where('kind', 'in', kinds)
    .execute();
}
