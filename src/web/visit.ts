import type { FastifyRequest } from 'fastify';
import { moderates } from '../accounts/accounts.js';
import { normalizeAddress } from '../accounts/addresses.js';
import type { Actor } from '../accounts/rate-limits.js';
import type { Refusal } from '../refusal.js';
import type { Account } from '../store/accounts.js';
import { fill } from '../views.js';
import type { Author } from '../wiki/revise.js';
import { type Answer, content, type Fresh } from './answer.js';
import type { Made } from './cache.js';
import { Fields } from './fields.js';
import { etagOf, Finished } from './finished.js';
import { bytesOf, SLICE } from './slices.js';
import type { State } from './state.js';
import { CACHING } from './headers.js';
import { pairsOfForm, pairsOfQuery } from './pairs.js';
import type { Site } from './site.js';

/** What the layout needs, and whatever else the page's own template does. */
export interface PageData {
  /** For `<title>`, before the wiki's name. */
  heading: string;
  /** The page's one address, if it has one: where logging in returns to. */
  here?: string;
  [name: string]: unknown;
}

export type Handler = (visit: Visit) => Answer | Promise<Answer>;

/** One request, and who makes it. */
export class Visit {
  account?: Account;
  /** Why the request cannot be served. Only a handler that has a typed text to give back ever meets one. */
  obstacle?: Refusal;
  #fields?: Fields;

  constructor(
    readonly site: Site,
    readonly request: FastifyRequest,
    public state: State,
  ) {}

  get fields(): Fields {
    if (this.#fields) return this.#fields;
    const { url, body, headers } = this.request;
    return (this.#fields = new Fields(
      url.includes('?') ? pairsOfQuery(Buffer.from(url.slice(url.indexOf('?') + 1), 'latin1')) : [],
      Buffer.isBuffer(body) ? pairsOfForm(body, headers['content-type']) : [],
    ));
  }

  /** What the route's `*` stands for, decoded once. */
  get rest(): string {
    return (this.request.params as Record<string, string | undefined>)['*'] ?? '';
  }

  get address(): string {
    // Some proxies add the port.
    const forwarded = (this.request.ip ?? '').replace(/^\[(.*)\](:\d+)?$|^([\d.]+):\d+$/, '$1$3');
    return (
      normalizeAddress(forwarded) ?? normalizeAddress(this.request.socket.remoteAddress ?? '') ?? '0.0.0.0'
    );
  }

  get actor(): Actor {
    return { address: this.address, name: this.account?.name };
  }

  get author(): Author {
    const { account, address } = this;
    return {
      name: account?.name ?? address,
      address: account ? address : null,
      moderates: moderates(account),
    };
  }

  /** A template of `views/`, alone. */
  fill(view: string, data: object): string {
    const { settings, urls, assets, mailer } = this.site;
    const { account, state } = this;
    const page = {
      settings,
      urls,
      assets,
      account,
      moderates: moderates(account),
      hasMail: !!mailer,
      customCss: state.customCss,
    };
    return fill(view, data, page);
  }

  /** A template of `views/`, in the layout. */
  page(view: string, data: PageData, status = 200): Fresh {
    return content('html', this.fill('layout', { data, body: this.fill(view, data) }), status);
  }

  /**
   * The page from the cache, where each account has its own. `key` must name all that `make` takes from
   * the request, and should be the same for every spelling of the address. Only a 200 is kept.
   */
  cached(key: string, make: () => Promise<Fresh>): Made | Promise<Made> {
    return this.#cachedFor(this.account, key, make);
  }

  /** The same, for what does not depend on who asks. */
  cachedForAll(key: string, make: () => Promise<Fresh>): Made | Promise<Made> {
    return this.#cachedFor(undefined, key, make);
  }

  #cachedFor(account: Account | undefined, key: string, make: () => Promise<Fresh>): Made | Promise<Made> {
    return this.site.cache.get(`${account?.id ?? ''} ${key}`, this.state, async (outdated) => {
      const made = await make();
      if (made.status !== 200) return made;
      const body = made.body.length > SLICE ? await bytesOf(made.body) : made.body;
      // Most pages come out of a save unchanged, and keep their bytes and their compressed forms.
      if (outdated && outdated.etag === etagOf(body)) return outdated;
      return new Finished(typeof body === 'string' ? Buffer.from(body) : body, {
        ...this.site.securityHeaders,
        ...made.headers,
        'cache-control': account ? CACHING.private : CACHING.shared,
        vary: 'accept-encoding, cookie',
      });
    });
  }
}
