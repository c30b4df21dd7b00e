import { Captcha } from '../accounts/captcha.js';
import { loadPseudonyms, type Pseudonyms } from '../accounts/pseudonyms.js';
import { RateLimits } from '../accounts/rate-limits.js';
import type { MailSettings } from '../mailer.js';
import type { Ban } from '../store/bans.js';
import type { Db } from '../store/db.js';
import type { Store } from '../store/store.js';
import { type LoadedDist, wikiRow } from '../store/wiki-row.js';
import type { Settings } from './settings/fields.js';
import { loadSettings } from './settings/load.js';

/** What only the operator sets. */
interface Guards {
  /** In MiB. */
  uploadLimit: number;
  captcha: boolean;
  rateLimit: boolean;
}

/** The flags of a server. A setting among them is fixed: administrators cannot change it. */
export type WikiOptions = Guards & Partial<Settings> & { mail?: MailSettings };

/** What every operation takes first: the database, and the rules under which it is served. */
export interface Wiki {
  store: Store;
  fixed: WikiOptions;
  /** As they were when this object was made. `withPresentSettings` makes a newer one. */
  settings: Settings & Guards;
  /** The bans that readers' addresses have been found under since then, or null. Only a private wiki asks. */
  addressBans: Map<string, Ban | null>;
  /** Undefined unless the settings keep anonymous editors' addresses from the public. */
  pseudonyms?: Pseudonyms;
  /** The Quicklisp dist, if one is loaded. A server reads it anew whenever all its cached pages are outdated. */
  dist?: LoadedDist;
  /** Signs what the wiki hands out. All its servers share it. */
  secret: string;
  limits: RateLimits;
  /** Absent if the captcha is off. */
  captcha?: Captcha;
  /** The last change that this process has queued for each title. See `transact`. */
  queues: Map<string, Promise<unknown>>;
}

export async function createWiki(store: Store, fixed: WikiOptions): Promise<Wiki> {
  const { secret } = await wikiRow(store.read);
  return withPresentSettings({
    store,
    fixed,
    secret,
    limits: new RateLimits(store, fixed.rateLimit),
    captcha: fixed.captcha ? new Captcha(store, secret) : undefined,
    queues: new Map(),
  });
}

export async function withPresentSettings(
  wiki: Omit<Wiki, 'settings' | 'addressBans'>,
  db: Db = wiki.store.read,
): Promise<Wiki> {
  const { uploadLimit, captcha, rateLimit } = wiki.fixed;
  const settings = { ...(await loadSettings(db, wiki.fixed)), uploadLimit, captcha, rateLimit };
  const pseudonyms = await loadPseudonyms(db, settings, wiki.pseudonyms);
  return { ...wiki, settings, pseudonyms, addressBans: new Map() };
}

/** Whether only accounts may read. */
export function isPrivate({ settings }: Pick<Wiki, 'settings'>): boolean {
  return settings.readPolicy === 'accounts';
}
