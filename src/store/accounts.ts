import { randomBytes } from 'node:crypto';
import { type Insertable, type RawBuilder, type Selectable, sql } from 'kysely';
import { accountTag, loginTag } from '../cache-tags.js';
import { sortKey } from '../search/sort-key.js';
import { inForce } from './bans.js';
import { outdate } from './cache-log.js';
import { all, atMost, type Db, exists, first, likeLiteral, type Span } from './db.js';
import { alphabetical, pageOf, type Placed } from './paging.js';
import type { Flag, Tables } from './tables.js';

export interface Account extends Pick<
  Selectable<Tables['accounts']>,
  'id' | 'name' | 'email' | 'role' | 'time' | 'closed'
> {
  /** Empty for an account without a password. */
  passwordHash: string;
  emailConfirmed: Flag;
  feedToken: string;
  /** Whether a ban was in force when the account was read. */
  banned: Flag;
}

/** What has a default in a new account. */
type Defaulted = 'emailConfirmed' | 'feedToken' | 'closed';
export type NewAccount = Omit<Account, 'id' | 'banned' | Defaulted> & Partial<Pick<Account, Defaulted>>;

export type ListedAccount = Pick<Account, 'name' | 'role' | 'time' | 'banned' | 'closed'>;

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
    ) => sql`select a.sort_key, a.name, a.role, a.time, a.closed, cast(${isBanned()} as integer) as banned from accounts a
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
  {
    passwordHash,
    emailConfirmed,
    ...rest
  }: Partial<Pick<Account, 'email' | 'role' | 'passwordHash' | 'emailConfirmed' | 'closed'>>,
): Promise<void> {
  outdate(db, accountTag(id));
  await db.kysely
    .updateTable('accounts')
    .set({ ...rest, password_hash: passwordHash, email_confirmed: emailConfirmed })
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

export async function insertToken({ kysely }: Db, token: Insertable<Tables['tokens']>): Promise<void> {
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

export type StoredLogin = Pick<Selectable<Tables['tokens']>, 'hash' | 'time' | 'browser' | 'address'>;

/** The login with the hash `current`, and then the newest. Each row also has the count of all the account's logins. */
export function loginsOf(
  db: Db,
  accountId: number,
  current: string,
  limit: number,
): Promise<(StoredLogin & { total: number })[]> {
  return all(
    db,
    sql`select hash, time, browser, address, cast(count(*) over () as integer) as total from tokens
      where account_id = ${accountId} and kind = 'login' and expires > ${Date.now()}
      order by hash = ${current} desc, time desc, hash ${atMost(limit)}`,
  );
}

/** Ends the account's login with this hash, or all but that one. */
export async function deleteLogins(
  db: Db,
  accountId: number,
  which: 'only' | 'all-but',
  hash: string,
): Promise<void> {
  outdate(db, accountTag(accountId));
  await db.kysely
    .deleteFrom('tokens')
    .where('account_id', '=', accountId)
    .where('kind', '=', 'login')
    .where('hash', which === 'only' ? '=' : '<>', hash)
    .execute();
}
