import type { Mailer } from '../mailer.js';
import { Refusal } from '../refusal.js';
import { type Account, accountsWithEmail, accountWithToken, insertToken } from '../store/accounts.js';
import type { Db } from '../store/db.js';
import type { Store } from '../store/store.js';
import { accountsNamed, isEmailAddress } from './accounts.js';
import { newToken, tokenHash } from './sessions.js';

const RESET_MS = 60 * 60 * 1000;

/**
 * Mails a link for each account that has this name or this e-mail address. Accounts that share an address share one
 * mail. Their passwords stay.
 */
export async function mailResetLink(
  { store }: { store: Store },
  send: Mailer,
  { name, wikiName, linkTo }: { name: string; wikiName: string; linkTo: (token: string) => string },
): Promise<void> {
  const requests = new Map<string, string[]>();
  for (const account of await accountsMeant(store, name)) {
    if (!isEmailAddress(account.email)) continue;
    const token = newToken();
    const expires = Date.now() + RESET_MS;
    await store.writeUnseen((db) =>
      insertToken(db, { hash: tokenHash(token), kind: 'reset', account_id: account.id, expires }),
    );
    requests.set(account.email, [
      ...(requests.get(account.email) ?? []),
      `Somebody asked for a new password for the account "${account.name}" on ${wikiName}. Choose one here:`,
      linkTo(token),
    ]);
  }
  const closing =
    'A link works once, for an hour. If you did not ask, ignore this mail: your password has not changed.';
  await Promise.all(
    [...requests].map(([to, paragraphs]) =>
      send({ to, subject: `A new password for ${wikiName}`, text: [...paragraphs, closing].join('\n\n') }),
    ),
  );
}

/** A name may look like an address, so both are looked up: nobody can divert an address's links by taking it as a name. */
async function accountsMeant(store: Store, typed: string): Promise<Account[]> {
  const named = await accountsNamed(store.read, typed);
  const addressed = isEmailAddress(typed.trim()) ? await accountsWithEmail(store.bulk, typed.trim()) : [];
  return [...named, ...addressed.filter(({ id }) => !named.some((account) => account.id === id))];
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
