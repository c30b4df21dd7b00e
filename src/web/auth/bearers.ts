import { LRUCache } from 'lru-cache';
import type { Logger } from 'pino';
import { tokenHash } from '../../accounts/sessions.js';
import { accountTag, loginTag } from '../../cache-tags.js';
import { type ApiToken, setLastUse } from '../../store/api-tokens.js';
import type { Store } from '../../store/store.js';
import { type TokenBearer, tokenBearer } from '../../wiki/permissions.js';
import { type SiteVersion, Validity } from '../cache/site-version.js';

const MAX_REMEMBERED = 5_000;
const USE_RECORDED_EVERY_MS = 60_000;

/** The token in an `Authorization` header. Another scheme, such as a proxy's Basic, has none. */
export function bearerToken(authorization = ''): string | undefined {
  return /^bearer(\s|$)/i.test(authorization) ? authorization.slice('bearer'.length).trim() : undefined;
}

/** Accounts by API token. Like a cached page, an entry holds until a write names one of its tags. */
export class BearerCache {
  readonly #known = new LRUCache<string, { validity: Validity; bearer: TokenBearer }>({
    max: MAX_REMEMBERED,
  });
  /** When this server last recorded a use, by the token's hash. */
  readonly #recorded = new LRUCache<string, number>({ max: MAX_REMEMBERED });

  constructor(
    private readonly store: Store,
    private readonly log: Logger,
  ) {}

  /** Refuses a token that is unknown or has ended. */
  async find(token: string, version: SiteVersion): Promise<TokenBearer> {
    let entry = this.#known.get(token);
    if (!entry?.validity.holdsIn(version)) {
      const hash = tokenHash(token);
      const bearer = await tokenBearer(this.store.read, hash);
      entry = { bearer, validity: new Validity(version, [accountTag(bearer.account.id), loginTag(hash)]) };
      this.#known.set(token, entry);
    }
    this.#recordUse(entry.bearer.apiToken);
    return entry.bearer;
  }

  /** The request does not wait for this write, and does not fail with it. */
  #recordUse({ hash, lastUsed }: ApiToken): void {
    const now = Date.now();
    if (now - (this.#recorded.get(hash) ?? lastUsed ?? 0) < USE_RECORDED_EVERY_MS) return;
    this.#recorded.set(hash, now);
    this.store
      .writeUnseen((db) => setLastUse(db, hash, now))
      .catch((error: Error) =>
        this.log.warn({ cause: error.message }, "A token's use could not be recorded."),
      );
  }
}
