// A write is refused if a part of its request would be ignored, since that part may be all that keeps it from doing harm.
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Refusal } from '../../refusal.js';
import { MAX_FORM_BYTES } from '../http/bodies.js';
import type { Endpoint } from './endpoint.js';
import { refuseInput } from './input.js';

/** What clients send when they have nothing to say. */
const EMPTY_BODY = /^(\{\s*\}|null)?$/;

export async function refuseIgnoredInput(
  { query, body, upload }: Endpoint,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<void> {
  const { headers } = request;
  const { properties = {} } = (query ?? {}) as { properties?: object };
  const unknown = Object.keys(request.query as object).find((name) => !Object.hasOwn(properties, name));
  if (unknown !== undefined)
    throw refuseInput('parameter', unknown, body ? 'is unknown. Fields belong in the body' : 'is unknown');

  if (headers['if-match'] ?? headers['if-none-match'] ?? headers['if-unmodified-since'])
    throw new Refusal(
      'invalid',
      'A write takes no "If-" header. To keep from overwriting, send "base" for an article, or "replace=false" for a file.',
    );
  if (headers['content-range'] || (headers['content-encoding'] ?? 'identity') !== 'identity')
    throw new Refusal(
      'wrong-type',
      'The body must be sent whole and uncompressed, without "Content-Range" or "Content-Encoding".',
    );
  if (upload && /^multipart\/form-data/i.test(headers['content-type'] ?? ''))
    throw new Refusal('wrong-type', "The body must be the file's bytes alone, not multipart/form-data.");

  if (body || upload) return;
  const bytes = await request.server.services.bodies.read(request.raw, reply.raw, MAX_FORM_BYTES);
  if (!EMPTY_BODY.test(bytes.toString().trim()))
    throw new Refusal('invalid', `A ${request.method} takes no body. Its parameters belong in the query.`);
}
