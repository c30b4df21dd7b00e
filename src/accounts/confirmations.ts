// Proving that an e-mail address is its account's own, by a link that is mailed to it.
import type { Mailer } from '../mailer.js';
import { Refusal } from '../refusal.js';
import {
  type Account,
  accountWithToken,
  deleteTokensOf,
  findAccount,
  insertToken,
  updateAccount,
} from '../store/accounts.js';
import type { Db } from '../store/db.js';
import type { Store } from '../store/store.js';
import { newToken, tokenHash } from './sessions.js';

const CONFIRM_MS = 7 * 24 * 3_600_000;

/** How an operation mails a link that holds a secret. */
export interface LinkMailer {
  send: Mailer;
  wikiName: string;
  linkTo: (token: string) => string;
}

export function sameAddress(one: string, other: string): boolean {
  return one !== '' && one.toLowerCase() === other.toLowerCase();
}

export async function mailConfirmation(
  store: Store,
  { id, name, email }: Account,
  { send, wikiName, linkTo }: LinkMailer,
): Promise<void> {
  const token = newToken();
  await store.writeUnseen(async (db) => {
    // Changing the address ends its links, so none may be added for an address that has just gone.
    if ((await findAccount(db, id))?.email !== email)
      throw new Refusal('conflict', 'Your address has just been changed. Ask for the link again.');
    await insertToken(db, {
      hash: tokenHash(token),
      kind: 'confirm',
      account_id: id,
      expires: Date.now() + CONFIRM_MS,
    });
  });
  const paragraphs = [
    `The account "${name}" on ${wikiName} has given this e-mail address. If that account is yours, confirm the address here:`,
    linkTo(token),
    'The link works for a week. If the account is not yours, ignore this mail: you will get none about changes to the wiki.',
  ];
  await send({
    to: email,
    subject: `Confirm your address for ${wikiName}`,
    text: paragraphs.join('\n\n'),
  }).catch((cause: unknown) => {
    // The mailer's own message is for the operator, and names the mail server.
    throw new Refusal('unavailable', 'The mail could not be sent. Check the address, or try again later.', {
      cause,
    });
  });
}

export async function accountToConfirm(db: Db, token: string): Promise<Account> {
  const account = await accountWithToken(db, 'confirm', tokenHash(token));
  if (!account)
    throw new Refusal(
      'missing',
      'This link has expired or has been used. Preferences shows whether your address is confirmed, and can send a new link.',
    );
  return account;
}

export async function markConfirmed(db: Db, { id }: Account): Promise<void> {
  await updateAccount(db, id, { emailConfirmed: 1 });
  await deleteTokensOf(db, id, ['confirm']);
}
