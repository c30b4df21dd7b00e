import Fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify';
import type { Logger } from 'pino';
import { smtpMailer } from '../accounts/mail.js';
import { Questions } from '../accounts/questions.js';
import { RateLimits } from '../accounts/rate-limits.js';
import { Refusal } from '../refusal.js';
import type { Store } from '../store/store.js';
import { wikiRow } from '../store/wiki-row.js';
import type { Urls } from '../urls.js';
import { Assets } from './assets.js';
import { PageCache } from './cache.js';
import { Dispatcher } from './dispatcher.js';
import { answerBrokenRequest } from './errors.js';
import { securityHeaders } from './headers.js';
import { OUTSIDE_BASE, ROUTES } from './route-table.js';
import type { Site, SiteSettings } from './site.js';
import { uploadQueue } from './uploads.js';

const MAX_FORM_BYTES = 64 * 1024;
const MAX_ARTICLE_FORM_BYTES = 8 * 1024 * 1024;
const HEADERS_MS = 15_000;
const REQUEST_MS = 60_000;
/** Ends a connection whose client has stopped reading its answer. */
const IDLE_MS = 120_000;

/** The wiki as a Fastify app that is not listening yet. */
export async function buildApp(
  settings: SiteSettings,
  store: Store,
  urls: Urls,
  log: Logger,
): Promise<FastifyInstance> {
  const security = securityHeaders(urls.roots.origin);
  const site: Site = {
    settings,
    store,
    urls,
    log,
    assets: new Assets(security),
    cache: new PageCache(),
    limits: new RateLimits(store, settings.rateLimit),
    questions: settings.captcha ? new Questions(store, (await wikiRow(store.read)).secret) : undefined,
    mailer: settings.mail && smtpMailer(settings.mail.url, settings.mail.from),
    securityHeaders: security,
  };
  const dispatcher = new Dispatcher(site);
  const takeTurn = uploadQueue();
  const refuse = (error: unknown, request: FastifyRequest, reply: FastifyReply): void =>
    void dispatcher.refuse(error, request, reply);

  const { basePath } = urls.roots;
  const app = Fastify({
    trustProxy: settings.trustProxy.length > 0 && settings.trustProxy,
    bodyLimit: MAX_FORM_BYTES,
    requestTimeout: REQUEST_MS,
    connectionTimeout: IDLE_MS,
    http: { headersTimeout: HEADERS_MS, connectionsCheckingInterval: 2_000 },
    return503OnClosing: false,
    routerOptions: { querystringParser: () => ({}) },
    rewriteUrl: basePath ? ({ url = '' }) => belowBase(url, basePath) : undefined,
    frameworkErrors: refuse,
    clientErrorHandler: answerBrokenRequest,
    schemaController: { compilersFactory: { buildValidator: noSchemas, buildSerializer: noSchemas } },
  });

  app.removeAllContentTypeParsers();
  app.addContentTypeParser(
    ['application/x-www-form-urlencoded', 'multipart/form-data'],
    { parseAs: 'buffer' },
    (_request, body, done) => done(null, body),
  );
  app.setErrorHandler(refuse);
  app.setNotFoundHandler((request, reply) =>
    refuse(
      new Refusal('missing', `Nothing at this address takes a ${request.method} request.`),
      request,
      reply,
    ),
  );
  app.addHook('preClose', (done) => {
    dispatcher.closing = true;
    done();
  });
  if (log.isLevelEnabled('info'))
    app.addHook('onResponse', (request, reply, done) => done(void logRequest(log, request, reply)));

  for (const route of ROUTES) {
    const takesArticle = route.kind === 'editor' || route.kind === 'upload';
    app.route({
      method: route.method === 'GET' ? ['GET', 'HEAD'] : route.method,
      url: route.path,
      bodyLimit: takesArticle ? MAX_ARTICLE_FORM_BYTES : undefined,
      onRequest: takesArticle ? takeTurn : [],
      handler: (request, reply) => void dispatcher.serve(route, request, reply),
    });
  }
  return app;
}

/** No route has a schema. Given this in their place, Fastify does not spend its start on loading its compilers. */
function noSchemas(): never {
  throw new Error('Parameters are read through Fields, not through schemas.');
}

function belowBase(url: string, basePath: string): string {
  if (url.startsWith(`${basePath}/`)) return url.slice(basePath.length);
  if (url === '/robots.txt') return url;
  const [path] = url.split('?', 1);
  return path === basePath || path === '/' ? OUTSIDE_BASE.toFrontPage : OUTSIDE_BASE.notFound;
}

function logRequest(
  log: Logger,
  { method, originalUrl, ip }: FastifyRequest,
  { statusCode, elapsedTime }: FastifyReply,
): void {
  const url = originalUrl.replace(/(?<=[?&]token=)[^&]*/, '…');
  log.info({ method, url, address: ip, status: statusCode, ms: Math.round(elapsedTime) }, 'request');
}
