import { LRUCache } from 'lru-cache';
import { Refusal } from '../refusal.js';
import { type Count, decrease, findCount, increment } from '../store/counters.js';
import type { Db } from '../store/db.js';
import type { Store } from '../store/store.js';
import { nameKey } from './accounts.js';
import { subscriberOf } from './addresses.js';

/**
 * Each limit holds for an address, and for an account. Shared ones are counted in the database, and hold across
 * servers and restarts. The others guard one server's processor, and counting them must not write.
 */
const LIMITS = {
  saves: { count: 60, seconds: 60, shared: true },
  'failed logins': { count: 10, seconds: 300, shared: true },
  'tries to register': { count: 60, seconds: 60, shared: true },
  registrations: { count: 10, seconds: 3_600, shared: true },
  'reset mails': { count: 5, seconds: 3_600, shared: true },
  'confirmation mails': { count: 10, seconds: 3_600, shared: true },
  'sign-ons': { count: 120, seconds: 60, shared: false },
  uploads: { count: 120, seconds: 60, shared: false },
  previews: { count: 240, seconds: 60, shared: false },
  searches: { count: 120, seconds: 60, shared: false },
  suggestions: { count: 600, seconds: 60, shared: false },
  comparisons: { count: 120, seconds: 60, shared: false },
};

const DAY_MS = 24 * 3_600_000;

export type Activity = keyof typeof LIMITS;

export interface Client {
  address: string;
  /** An account's name, whether or not there is such an account. */
  name?: string;
  /** A browser that has logged in under this name. It is counted alone, so that strangers cannot lock it out. */
  device?: string;
}

function keysOf(
  activity: Activity | 'uploaded KiB',
  { address, name, device }: Client,
): [string, ...string[]] {
  if (device) return [`${activity} on ${device}`];
  return [
    `${activity} from ${subscriberOf(address)}`,
    ...(name === undefined ? [] : [`${activity} by ${nameKey(name)}`]),
  ];
}

/** Counts the part of an address's failed logins that were for one name. */
function shareKey(client: Client): string {
  return keysOf('failed logins', client).join(' and ') + ' alone';
}

function assertBelow(activity: Activity, counted: Count | undefined, toCome: number): void {
  const { count, seconds } = LIMITS[activity];
  if (!counted || counted.count + toCome <= count) return;
  const wait = Math.max(1, Math.ceil((counted.expires - Date.now()) / 1000));
  const period = seconds === 60 ? 'a minute' : `${seconds / 60} minutes`;
  const message = `Too many ${activity}: the limit is ${count} in ${period}. Try again in ${wait} seconds.`;
  throw new Refusal('too-often', message, { retryAfterSeconds: wait });
}

export class RateLimits {
  readonly #local = new LRUCache<string, Count>({ max: 20_000 });

  constructor(
    private readonly store: Store,
    private readonly enabled: boolean,
  ) {}

  /** Counts one more, or refuses it. */
  async spend(activity: Activity, client: Client): Promise<void> {
    if (!this.enabled) return;
    const keys = keysOf(activity, client);
    const expires = Date.now() + LIMITS[activity].seconds * 1000;
    if (!LIMITS[activity].shared) {
      for (const key of keys) assertBelow(activity, this.#countLocally(key, expires), 0);
      return;
    }
    // Read first, so that a flood that is already refused does not queue up with the writers.
    for (const key of keys) assertBelow(activity, await findCount(this.store.read, key), 1);
    await this.store.writeUnseen(async (db) => {
      for (const key of keys) assertBelow(activity, await increment(db, key, expires), 0);
      if (activity !== 'failed logins') return;
      // The share ends with the address's count, or it could be taken off the next one.
      await increment(db, shareKey(client), (await findCount(db, keys[0]))?.expires ?? expires);
    });
  }

  /** Counts stored bytes against a day's allowance, or refuses them. A failed transaction takes them back. */
  async spendAllowance(db: Db, client: Client, bytes: number, allowanceMiB: number): Promise<void> {
    if (!this.enabled) return;
    for (const key of keysOf('uploaded KiB', client)) {
      const { count, expires } = await increment(db, key, Date.now() + DAY_MS, Math.ceil(bytes / 1024));
      if (count <= allowanceMiB * 1024) continue;
      const wait = Math.ceil((expires - Date.now()) / 1000);
      const message = `An account or address can upload ${allowanceMiB} MiB a day, and this file would pass that. Try again in ${Math.ceil(wait / 3600)} hours, or ask a moderator to upload it.`;
      throw new Refusal('too-often', message, { retryAfterSeconds: wait });
    }
  }

  /** After a good login, takes back the failures for that name from that address, and nobody else's. */
  async forgiveLogins(client: Client): Promise<void> {
    if (!this.enabled) return;
    await this.store.writeUnseen(async (db) => {
      const share = await findCount(db, shareKey(client));
      for (const key of [...keysOf('failed logins', client), shareKey(client)])
        await decrease(db, key, share?.count ?? 0);
    });
  }

  #countLocally(key: string, expires: number): Count {
    const known = this.#local.get(key);
    const counted = known && known.expires > Date.now() ? known : { count: 0, expires };
    counted.count++;
    this.#local.set(key, counted);
    return counted;
  }
}
