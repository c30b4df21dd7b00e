import { Refusal } from '../refusal.js';
import { type Account, moderates } from '../store/accounts.js';
import { type Ban, banCovering, findBan } from '../store/bans.js';
import type { Db } from '../store/db.js';
import { floorOf, rangeOf } from './addresses.js';

export function banOf(name: string, terms: Pick<Ban, 'time' | 'expires' | 'reason'>): Ban {
  return { ...(rangeOf(name) ?? { name, low: null, high: null }), ...terms };
}

export function banRefusal({ expires, reason }: Ban, what: string): Refusal {
  const end =
    expires === null
      ? 'The ban has no end.'
      : `The ban ends on ${new Date(expires).toUTCString().slice(5, -7)} UTC.`;
  return new Refusal('forbidden', `${what} ${end}${reason && ` Reason: ${reason}`}`);
}

export async function assertAccountNotBanned(db: Db, account: Account | undefined): Promise<void> {
  const ban = account && (await findBan(db, account.name));
  if (ban) throw banRefusal(ban, `The account "${ban.name}" is banned: it can read, but not write.`);
}

/** The ban on this address, or on a range that holds it. */
export async function banOnAddress(db: Db, address: string): Promise<Ban | undefined> {
  const position = rangeOf(address)?.low;
  return position === undefined ? undefined : banCovering(db, position, floorOf(position));
}

/** Moderators are let through a banned range, or one of them could lock them all out. */
export async function assertNotBanned(db: Db, account: Account | undefined, address: string): Promise<void> {
  await assertAccountNotBanned(db, account);
  const ban = moderates(account) ? undefined : await banOnAddress(db, address);
  if (ban) throw banRefusal(ban, `Your address is banned (${ban.name}): you can read, but not write.`);
}
