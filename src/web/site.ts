import type { Logger } from 'pino';
import type { Mailer } from '../accounts/mail.js';
import type { Questions } from '../accounts/questions.js';
import type { RateLimits } from '../accounts/rate-limits.js';
import type { Store } from '../store/store.js';
import type { Urls } from '../urls.js';
import type { Assets } from './assets.js';
import type { PageCache } from './cache.js';
import type { Headers } from './headers.js';

export interface SiteSettings {
  /** The data folder. */
  data: string;
  name: string;
  description: string;
  trustProxy: string[];
  editPolicy: 'anyone' | 'accounts' | 'nobody';
  registration: 'open' | 'closed';
  captcha: boolean;
  rateLimit: boolean;
  mail?: { url: string; from: string };
}

/** What lasts from one request to the next. */
export interface Site {
  settings: SiteSettings;
  store: Store;
  urls: Urls;
  log: Logger;
  assets: Assets;
  cache: PageCache;
  limits: RateLimits;
  /** Absent if questions are off. */
  questions?: Questions;
  /** Absent if the wiki sends no mail. */
  mailer?: Mailer;
  securityHeaders: Headers;
}
