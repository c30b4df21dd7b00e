import { sql } from 'kysely';
import { all, type Db, first } from './db.js';
import type { Role, Tables } from './tables.js';

export interface Account {
  id: number;
  name: string;
  email: string;
  passwordHash: string;
  role: Role;
  time: number;
}

const ACCOUNT = sql`a.id, a.name, a.email, a.password_hash as "passwordHash", a.role, a.time`;

/** More than one only where an import brought names that differ in case alone. */
export function accountsWithKey(db: Db, key: string): Promise<Account[]> {
  return all(db, sql`select ${ACCOUNT} from accounts a where key = ${key} order by id`);
}

export function allAccounts(db: Db): Promise<Account[]> {
  return all(db, sql`select ${ACCOUNT} from accounts a order by key, name`);
}

export function staff(db: Db): Promise<Account[]> {
  return all(db, sql`select ${ACCOUNT} from accounts a where role <> 'member' order by role, key limit 20`);
}

export async function insertAccount(
  { kysely }: Db,
  key: string,
  account: Omit<Account, 'id'>,
): Promise<Account> {
  const { passwordHash, ...rest } = account;
  const { id } = await kysely
    .insertInto('accounts')
    .values({ ...rest, key, password_hash: passwordHash })
    .returning('id')
    .executeTakeFirstOrThrow();
  return { ...account, id };
}

export async function updateAccount(
  { kysely }: Db,
  id: number,
  { email, role, passwordHash }: Partial<Pick<Account, 'email' | 'role' | 'passwordHash'>>,
): Promise<void> {
  await kysely
    .updateTable('accounts')
    .set({ email, role, password_hash: passwordHash })
    .where('id', '=', id)
    .execute();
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
    sql`select ${ACCOUNT}, t.expires from tokens t join accounts a on a.id = t.account_id
        where t.hash = ${hash} and t.kind = ${kind} and t.expires > ${Date.now()}`,
  );
}

export async function deleteToken({ kysely }: Db, hash: string): Promise<void> {
  await kysely.deleteFrom('tokens').where('hash', '=', hash).execute();
}

export async function deleteTokensOf({ kysely }: Db, accountId: number, kinds: TokenKind[]): Promise<void> {
  await kysely.deleteFrom('tokens').where('account_id', '=', accountId).where('kind', 'in', kinds).execute();
}
