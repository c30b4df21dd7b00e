import { LRUCache } from 'lru-cache';
import { findSession, tokenHash } from '../../accounts/sessions.js';
import { accountTag, loginTag } from '../../cache-tags.js';
import type { Db } from '../../store/db.js';
import { type SiteVersion, Validity } from '../cache/site-version.js';

type Session = NonNullable<Awaited<ReturnType<typeof findSession>>>;

/** Accounts by token. Like a cached page, an entry holds until a write names one of its tags. */
export class SessionCache {
  readonly #known = new LRUCache<string, { validity: Validity; session: Session }>({ max: 5_000 });

  constructor(private readonly db: Db) {}

  async find(token: string, version: SiteVersion): Promise<Session | undefined> {
    const entry = this.#known.get(token);
    if (entry?.validity.holdsIn(version) && entry.session.expires > Date.now()) return entry.session;
    const session = await findSession(this.db, token);
    if (!session) return undefined;
    const validity = new Validity(version, [accountTag(session.id), loginTag(tokenHash(token))]);
    this.#known.set(token, { validity, session });
    return session;
  }
}
