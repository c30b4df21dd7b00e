import { Refusal } from '../refusal.js';
import { type Account, accountWithToken, insertToken } from '../store/accounts.js';
import type { Db } from '../store/db.js';
import type { Store } from '../store/store.js';
import { accountsNamed, isEmailAddress, setPassword } from './accounts.js';
import { newToken, tokenHash } from './logins.js';
import type { Mailer } from './mail.js';

const RESET_MS = 60 * 60 * 1000;

/** Mails a link to the account of that name, if there is one and it has an address. Its password stays. */
export async function mailResetLink(
  store: Store,
  send: Mailer,
  { name, wikiName, linkTo }: { name: string; wikiName: string; linkTo: (token: string) => string },
): Promise<void> {
  for (const account of await accountsNamed(store.read, name)) {
    if (!isEmailAddress(account.email)) continue;
    const token = newToken();
    const expires = Date.now() + RESET_MS;
    await store.writeUnseen((db) =>
      insertToken(db, { hash: tokenHash(token), kind: 'reset', account_id: account.id, expires }),
    );
    const text = [
      `Somebody asked for a new password for the account "${account.name}" on ${wikiName}. Choose one here:`,
      linkTo(token),
      'The link works once, for an hour. If you did not ask, ignore this mail: your password has not changed.',
    ].join('\n\n');
    await send({ to: account.email, subject: `A new password for ${wikiName}`, text });
  }
}

export async function accountToReset(db: Db, token: string): Promise<Account> {
  const account = await accountWithToken(db, 'reset', tokenHash(token));
  if (!account)
    throw new Refusal(
      'missing',
      'This link has expired or has been used. Ask for a new one on the login page.',
    );
  return account;
}

export async function resetPassword(store: Store, token: string, password: string): Promise<Account> {
  return setPassword(store, await accountToReset(store.read, token), password, (db) =>
    accountToReset(db, token),
  );
}
