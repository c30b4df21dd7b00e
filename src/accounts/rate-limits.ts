import { LRUCache } from 'lru-cache';
import { Refusal } from '../refusal.js';
import { type Count, decrease, findCount, increment } from '../store/counters.js';
import type { Store } from '../store/store.js';
import { nameKey } from './accounts.js';
import { subscriberOf } from './addresses.js';

/**
 * Each holds for an address, and for an account. Shared ones are counted in the database, and hold across
 * servers and restarts. The others guard one server's processor, and counting them must not write.
 */
const LIMITS = {
  saves: { count: 60, seconds: 60, shared: true },
  'failed logins': { count: 10, seconds: 300, shared: true },
  registrations: { count: 10, seconds: 3_600, shared: true },
  'reset mails': { count: 5, seconds: 3_600, shared: true },
  previews: { count: 240, seconds: 60, shared: false },
  searches: { count: 120, seconds: 60, shared: false },
  suggestions: { count: 600, seconds: 60, shared: false },
  comparisons: { count: 120, seconds: 60, shared: false },
};

export type Activity = keyof typeof LIMITS;

export interface Actor {
  address: string;
  /** An account's name, whether or not there is such an account. */
  name?: string;
}

function keysOf(activity: Activity, { address, name }: Actor): [string, ...string[]] {
  return [
    `${activity} from ${subscriberOf(address)}`,
    ...(name === undefined ? [] : [`${activity} by ${nameKey(name)}`]),
  ];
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
  async spend(activity: Activity, actor: Actor): Promise<void> {
    if (!this.enabled) return;
    const keys = keysOf(activity, actor);
    const expires = Date.now() + LIMITS[activity].seconds * 1000;
    if (!LIMITS[activity].shared) {
      for (const key of keys) assertBelow(activity, this.#countLocally(key, expires), 0);
      return;
    }
    // Read first, so that a flood that is already refused does not queue up with the writers.
    for (const key of keys) assertBelow(activity, await findCount(this.store.read, key), 1);
    await this.store.writeUnseen(async (db) => {
      for (const key of keys) assertBelow(activity, await increment(db, key, expires), 0);
    });
  }

  /** A login is counted as failed before it is tried, or many could be tried at once. Success takes back its name's count. */
  async forgiveLogins(actor: Required<Actor>): Promise<void> {
    if (!this.enabled) return;
    const keys = keysOf('failed logins', actor);
    await this.store.writeUnseen(async (db) => {
      const ofName = await findCount(db, keys[1] ?? '');
      for (const key of keys) await decrease(db, key, ofName?.count ?? 1);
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
