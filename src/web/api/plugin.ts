import type { FastifyPluginCallback, FastifyReply, FastifyRequest, HookHandlerDoneFunction } from 'fastify';
import { normalizeTitle, titleKey } from '../../markup/title.js';
import { Refusal } from '../../refusal.js';
import { contextOf, type RequestContext } from '../context.js';
import { content, type Response } from '../http/response.js';
import { send } from '../http/send.js';
import { type AnyResponse, runInTurn } from '../router.js';
import { crossOriginHeaders, preflight } from './cross-origin.js';
import { API_PATH, Created, type Endpoint } from './endpoint.js';
import { refuseIgnoredInput } from './ignored-input.js';
import { readJson } from './input.js';
import { sendProblem } from './problems.js';

/** The plugin that serves the endpoints. Register it with `API_PATH` as its prefix. */
export const api: FastifyPluginCallback<{ endpoints: Endpoint[] }> = (app, { endpoints }, done) => {
  // A body is read only once access is granted.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (_request, _body, next) => next(null));
  app.setErrorHandler(sendProblem);
  app.addHook('onRequest', refuseTrailingSlash);

  for (const endpoint of endpoints) {
    const { method, path, access, upload, costly, params, query, body } = endpoint;
    const route = { costly, handler: (context: RequestContext) => answer(endpoint, context) };
    const checkWrite = (request: FastifyRequest, reply: FastifyReply): Promise<void> =>
      refuseIgnoredInput(endpoint, request, reply);
    app.route({
      method: method === 'GET' ? ['GET', 'HEAD'] : method,
      url: path,
      config: { access, bearer: true, upload },
      schema: { ...(params && { params }), ...(query && { querystring: query }), ...(body && { body }) },
      preValidation: [...(access === 'read' ? [] : [checkWrite]), ...(body ? [readJson] : [])],
      handler: async (request, reply) => send(reply, await runInTurn(route, contextOf(request))),
    });
  }
  app.options('/*', { config: { access: 'public', bearer: true } }, (request, reply) =>
    send(reply, preflight(contextOf(request))),
  );
  for (const url of ['', '/*'])
    app.route({
      method: ['GET', 'HEAD', 'PUT', 'POST', 'PATCH', 'DELETE'],
      url,
      config: { access: 'read', bearer: true },
      handler: (request) => refuseUnknown(endpoints, request),
    });
  done();
};

function answer(endpoint: Endpoint, context: RequestContext): AnyResponse | Promise<AnyResponse> {
  const { method, operationId, cache, handler } = endpoint;
  const { params, body } = context.request;
  const query = endpoint.query ? (context.request.query as { after?: string }) : {};
  const build = async (reader: RequestContext): Promise<Response> => {
    const result = await handler(reader, { params, query, body });
    const response =
      result instanceof Created
        ? content('json', JSON.stringify(result.answer), 201)
        : content('json', JSON.stringify(result));
    Object.assign(response.headers, crossOriginHeaders(reader.wiki));
    return response;
  };
  if (method !== 'GET') return build(context);
  if (cache === 'never' || query.after) return build(context).then((response) => context.withEtag(response));
  const names = Object.values(params as object).map((value) => titleKey(normalizeTitle(String(value))));
  const key = `api ${operationId} ${JSON.stringify([names, query])}`;
  return context.cachedForAll(key, build, cache === 'by-tags' ? [] : undefined);
}

/** The router would take what follows the slash for an empty title or number. */
function refuseTrailingSlash(
  { method, url }: FastifyRequest,
  _: FastifyReply,
  done: HookHandlerDoneFunction,
): void {
  if (method === 'OPTIONS' || !/^[^?]*\/(\?|$)/.test(url)) return done();
  done(new Refusal('missing', 'No address of the API ends in "/". Its openapi.json lists what it has.'));
}

/** Answers 405 with the methods that the address does take, or 404 if it takes none. */
function refuseUnknown(endpoints: Endpoint[], { method, url }: FastifyRequest): never {
  const [path = ''] = url.slice(API_PATH.length).split('?', 1);
  const allow = endpoints
    .filter((endpoint) => new RegExp(`^${endpoint.path.replace(/:\w+/g, '[^/]*')}$`).test(path))
    .map((endpoint) => (endpoint.method === 'GET' ? 'GET, HEAD' : endpoint.method))
    .join(', ');
  if (allow)
    throw new Refusal('wrong-method', `This address takes ${allow}, and no ${method} request.`, { allow });
  throw new Refusal(
    'missing',
    'The API has nothing at this address. Its openapi.json lists what it has. A "/" in a title or a name must be written "%2F".',
  );
}
