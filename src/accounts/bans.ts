import { Refusal } from '../refusal.js';
import type { Account } from '../store/accounts.js';
import { type Ban, banCovering, deleteBan, findBan, insertBan } from '../store/bans.js';
import type { Db } from '../store/db.js';
import { hasActSince, logAct } from '../store/moderation-log.js';
import type { Store } from '../store/store.js';
import { accountNamed, accountsNamed, moderates } from './accounts.js';
import { rangeOf } from './addresses.js';

const LIFTED = 'lifted the ban on';

export function banOf(name: string, time: number): Ban {
  return { ...(rangeOf(name) ?? { name, low: null, high: null }), time };
}

/** Moderators are let through a banned range, or one of them could lock them all out. */
export async function assertNotBanned(db: Db, account: Account | undefined, address: string): Promise<void> {
  if (account && (await findBan(db, account.name))) {
    throw new Refusal('forbidden', `The account "${account.name}" is banned: it can read, but not write.`);
  }
  const position = moderates(account) ? undefined : rangeOf(address)?.low;
  const ban = position && (await banCovering(db, position));
  if (ban)
    throw new Refusal('forbidden', `Your address is banned (${ban.name}): you can read, but not write.`);
}

/** Bans an account, an address or a CIDR range. */
export function ban(store: Store, typed: string, moderator: Account): Promise<void> {
  return store.write(async (db) => {
    const name = rangeOf(typed.trim())?.name ?? (await bannableAccount(db, typed, moderator)).name;
    if (await insertBan(db, banOf(name, Date.now()))) await logAct(db, moderator.name, 'banned', name);
  });
}

async function bannableAccount(db: Db, name: string, moderator: Account): Promise<Account> {
  if ((await accountsNamed(db, name)).length === 0) {
    throw new Refusal('invalid', `"${name}" is no account, address or range such as 192.0.2.0/24.`);
  }
  const account = await accountNamed(db, name);
  if (account.id === moderator.id) throw new Refusal('invalid', 'You cannot ban yourself.');
  if (account.role === 'administrator' && moderator.role !== 'administrator') {
    throw new Refusal('forbidden', 'Only an administrator can ban an administrator.');
  }
  return account;
}

export function unban(store: Store, typed: string, moderator: Account): Promise<void> {
  return store.write(async (db) => {
    const accounts = await accountsNamed(db, typed);
    for (const name of [rangeOf(typed.trim())?.name ?? typed, ...accounts.map((account) => account.name)]) {
      if (await deleteBan(db, name)) return logAct(db, moderator.name, LIFTED, name);
    }
    throw new Refusal('missing', `There is no ban on "${typed}".`);
  });
}

export function wasLiftedSince(db: Db, name: string, time: number): Promise<boolean> {
  return hasActSince(db, LIFTED, name, time);
}
