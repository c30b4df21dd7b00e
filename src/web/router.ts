import type { ServerResponse } from 'node:http';
import type { FastifyPluginCallback, FastifyRequest } from 'fastify';
import { Refusal } from '../refusal.js';
import { needsMember, type Right } from '../wiki/permissions.js';
import type { CachedResponse } from './cache/cached-response.js';
import { contextOf, type RequestContext } from './context.js';
import { MAX_FORM_BYTES, MAX_LARGE_FORM_BYTES } from './http/bodies.js';
import { asRefusal, sendErrorPage } from './http/errors.js';
import { type Form, parseForm } from './http/form-parser.js';
import { type Body, redirect, type Response, withRefusal } from './http/response.js';
import { send } from './http/send.js';
import { lingering } from './http/uploads.js';

export type AnyResponse = Response<Body> | CachedResponse;
export type Handler = (context: RequestContext) => AnyResponse | Promise<AnyResponse>;

export interface RouteOptions {
  /** The right that a request needs before the handler runs. */
  access: Right;
  /** Picks the requests that need no right after all. */
  isPublic?: (context: RequestContext) => boolean;
  /** Shows the form again, with the reason why it was refused. If this refuses too, the error page is sent. */
  onError?: (context: RequestContext, refusal: Refusal) => Response<Body> | Promise<Response<Body>>;
  /** Of several routes at one address, this one serves only the forms that were sent by this button. */
  button?: string;
  /** The body may be as large as an article. */
  large?: boolean;
  /** The body is left unread, for the handler to take as a stream once access is granted. */
  upload?: boolean;
  /** With a query or a parameter, it leads to costly pages without end. Anonymous requests for those wait in `CostlyWork`. */
  costly?: boolean;
  /** The handler needs no database, so the route is served while that is down, unless it takes a login. */
  noDatabase?: boolean;
  /** Programs and scripts ask for this. A private wiki refuses them, where it would lead a person to the login. */
  notPage?: boolean;
  /** A member's feed token, as `token` in the query, stands in for their login. It implies `notPage`. */
  feedToken?: boolean;
  /** An API token stands in for a login. */
  orBearer?: boolean;
  /** The form may come from another site. Only for a handler that acts on a secret in the request, and not on a login. */
  crossSite?: boolean;
}

export interface Route extends RouteOptions {
  method: 'GET' | 'POST';
  /** Below the base path. */
  path: string;
  handler: Handler;
}

