import { createHash, randomBytes } from 'node:crypto';
import { Refusal } from '../refusal.js';
import {
  type Account,
  accountWithToken,
  deleteToken,
  insertToken,
  updateAccount,
} from '../store/accounts.js';
import type { Db } from '../store/db.js';
import type { Store } from '../store/store.js';
import { accountsNamed, assertNotClosed } from './accounts.js';
import { browserName } from './browsers.js';
import { hashPassword, isOutdated, passwordMatches } from './passwords.js';

export const SESSION_SECONDS = 30 * 24 * 60 * 60;
/** Of what `newToken` returns. */
export const TOKEN_LENGTH = 43;

export function newToken(): string {
  return randomBytes(32).toString('base64url');
}

/** Only a token's hash is stored, so a copy of the database signs nobody in. */
export function tokenHash(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}

/** The account with this name and password. */
export async function authenticate(db: Db, name: string, password: string): Promise<Account> {
  const accounts = await accountsNamed(db, name);
  for (const account of accounts) if (await passwordMatches(password, account.passwordHash)) return account;
  if (accounts.length === 0) await passwordMatches(password);
  throw new Refusal('forbidden', 'The name or the password is wrong.');
}

/** Returns the token for the cookie. Given the password, it also replaces a hash of an older kind. */
export async function startSession(
  store: Store,
  account: Account,
  client: { address: string; userAgent?: string },
  password?: string,
): Promise<string> {
  const token = newToken();
  const passwordHash =
    password !== undefined && isOutdated(account.passwordHash) ? await hashPassword(password) : undefined;
  const started = await store.writeUnseen(async (db) => {
    const [current] = await accountsNamed(db, account.name);
    if (current?.passwordHash !== account.passwordHash) return false;
    assertNotClosed(current);
    if (passwordHash) await updateAccount(db, account.id, { passwordHash });
    await insertToken(db, {
      hash: tokenHash(token),
      kind: 'login',
      account_id: account.id,
      expires: Date.now() + SESSION_SECONDS * 1000,
      time: Date.now(),
      browser: browserName(client.userAgent),
      address: client.address,
    });
    return true;
  });
  if (started) return token;
  if (password === undefined)
    throw new Refusal('conflict', 'The password has just been changed. Log in again.');
  // The hash has changed, but perhaps only because another login replaced an outdated one.
  return startSession(store, await authenticate(store.read, account.name, password), client, password);
}

export function findSession(db: Db, token: string): Promise<(Account & { expires: number }) | undefined> {
  return accountWithToken(db, 'login', tokenHash(token));
}

/** Servers cache sessions by the same rule as pages, so ending one is a write that they all learn of. */
export function endSession(store: Store, token: string): Promise<void> {
  return store.write((db) => deleteToken(db, tokenHash(token)));
}
