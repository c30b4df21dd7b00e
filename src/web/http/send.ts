import { pipeline, Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { escapeHtml } from '../../markup/escape.js';
import { CachedResponse, type Variant } from '../cache/cached-response.js';
import { compressor, preferredEncoding } from './compression.js';
import { CACHING } from './headers.js';
import { type Body, CHUNK_LENGTH, content, encodeInChunks, type Response } from './response.js';

/** Compressing a smaller response that is sent only once costs more than it saves. */
const COMPRESS_FROM_LENGTH = 16_000;
/** With the default headers, this stays within the 4 KB that nginx has for them. The longest title takes 2,400. */
const MAX_OWN_HEADER_BYTES = 3_200;

export function send(
  reply: FastifyReply,
  response: Response<Body> | CachedResponse,
): FastifyReply | undefined {
  if (response instanceof CachedResponse) return void sendCached(reply, response);
  const { status, headers, body } = withinHeaderLimit(response);
  reply.code(status).headers(headers);
  if (response.cookies) reply.header('set-cookie', response.cookies);
  if (body instanceof Readable) return reply.send(body);
  if (typeof body === 'string' && body.length < COMPRESS_FROM_LENGTH) return reply.send(body || undefined);

  const encoding = preferredEncoding(reply.request.headers['accept-encoding']);
  reply.header('vary', 'accept-encoding');
  if (!encoding && typeof body === 'string' && body.length <= CHUNK_LENGTH) return reply.send(body);
  const bytes = Readable.from(encodeInChunks(typeof body === 'string' ? [body] : body), {
    objectMode: false,
  });
  // A failure closes the connection, which is all that can still be told.
  return encoding
    ? reply.header('content-encoding', encoding).send(pipeline(bytes, compressor(encoding), () => undefined))
    : reply.send(bytes);
}

/** A redirect that is too long for a proxy's buffer becomes a page that leads to the same place. */
function withinHeaderLimit(response: Response<Body>): Response<Body> {
  if (
    !response.headers.location ||
    JSON.stringify([response.headers, response.cookies]).length <= MAX_OWN_HEADER_BYTES
  )
    return response;
  const { location, ...others } = response.headers;
  const url = escapeHtml(location);
  const page = content(
    'html',
    `<!DOCTYPE html><html lang="en"><meta http-equiv="refresh" content="0; url=${url}"><title>Redirect</title><main><p>This address is too long for a redirect. <a href="${url}">Go on</a></p></main></html>`,
  );
  return { ...page, headers: { ...others, ...page.headers } };
}

/** Adds the security and caching headers that a response has not set for itself. */
export function addDefaultHeaders(reply: FastifyReply): FastifyReply {
  const { securityHeaders, closing } = reply.server.services;
  const defaults = {
    ...securityHeaders,
    'cache-control': CACHING.private,
    ...(closing && { connection: 'close' }),
  };
  for (const [name, value] of Object.entries(defaults)) if (!reply.hasHeader(name)) reply.header(name, value);
  return reply;
}

/** Writes straight to the socket. A cached response has all its headers ready, which is where the speed comes from. */
function sendCached(reply: FastifyReply, page: CachedResponse): void {
  const { raw } = reply.hijack();
  const { 'if-none-match': known, 'accept-encoding': accepted } = reply.request.headers;
  if (reply.server.services.closing) raw.setHeader('connection', 'close');
  if (known !== undefined && page.matches(known)) return void raw.writeHead(304, page.head).end();
  const write = ({ head, body }: Variant): void => void raw.writeHead(200, head).end(body);
  const variant = page.variantFor(accepted);
  if (variant instanceof Promise) variant.then(write, () => write(page.plain));
  else write(variant);
}