/** The plugin that serves the route table. It takes forms as bytes, which `Fields` reads. */
export const pages: FastifyPluginCallback<{ routes: Route[] }> = (app, { routes }, done) => {
  app.removeAllContentTypeParsers();
  const formTypes = ['application/x-www-form-urlencoded', 'multipart/form-data'];
  const { bodies } = app.services;
  const responses = new WeakMap<FastifyRequest, ServerResponse>();
  app.addContentTypeParser(formTypes, async (request: FastifyRequest) => {
    const response = responses.get(request);
    if (!response) return undefined;
    const body = await bodies.read(request.raw, response, request.routeOptions.bodyLimit);
    return parseForm(body, request.headers['content-type']);
  });
  app.setNotFoundHandler((request) => refuseMethod(routes, request));

  for (const main of routes.filter(({ button }) => !button)) {
    const { method, path, large, upload, noDatabase, feedToken, orBearer, crossSite, isPublic } = main;
    const byButton = routes.filter((route) => route.button && route.method === method && route.path === path);
    const routeFor = (request: FastifyRequest): Route =>
      byButton.find(({ button = '' }) => contextOf(request).fields.has(button)) ?? main;
    const access = (request: FastifyRequest): Right =>
      isPublic?.(contextOf(request)) ? 'public' : routeFor(request).access;
    app.route({
      method: method === 'GET' ? ['GET', 'HEAD'] : method,
      url: path,
      config: { access, noDatabase, feedToken, orBearer, crossSite, upload },
      bodyLimit: large ? MAX_LARGE_FORM_BYTES : MAX_FORM_BYTES,
      // A body's parser is not told the response, whose end frees the body's memory.
      preParsing:
        method === 'POST' && !upload
          ? (request, { raw }, _, next) => next(null, void responses.set(request, raw))
          : [],
      async handler(request, reply) {
        const fault = (request.body as Form | undefined)?.fault;
        if (fault) throw new Refusal('invalid', fault);
        return send(reply, await runInTurn(routeFor(request), contextOf(request)));
      },
      // eslint-disable-next-line @typescript-eslint/no-misused-promises -- Fastify awaits it, though its types do not say so
      async errorHandler(error, request, reply) {
        const context = contextOf(request);
        const refusal = asRefusal(context.services, error);
        if (refusal.kind === 'forbidden' && leadsToLogin(main, context)) return send(reply, toLogin(context));
        // A request that was refused unread has no form to give back.
        const onError = context.lookup === 'pending' ? undefined : routeFor(request).onError;
        const form = await Promise.resolve()
          .then(() => onError?.(context, refusal))
          .catch((failure: unknown) => void asRefusal(context.services, failure));
        if (!form) return sendErrorPage(refusal, request, reply);
        const response = withRefusal(form, refusal);
        return send(reply, upload ? lingering(response, request.raw) : response);
      },
    });
  }
  for (const path of new Set(routes.map((route) => route.path))) {
    if (routes.some((route) => route.path === path && route.method === 'GET')) continue;
    app.route({
      method: ['GET', 'HEAD'],
      url: path,
      config: { access: 'read' },
      handler: (request) => refuseMethod(routes, request),
    });
  }
  done();
};

/** Whether a person has opened a page of a private wiki without being logged in. */
function leadsToLogin({ method, access, notPage, feedToken }: Route, context: RequestContext): boolean {
  if (method !== 'GET' || context.account || !needsMember(context.wiki, access)) return false;
  if (feedToken && context.fields.has('token')) return false;
  // A person may also follow a link to a file, and then their browser says so.
  return !(notPage ?? feedToken) || context.request.headers['upgrade-insecure-requests'] === '1';
}

export function toLogin({ urls, request }: RequestContext): Response {
  return redirect(urls.site('login', { next: urls.local(request.url.slice(1)) }), 302);
}

export function runInTurn(
  { handler, costly, noDatabase }: Pick<Route, 'handler' | 'costly' | 'noDatabase'>,
  context: RequestContext,
): ReturnType<Handler> {
  if (noDatabase) return handler(context);
  const { inProgress, costlyWork } = context.services;
  const run = (): ReturnType<Handler> => inProgress.run(() => handler(context));
  context.isCostly = !!costly;
  const { url, params } = context.request;
  if (costly && !context.account && (url.includes('?') || Object.keys(params as object).length > 0))
    return costlyWork.run(run, context.actor.abandoned?.());
  costlyWork.noteOther();
  return run();
}

/** Answers 405 with the methods that the URL does take, or 404 if it takes none. */
function refuseMethod(routes: Route[], { method, url }: FastifyRequest): never {
  const [path = ''] = url.split('?', 1);
  const covering = routes.filter(
    (route) => route.path.endsWith('*') && path.startsWith(route.path.slice(0, -1)),
  );
  const nearest = covering.sort((a, b) => b.path.length - a.path.length).slice(0, 1);
  const exact = routes.filter((route) => route.path === path);
  const served = exact.length > 0 ? exact : nearest.filter((route) => route.path !== '/site/*');
  const allow = [
    ...new Set(served.map((route) => (route.method === 'GET' ? 'GET, HEAD' : route.method))),
  ].join(', ');
  if (allow === '') throw new Refusal('missing', 'The wiki has no page at this address.');
  throw new Refusal('wrong-method', `This address takes ${allow}, and no ${method} request.`, { allow });
}
