import { Refusal } from '../refusal.js';
import { type Account, moderates } from '../store/accounts.js';
import { type Ban, banCovering, findBan } from '../store/bans.js';
import type { Db } from '../store/db.js';
import { maskAddresses } from './address-mentions.js';
import { floorOf, rangeOf } from './addresses.js';
import type { Pseudonyms } from './pseudonyms.js';

export function banOf(name: string, terms: Pick<Ban, 'time' | 'expires' | 'reason'>): Ban {
  return { ...(rangeOf(name) ?? { name, low: null, high: null }), ...terms };
}

/** Tells the banned person the terms. `what` words the ban, given the name that the public knows it by. */
export function banRefusal(
  ban: Ban,
  pseudonyms: Pseudonyms | undefined,
  what: (name: string) => string,
): Refusal {
  const { name, expires } = ban;
  const reason = pseudonyms ? maskAddresses(ban.reason, pseudonyms, name) : ban.reason;
  const end =
    expires === null
      ? 'The ban has no end.'
      : `The ban ends on ${new Date(expires).toUTCString().slice(5, -7)} UTC.`;
  return new Refusal(
    'forbidden',
    `${what(pseudonyms?.of(name) ?? name)} ${end}${reason && ` Reason: ${reason}`}`,
  );
}

export async function assertAccountNotBanned(
  db: Db,
  account: Account | undefined,
  pseudonyms: Pseudonyms | undefined,
): Promise<void> {
  const ban = account && (await findBan(db, account.name));
  if (ban)
    throw banRefusal(
      ban,
      pseudonyms,
      (name) => `The account "${name}" is banned: it can read, but not write.`,
    );
}

/** The ban on this address, or on a range that holds it. */
export async function banOnAddress(db: Db, address: string): Promise<Ban | undefined> {
  const position = rangeOf(address)?.low;
  return position === undefined ? undefined : banCovering(db, position, floorOf(position));
}

/** Moderators are let through a banned range, or one of them could lock them all out. */
export async function assertNotBanned(
  db: Db,
  account: Account | undefined,
  address: string,
  pseudonyms: Pseudonyms | undefined,
): Promise<void> {
  await assertAccountNotBanned(db, account, pseudonyms);
  const ban = moderates(account) ? undefined : await banOnAddress(db, address);
  if (ban)
    throw banRefusal(
      ban,
      pseudonyms,
      (name) => `Your address is banned (${name}): you can read, but not write.`,
    );
}
