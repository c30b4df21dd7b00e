import Fastify from 'fastify';
import type { Urls } from '../../urls.js';
import { API_PATH, type Endpoint } from './endpoint.js';
import { PROBLEM } from './problems.js';

const ANY_PROBLEM = 'Any request can be refused with 400, 401, 403, 429 or 503.';
const WITH_TOKEN: Record<string, string[]> = { token: [] };
const BYTES = { content: { 'application/octet-stream': { schema: { type: 'string', format: 'binary' } } } };

/** The OpenAPI 3.1 document of these endpoints. It is made in an app of its own, so that a wiki starts without the library. */
export async function describeApi(endpoints: Endpoint[], name: string, urls: Urls): Promise<object> {
  const app = Fastify();
  await app.register((await import('@fastify/swagger')).default, {
    openapi: {
      openapi: '3.1.0',
      info: { title: `The API of ${name}`, version: '1' },
      servers: [{ url: urls.absolute(urls.local(API_PATH.slice(1))) }],
      components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
    },
    refResolver: { buildLocalReference: ({ $id }) => $id as string },
    convertConstToEnum: false,
  });
  // This app serves no request.
  app.setValidatorCompiler(() => () => true).setSerializerCompiler(() => String);

  /** A copy in which each schema that has a title is a reference to a component. */
  function referring(schema: unknown): unknown {
    if (Array.isArray(schema)) return schema.map(referring);
    if (typeof schema !== 'object' || schema === null) return schema;
    const copy = Object.fromEntries(Object.entries(schema).map(([key, value]) => [key, referring(value)]));
    if (typeof copy.title !== 'string') return copy;
    if (!app.getSchema(copy.title)) app.addSchema({ ...copy, $id: copy.title });
    return { $ref: `${copy.title}#` };
  }

  for (const endpoint of endpoints) {
    const { method, path, access, operationId, summary, description, params, query, body, upload } = endpoint;
    const statuses = { 200: 'Done.', ...endpoint.statuses, default: ANY_PROBLEM };
    const response = Object.entries(statuses).map(([status, meaning]) => {
      const [type, schema] = status.startsWith('2')
        ? ['application/json', endpoint.answer]
        : ['application/problem+json', PROBLEM];
      return [status, { description: meaning, content: { [type]: { schema: referring(schema) } } }] as const;
    });
    const schema = {
      operationId,
      summary,
      description,
      security: access === 'read' ? [{}, WITH_TOKEN] : [WITH_TOKEN],
      ...(params && { params: referring(params) }),
      ...(query && { querystring: referring(query) }),
      ...(body && { body: { ...(referring(body) as object), additionalProperties: false } }),
      ...(upload && { body: BYTES }),
      response: Object.fromEntries(response),
    };
    app.route({ method, url: path, schema, exposeHeadRoute: false, handler: () => undefined });
  }
  await app.ready();
  return app.swagger();
}
