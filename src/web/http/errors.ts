import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Refusal, type RefusalKind } from '../../refusal.js';
import { identify } from '../auth/access.js';
import { contextOf, type Services } from '../context.js';
import { TYPES } from './headers.js';
import { REFUSALS, withRefusal } from './response.js';
import { send } from './send.js';

/** Fastify's own complaints about a request, in our words. */
const FASTIFY_ERRORS: Record<string, [RefusalKind, string]> = {
  FST_ERR_BAD_URL: [
    'invalid',
    'The address is malformed: its percent-escapes must spell UTF-8, and a "%" itself is "%25".',
  ],
  FST_ERR_CTP_INVALID_MEDIA_TYPE: [
    'wrong-type',
    'A form must be sent as application/x-www-form-urlencoded or multipart/form-data.',
  ],
};

/** Turns any error into one that a visitor may read. What the operator should know goes to the log. */
export function asRefusal({ log }: Services, error: unknown): Refusal {
  if (error instanceof Refusal) {
    if (error.cause instanceof Error) log.warn({ cause: error.cause.message }, error.message);
    // Without its cause, it is logged once however often it passes here.
    return new Refusal(error.kind, error.message, { ...error.details, cause: undefined });
  }
  const { code = '', statusCode = 500 } = error as { code?: string; statusCode?: number };
  const known = FASTIFY_ERRORS[code];
  if (known) return new Refusal(...known);
  if (statusCode < 500) return new Refusal('invalid', 'The request is malformed or was cut off.');
  log.error(error);
  return new Refusal('bug', "Something went wrong in the wiki itself. The cause is in the server's log.");
}

/** The app's error handler. */
export async function sendErrorPage(
  error: unknown,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<unknown> {
  const context = contextOf(request);
  const refusal = asRefusal(context.services, error);
  // Without the database the page lacks the visitor's name, and still has its reason.
  if (context.lookup === 'pending') await identify(context).catch(() => undefined);
  // The rest of a refused body may still be on its way.
  if (!request.raw.complete) reply.header('connection', 'close');
  // Logging in cannot return to a page that answered a POST.
  const here = request.method === 'POST' ? context.urls.local('') : undefined;
  const page = context.page('error', { heading: REFUSALS[refusal.kind][1], here, message: refusal.message });
  return send(reply, withRefusal(page, refusal));
}

/** Answers bytes that are no HTTP request. There is no reply object for those, only the socket. */
export function answerBrokenRequest(error: { code?: string }, socket: Socket): void {
  if (error.code !== 'ECONNRESET' && socket.writable) {
    const [status, message] =
      error.code === 'HPE_HEADER_OVERFLOW'
        ? [431, 'The address and the headers can have at most 16 KiB together.']
        : error.code === 'ERR_HTTP_REQUEST_TIMEOUT'
          ? [408, 'The request took too long to arrive.']
          : [
              400,
              'The request is not valid HTTP. Spaces and other special characters in an address must be percent-encoded.',
            ];
    const body = `<!DOCTYPE html><html lang="en"><title>${STATUS_CODES[status]}</title><main><p>${message}</p></main></html>`;
    const head = [
      `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
      `content-type: ${TYPES.html}`,
      `content-length: ${body.length}`,
      'connection: close',
    ];
    socket.write(`${head.join('\r\n')}\r\n\r\n${body}`);
  }
  socket.destroy();
}
