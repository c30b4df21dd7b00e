import type { Readable } from 'node:stream';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { Refusal, RefusalKind } from '../../refusal.js';
import { splitsPair } from '../../text.js';
import { type Headers, TYPES } from './headers.js';

/** The characters that are encoded without a pause for other requests. A page can have twenty times as many. */
export const CHUNK_LENGTH = 2_000_000;

/** Text, pieces of text that are made while they are sent, or the bytes of a file. */
export type Body = string | Iterable<string> | Readable;

/** A response that is built for one request. */
export interface Response<Content extends Body = string> {
  status: number;
  headers: Headers;
  body: Content;
  /** The values of `Set-Cookie`, the one header that is sent several times. */
  cookies?: string[];
}

/** The status of each kind of refusal, and the heading of its error page. */
export const REFUSALS: Record<RefusalKind, [status: number, heading: string]> = {
  invalid: [400, 'Bad request'],
  unauthorized: [401, 'Token needed'],
  forbidden: [403, 'Not allowed'],
  captcha: [403, 'Not allowed'],
  missing: [404, 'Not found'],
  'wrong-method': [405, 'Wrong method'],
  conflict: [409, 'Somebody else was quicker'],
  'too-large': [413, 'Too large'],
  'wrong-type': [415, 'Wrong type'],
  'too-often': [429, 'Too many requests'],
  bug: [500, 'Something went wrong'],
  unavailable: [503, 'Unavailable'],
  'disk-full': [507, 'No room on the disk'],
};

export function content(type: keyof typeof TYPES, body: string, status = 200): Response {
  return { status, headers: { 'content-type': TYPES[type] }, body };
}

/** 303 is for after a POST, 302 for an address that may one day lead elsewhere. */
export function redirect(location: string, status: 302 | 303 = 303, headers?: Headers): Response {
  return { status, headers: { location, ...headers }, body: '' };
}

/** Gives a page the refusal's status. A redirect stays as it is. */
export function withRefusal(page: Response<Body>, { kind, details }: Refusal): Response<Body> {
  if (page.headers.location) return page;
  const headers = { ...page.headers };
  if (details.retryAfterSeconds) headers['retry-after'] = String(details.retryAfterSeconds);
  if (kind === 'unauthorized') headers['www-authenticate'] = 'Bearer';
  if (details.allow) headers.allow = details.allow;
  return { status: REFUSALS[kind][0], headers, body: page.body };
}

/** Cuts a text into chunks of about this length, and no character in two. */
export function* chunksOf(text: string, length: number): Generator<string> {
  for (let start = 0; start < text.length;) {
    const end = start + length + (splitsPair(text, start + length) ? 1 : 0);
    yield text.slice(start, end);
    start = end;
  }
}

/** Encodes long texts a chunk at a time, so that other requests are served in between. */
export async function* encodeInChunks(texts: Iterable<string>): AsyncGenerator<Buffer> {
  for (const text of texts)
    for (const chunk of chunksOf(text, CHUNK_LENGTH))
      yield await yieldToEventLoop().then(() => Buffer.from(chunk));
}
