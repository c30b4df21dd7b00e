import { setMaxListeners } from 'node:events';
import type { FastifyRequest } from 'fastify';
import type { Logger } from 'pino';
import type { Account } from '../accounts/accounts.js';
import { normalizeAddress } from '../accounts/addresses.js';
import { accountTag, ANY_CHANGE } from '../cache-tags.js';
import type { Mailer, MailSettings } from '../mailer.js';
import type { OidcProvider, OidcSettings } from '../oidc.js';
import type { Semaphore } from '../semaphore.js';
import { renderTemplate } from '../templates.js';
import type { Parameters, Urls } from '../urls.js';
import { type Actor, asPlainMember, editOffer, isAdministrator, isModerator } from '../wiki/permissions.js';
import { forStrangers } from '../wiki/settings/look.js';
import { isPrivate, type Wiki, type WikiOptions } from '../wiki/wiki.js';
import type { BearerCache } from './auth/bearers.js';
import type { LoginCookies } from './auth/cookies.js';
import type { SessionCache } from './auth/sessions.js';
import { type CachedResponse, toCached } from './cache/cached-response.js';
import type { Cacheable, PageCache } from './cache/page-cache.js';
import type { SiteVersion, VersionWatcher } from './cache/site-version.js';
import type { CostlyWork } from './costly-work.js';
import type { BodyReader } from './http/bodies.js';
import { Fields } from './http/fields.js';
import { type Form, parseUrlEncoded } from './http/form-parser.js';
import { CACHING, type Headers } from './http/headers.js';
import { content, type Response } from './http/response.js';
import type { Assets } from './views/assets.js';
import type { Globals, LayoutData, Pages, XmlViews } from './views/view-data.js';

const FORBIDDEN_IN_XML = /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g;

export interface ServerOptions extends WikiOptions {
  /** The data folder. */
  data: string;
  trustProxy: string[];
  mail?: MailSettings;
  oidc?: OidcSettings;
}

/** What lasts from one request to the next. */
export interface Services {
  options: ServerOptions;
  urls: Urls;
  log: Logger;
  assets: Assets;
  cache: PageCache;
  /** For the pages that crawlers ask for without end, so that those push out no others. */
  costlyCache: PageCache;
  costlyWork: CostlyWork;
  bodies: BodyReader;
  versions: VersionWatcher;
  sessions: SessionCache;
  bearers: BearerCache;
  cookies: LoginCookies;
  /** Bounds the requests that are waiting for the database or for their handler. */
  inProgress: Semaphore;
  /** Absent if the wiki sends no mail. */
  mailer?: Mailer;
  /** Absent if the wiki has no single sign-on. */
  oidc?: OidcProvider;
  securityHeaders: Headers;
  /** Once the server is closing, each response ends its connection. */
  closing: boolean;
}

declare module 'fastify' {
  interface FastifyInstance {
    services: Services;
  }
  interface FastifyRequest {
    context?: RequestContext;
  }
}

export function contextOf(request: FastifyRequest): RequestContext {
  return (request.context ??= new RequestContext(request.server.services, request));
}

type Build = (context: RequestContext) => Promise<Response>;

/** What a handler gets: one request, who makes it, and the ways to answer it. */
export class RequestContext {
  readonly urls: Urls;
  /** `auth/access.ts` sets these five. */
  lookup: 'pending' | 'failed' | 'done' = 'pending';
  version: SiteVersion;
  account?: Account;
  apiToken?: Actor['apiToken'];
  /** Whether a private wiki has let the visitor in. */
  isAdmitted = false;
  /** Whether the route is a costly one. The router sets it. */
  isCostly = false;
  #fields?: Fields;
  #actor?: Actor;

  constructor(
    readonly services: Services,
    readonly request: FastifyRequest,
  ) {
    this.urls = services.urls;
    this.version = services.versions.lastKnown;
  }

  get wiki(): Wiki {
    return this.version.wiki;
  }

  get mayRead(): boolean {
    return this.isAdmitted || !isPrivate(this.wiki);
  }

