// Whether a member gets mail about changes, and how often.
import { Refusal } from '../../refusal.js';
import type { Account } from '../../store/accounts.js';
import type { Db } from '../../store/db.js';
import { dropQueued, stampQueued } from '../../store/mail-queue.js';
import type { MailChoice } from '../../store/tables.js';
import {
  DEFAULT_MAIL_CHOICE,
  findWatcher,
  setMailChoice,
  type Watcher,
  watcherWithToken,
} from '../../store/watches.js';
import { type Actor, writeAs } from '../permissions.js';
import type { Wiki } from '../wiki.js';
import { DIGEST_HOUR_UTC, dueTimes } from './schedule.js';
import { ownAccountId } from './watches.js';

export { MAIL_CHOICES } from '../../store/tables.js';

export interface MailStatus {
  choice: MailChoice;
  /** What keeps all mail about changes from the account, whatever its choice. */
  obstacle?: 'no-address' | 'unconfirmed';
  /** In UTC. */
  digestHour: number;
}

export function obstacleToMail({ email, emailConfirmed }: Account): MailStatus['obstacle'] {
  return email === '' ? 'no-address' : emailConfirmed ? undefined : 'unconfirmed';
}

export async function mailStatus(wiki: Wiki, actor: Actor): Promise<MailStatus> {
  const watcher = await findWatcher(wiki.store.read, await ownAccountId(wiki, actor));
  return {
    choice: watcher?.mail ?? DEFAULT_MAIL_CHOICE,
    obstacle: obstacleToMail(actor.account as Account),
    digestHour: DIGEST_HOUR_UTC,
  };
}

/** The changes that are waiting follow the new choice. */
async function applyChoice(db: Db, accountId: number, choice: MailChoice): Promise<void> {
  await setMailChoice(db, accountId, choice);
  if (choice === 'none') await dropQueued(db, accountId);
  else await stampQueued(db, accountId, 'due', dueTimes(Date.now())[choice]);
}

export function chooseMail(wiki: Wiki, actor: Actor, choice: MailChoice): Promise<void> {
  return writeAs(wiki, actor, 'see-account', (db, { account }) =>
    applyChoice(db, (account as Account).id, choice),
  );
}

async function watcherOfLink(db: Db, token: string): Promise<Watcher> {
  const watcher = /^[\w-]+$/.test(token) ? await watcherWithToken(db, token) : undefined;
  if (watcher) return watcher;
  throw new Refusal(
    'missing',
    'This link is incomplete, or its account is closed. You can also stop the mail in Preferences.',
  );
}

/** Whether the account that a mail's link belongs to gets no mail about changes. The link needs no login. */
export async function isUnsubscribed({ store }: Wiki, token: string): Promise<boolean> {
  return (await watcherOfLink(store.read, token)).mail === 'none';
}

/** Stops all mail about changes. The watches stay. */
export async function unsubscribe(wiki: Wiki, token: string): Promise<void> {
  if (await isUnsubscribed(wiki, token)) return;
  await wiki.store.write(async (db) => applyChoice(db, (await watcherOfLink(db, token)).accountId, 'none'));
}
