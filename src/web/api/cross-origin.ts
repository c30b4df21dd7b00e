// Scripts on any site may use a public wiki's API. No cookie counts there, so they gain nothing by a visitor's login.
import { isPrivate, type Wiki } from '../../wiki/wiki.js';
import type { RequestContext } from '../context.js';
import type { Headers } from '../http/headers.js';
import type { Response } from '../http/response.js';

export function crossOriginHeaders(wiki: Wiki): Headers {
  if (isPrivate(wiki)) return {};
  return { 'access-control-allow-origin': '*', 'access-control-expose-headers': 'etag, retry-after' };
}

export function preflight({ wiki }: RequestContext): Response {
  const headers = {
    ...crossOriginHeaders(wiki),
    'access-control-allow-methods': 'GET, PUT, POST, DELETE',
    'access-control-allow-headers': 'authorization, content-type, if-none-match',
    'access-control-max-age': '86400',
  };
  return { status: 204, headers, body: '' };
}
