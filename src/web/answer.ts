import type { Readable } from 'node:stream';
import type { Refusal, RefusalKind } from '../refusal.js';
import type { Finished } from './finished.js';
import { type Headers, TYPES } from './headers.js';

/** An answer made for one request. */
export interface Fresh<Body = string> {
  status: number;
  headers: Headers;
  body: Body;
}

export type Answer = Fresh<string | Readable> | Finished;

const STATUSES: Record<RefusalKind, number> = {
  invalid: 400,
  forbidden: 403,
  missing: 404,
  conflict: 409,
  'too-large': 413,
  'too-often': 429,
  bug: 500,
  unavailable: 503,
  'disk-full': 507,
};

export function content(type: keyof typeof TYPES, body: string, status = 200): Fresh {
  return { status, headers: { 'content-type': TYPES[type] }, body };
}

/** 303 after a POST; 302 for an address that may one day lead elsewhere. */
export function redirect(location: string, status: 302 | 303 = 303, headers?: Headers): Fresh {
  return { status, headers: { location, ...headers }, body: '' };
}

/** The same page, with the refusal's status. */
export function refusing(page: Fresh, refusal: Refusal | undefined): Fresh {
  if (!refusal) return page;
  const { retryAfterSeconds } = refusal.details;
  const headers = retryAfterSeconds
    ? { ...page.headers, 'retry-after': String(retryAfterSeconds) }
    : page.headers;
  return { status: STATUSES[refusal.kind], headers, body: page.body };
}
