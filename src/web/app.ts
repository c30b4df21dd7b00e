import { maxHeaderSize } from 'node:http';
import Fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify';
import type { Logger } from 'pino';
import { smtpMailer } from '../mailer.js';
import { OidcProvider } from '../oidc.js';
import { Semaphore } from '../semaphore.js';
import type { Urls } from '../urls.js';
import { createWiki, type Wiki } from '../wiki/wiki.js';
import { API_PATH } from './api/endpoint.js';
import { ENDPOINTS } from './api/endpoints.js';
import { lazyValidator } from './api/input.js';
import { api } from './api/plugin.js';
import { sendProblem } from './api/problems.js';
import { checkAccess } from './auth/access.js';
import { BearerCache } from './auth/bearers.js';
import { LoginCookies } from './auth/cookies.js';
import { SessionCache } from './auth/sessions.js';
import { PageCache } from './cache/page-cache.js';
import { VersionWatcher } from './cache/site-version.js';
import type { ServerOptions, Services } from './context.js';
import { CostlyWork } from './costly-work.js';
import { BodyReader, MAX_FORM_BYTES } from './http/bodies.js';
import { answerBrokenRequest, sendErrorPage } from './http/errors.js';
import { securityHeaders } from './http/headers.js';
import { addDefaultHeaders } from './http/send.js';
import { pages } from './router.js';
import { OUTSIDE_BASE, ROUTES } from './routes.js';
import { Assets } from './views/assets.js';

const CACHE_BYTES = 32 * 1024 * 1024;
const COSTLY_CACHE_BYTES = 6 * 1024 * 1024;
const MAX_IN_PROGRESS = 2_000;
const HEADERS_MS = 15_000;
const REQUEST_MS = 60_000;
const UPLOAD_MS = 3_600_000;
/** Ends a connection whose client has stopped reading its response. */
const IDLE_MS = 120_000;

/** The wiki as a Fastify app that is not listening yet. A further plugin inherits its hooks and error page. */
export async function buildApp(
  options: ServerOptions,
  store: Wiki['store'],
  urls: Urls,
  log: Logger,
): Promise<FastifyInstance> {
  const security = securityHeaders(urls.roots.origin);
  const wiki = await createWiki(store, options);
  const services: Services = {
    options,
    urls,
    log,
    assets: new Assets(security),
    cache: new PageCache(CACHE_BYTES),
    costlyCache: new PageCache(COSTLY_CACHE_BYTES),
    costlyWork: new CostlyWork(),
    versions: new VersionWatcher(wiki, urls, options.data),
    sessions: new SessionCache(store.read),
    bearers: new BearerCache(store, log),
    cookies: new LoginCookies(urls, wiki.secret),
    bodies: new BodyReader(),
    inProgress: new Semaphore(MAX_IN_PROGRESS, 0),
    mailer: options.mail && smtpMailer(options.mail),
    oidc:
      options.oidc &&
      new OidcProvider(options.oidc, (cause) =>
        log.error({ cause }, 'A request to the sign-on provider failed.'),
      ),
    securityHeaders: security,
    closing: false,
  };

  const { basePath } = urls.roots;
  const app = Fastify({
    trustProxy: options.trustProxy.length > 0 && options.trustProxy,
    bodyLimit: MAX_FORM_BYTES,
    requestTimeout: UPLOAD_MS,
    connectionTimeout: IDLE_MS,
    http: { headersTimeout: HEADERS_MS, connectionsCheckingInterval: 2_000 },
    return503OnClosing: false,
    rewriteUrl: basePath ? ({ url = '' }) => belowBase(url, basePath) : undefined,
    // No hook runs for an address that cannot be routed.
    frameworkErrors: (error, request, reply) => {
      const sendError = request.url.startsWith(`${API_PATH}/`) ? sendProblem : sendErrorPage;
      void sendError(error, request, addDefaultHeaders(reply));
    },
    clientErrorHandler: answerBrokenRequest,
    routerOptions: { maxParamLength: maxHeaderSize },
    // Fastify would load its own compilers at every start.
    schemaController: {
      compilersFactory: {
        buildValidator: () => lazyValidator as never,
        buildSerializer: () => () => JSON.stringify,
      },
    },
  });
  app.decorate('services', services).decorateRequest('context');
  app.setErrorHandler(sendErrorPage);
  app.addHook('onRoute', checkAccess);
  app.addHook('onRequest', (request, _reply, done) => done(void limitBodyTime(request)));
  app.addHook('onSend', (_request, reply, payload, done) => {
    addDefaultHeaders(reply);
    done(null, payload);
  });
  app.addHook('preClose', (done) => done(void (services.closing = true)));
  if (log.isLevelEnabled('info'))
    app.addHook('onResponse', (request, reply, done) => done(void logRequest(log, request, reply)));

  await app.register(pages, { routes: ROUTES });
  await app.register(api, { prefix: API_PATH, endpoints: ENDPOINTS });
  return app;
}

/** Node has one time limit for all requests, and that must suit an upload. This is the limit for other bodies. */
function limitBodyTime(request: FastifyRequest): void {
  const { raw, headers } = request;
  if (!(headers['content-length'] ?? headers['transfer-encoding']) || request.routeOptions.config.upload)
    return;
  const timer = setTimeout(() => {
    // A request that was injected rather than received has no `complete`.
    if (raw.complete === false) answerBrokenRequest({ code: 'ERR_HTTP_REQUEST_TIMEOUT' }, raw.socket);
  }, REQUEST_MS).unref();
  raw.once('close', () => clearTimeout(timer));
}

function belowBase(url: string, basePath: string): string {
  if (url.startsWith(`${basePath}/`)) return url.slice(basePath.length);
  if (url === '/robots.txt') return url;
  const [path] = url.split('?', 1);
  return path === basePath || path === '/' ? OUTSIDE_BASE.toFrontPage : OUTSIDE_BASE.notFound;
}

/** The value of a parameter that grants access, also inside an encoded address such as `next`. */
const SECRET_IN_QUERY = /(?<=(?:[?&]|%3F|%26)(?:token|invitation|code)(?:=|%3D))[^&]*/gi;

function logRequest(log: Logger, { method, originalUrl, ip }: FastifyRequest, reply: FastifyReply): void {
  const url = originalUrl.replace(SECRET_IN_QUERY, '…');
  log.info(
    { method, url, address: ip, status: reply.statusCode, ms: Math.round(reply.elapsedTime) },
    'request',
  );
}