  get fields(): Fields {
    const { url, body } = this.request;
    return (this.#fields ??= new Fields(
      url.includes('?') ? parseUrlEncoded(Buffer.from(url.slice(url.indexOf('?') + 1), 'latin1')).fields : [],
      (body as Partial<Form> | undefined)?.fields ?? [],
    ));
  }

  /** Adds the fields of a body that the handler has read itself. */
  withBody({ fields }: Form): this {
    this.request.body = { fields };
    this.#fields = this.#actor = undefined;
    return this;
  }

  /** What the route's `*` stands for, decoded once. */
  get wildcard(): string {
    return (this.request.params as Record<string, string | undefined>)['*'] ?? '';
  }

  get actor(): Actor {
    const { fields, request } = this;
    return (this.#actor ??= {
      address: addressOf(request),
      account: this.account,
      apiToken: this.apiToken,
      devices: request.method === 'POST' ? this.services.cookies.devices(request.headers.cookie) : undefined,
      userAgent: request.headers['user-agent'],
      sessionToken: () => this.services.cookies.sessionTokens(request.headers.cookie)[0],
      abandoned: () => abandonment(request),
      expectsSession: fields.has('signed-in'),
      captcha: { token: fields.raw('question'), answer: fields.raw('answer'), trap: fields.raw('website') },
    });
  }

  /** A template of `views/`, in the layout. */
  page<View extends keyof Pages>(view: View, data: LayoutData & Pages[View], status = 200): Response {
    const globals = this.#globals();
    const body = renderTemplate(view, data, globals);
    const response = content('html', renderTemplate('layout', { data, view, body }, globals), status);
    // Moderators see addresses and hidden text nearly everywhere. A browser must keep the editor, for what was typed in it.
    if (data.confidential || (globals.moderates && view !== 'article' && view !== 'edit'))
      response.headers['cache-control'] = CACHING.confidential;
    return response;
  }

  /** A template of `views/xml/`. */
  xml<View extends keyof XmlViews>(view: View, data: XmlViews[View]): Response {
    const type = view === 'feed' ? 'atom' : view === 'opensearch' ? 'opensearch' : 'xml';
    return content(type, renderTemplate(`xml/${view}`, data, this.#globals()).replace(FORBIDDEN_IN_XML, ''));
  }

  /** On a private wiki it has the member's secret, since a feed reader could not use it otherwise. */
  feedAddress(name: string, parameters?: Parameters): string {
    const token = this.isAdmitted ? this.account?.feedToken : undefined;
    return this.urls.site(`feed/${name}.atom`, { ...parameters, token });
  }

  #globals(): Globals {
    const own = { settings: this.wiki.settings, look: this.version.look };
    return {
      ...(this.mayRead ? own : forStrangers(own)),
      mayRead: this.mayRead,
      feed: (name, parameters) => this.feedAddress(name, parameters),
      urls: this.urls,
      assets: this.services.assets,
      account: this.account && { name: this.account.name },
      moderates: isModerator(this),
      administers: isAdministrator(this),
      editOffer: (article) => editOffer(this.wiki, this, article),
      hasMail: !!this.services.mailer,
      signOnLabel: this.services.oidc?.label,
      customCss: this.version.customCss,
    };
  }

  /**
   * The page from the cache, where each account has its own. `key` must name all that `build` takes from
   * the request, and should be the same for every spelling of the URL. Only a 200 is kept.
   * Any change outdates the page, unless it `shows` only these tags and those that operations add to `actor.tags`.
   */
  cached(key: string, build: Build, shows = [ANY_CHANGE]): Cacheable | Promise<Cacheable> {
    const { account, services } = this;
    const cache = this.isCostly ? services.costlyCache : services.cache;
    return cache.get(`${account?.id ?? ''} ${key}`, this.version, async (tags, outdated) => {
      for (const tag of account ? [...shows, accountTag(account.id)] : shows) tags.add(tag);
      if (!tags.has(ANY_CHANGE)) this.actor.tags = tags;
      const response = await build(this);
      return response.status === 200 ? this.withEtag(response, outdated) : response;
    });
  }

  /** A 200 in the form that the cache keeps, which can also answer with 304. */
  withEtag(response: Response, outdated?: CachedResponse): Promise<CachedResponse> {
    const headers = {
      ...this.services.securityHeaders,
      'cache-control': this.account ? CACHING.private : CACHING.shared,
      ...response.headers,
      vary: 'accept-encoding, cookie',
    };
    return toCached(response.body, headers, outdated);
  }

  /**
   * One cached copy for everybody. `build` gets an anonymous context, so that no role can leak into it.
   * A private wiki has nothing for everybody, so there each account gets a copy, built without its role.
   */
  cachedForAll(key: string, build: Build, shows?: string[]): Cacheable | Promise<Cacheable> {
    const { version, isCostly, isAdmitted, account } = this;
    const reader = new RequestContext(this.services, this.request);
    Object.assign(reader, { version, isCostly, isAdmitted });
    if (isAdmitted && account) reader.account = asPlainMember(account);
    return reader.cached(key, build, shows);
  }
}

/** Aborts when the client hangs up. */
function abandonment({ raw: { socket } }: FastifyRequest): AbortSignal {
  let signal = signals.get(socket);
  if (!signal) {
    const controller = new AbortController();
    // Every pipelined request on the connection may listen at once.
    setMaxListeners(0, controller.signal);
    if (socket.destroyed) controller.abort();
    else socket.once('close', () => controller.abort());
    signals.set(socket, (signal = controller.signal));
  }
  return signal;
}
const signals = new WeakMap<object, AbortSignal>();

export function addressOf({ ip = '', socket }: FastifyRequest): string {
  // Some proxies add the port.
  const forwarded = ip.replace(/^\[(.*)\](:\d+)?$|^([\d.]+):\d+$/, '$1$3');
  return normalizeAddress(forwarded) ?? normalizeAddress(socket.remoteAddress ?? '') ?? '0.0.0.0';
}
