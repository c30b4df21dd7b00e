import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import { Refusal, type RefusalKind } from '../refusal.js';
import { type Fresh, refusing } from './answer.js';
import { TYPES } from './headers.js';
import type { Site } from './site.js';
import type { Visit } from './visit.js';

const HEADINGS: Record<RefusalKind, string> = {
  invalid: 'Bad request',
  forbidden: 'Not allowed',
  missing: 'Not found',
  conflict: 'Somebody else was quicker',
  'too-large': 'Too large',
  'too-often': 'Too many requests',
  unavailable: 'Unavailable',
  'disk-full': 'No room on the disk',
  bug: 'Something went wrong',
};

/** Fastify's own complaints about a request, in our words. */
const OF_FASTIFY: Record<string, [RefusalKind, string]> = {
  FST_ERR_BAD_URL: [
    'invalid',
    'The address is malformed: its percent-escapes must spell UTF-8, and a "%" itself is "%25".',
  ],
  FST_ERR_CTP_BODY_TOO_LARGE: [
    'too-large',
    'A request can have at most 8 MiB if it holds an article, and 64 KiB otherwise.',
  ],
  FST_ERR_CTP_INVALID_MEDIA_TYPE: [
    'invalid',
    'A form must be sent as application/x-www-form-urlencoded or multipart/form-data.',
  ],
};

/** Any error as something that a visitor may read. What the operator should know goes to the log. */
export function asRefusal({ log }: Site, error: unknown): Refusal {
  if (error instanceof Refusal) {
    if (error.cause instanceof Error) log.warn({ cause: error.cause.message }, error.message);
    return error;
  }
  const { code = '', statusCode = 500 } = error as { code?: string; statusCode?: number };
  const known = OF_FASTIFY[code];
  if (known) return new Refusal(...known);
  if (statusCode < 500) return new Refusal('invalid', 'The request is malformed or was cut off.');
  log.error(error);
  return new Refusal('bug', "Something went wrong in the wiki itself. The cause is in the server's log.");
}

export function errorPage(visit: Visit, error: unknown): Fresh {
  const refusal = asRefusal(visit.site, error);
  // Logging in cannot return to a page that answered a POST.
  const here = visit.request.method === 'POST' ? visit.site.urls.local('') : undefined;
  return refusing(
    visit.page('error', { heading: HEADINGS[refusal.kind], here, message: refusal.message }),
    refusal,
  );
}

/** The one shape of a form's handler: act, or else show the form again with the reason. */
export async function actOrShow(
  visit: Visit,
  act: () => Promise<Fresh>,
  show: (message: string) => Fresh | Promise<Fresh>,
): Promise<Fresh> {
  try {
    return await act();
  } catch (error) {
    const refusal = asRefusal(visit.site, error);
    return refusing(await show(refusal.message), refusal);
  }
}

/** For what is not even a request. There is no response object yet, only the socket. */
export function answerBrokenRequest(error: Error & { code?: string }, socket: Socket): void {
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
