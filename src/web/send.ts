import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream';
import type { Answer } from './answer.js';
import { Finished, type Form } from './finished.js';
import { CACHING, type Headers } from './headers.js';
import { SLICE, slicesOf } from './slices.js';

/** Writes to Node's response itself: a finished answer's headers are ready, and need no second pass. */
export function send(
  request: IncomingMessage,
  response: ServerResponse,
  answer: Answer,
  securityHeaders: Headers,
): void {
  if (answer instanceof Finished) return sendFinished(request, response, answer);

  const { status, body } = answer;
  const headers = { ...securityHeaders, 'cache-control': CACHING.private, ...answer.headers };
  if (typeof body === 'string' && body.length <= SLICE) {
    const bytes = Buffer.from(body);
    response.writeHead(status, { ...headers, 'content-length': bytes.length }).end(bytes);
  } else {
    // On a failure the connection is closed, which is all that can still be told.
    pipeline(
      typeof body === 'string' ? slicesOf(body) : body,
      response.writeHead(status, headers),
      () => undefined,
    );
  }
}

function sendFinished({ headers }: IncomingMessage, response: ServerResponse, page: Finished): void {
  const known = headers['if-none-match'];
  if (known !== undefined && page.matches(known)) {
    response.writeHead(304, page.head).end();
    return;
  }
  const form = page.formFor(headers['accept-encoding']);
  if (form instanceof Promise)
    form.then(
      (packed) => write(response, packed),
      () => write(response, page.plain),
    );
  else write(response, form);
}

function write(response: ServerResponse, { head, body }: Form): void {
  response.writeHead(200, head).end(body);
}
