// Serving a file's bytes. None of them may ever run as a page or a script of the wiki.
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import contentDisposition from 'content-disposition';
import parseRange from 'range-parser';
import { type Download, type DownloadRequest, openDownload } from '../../wiki/files/download.js';
import { isPrivate, type Wiki } from '../../wiki/wiki.js';
import { CachedResponse } from '../cache/cached-response.js';
import type { RequestContext } from '../context.js';
import { CACHING, type Headers, SANDBOX, unshared } from '../http/headers.js';
import type { Body, Response } from '../http/response.js';
import type { Handler } from '../router.js';

const MAX_CACHED_BYTES = 256 * 1024;

function headersOf({ name, type, tag, hidden }: Download, { version }: DownloadRequest, wiki: Wiki): Headers {
  const caching = hidden ? CACHING.confidential : version ? CACHING.forever : CACHING.shared;
  const isShown = type.startsWith('image/') || type.startsWith('text/');
  return {
    'content-type': type,
    etag: `"${tag}"`,
    'accept-ranges': 'bytes',
    'cache-control': isPrivate(wiki) ? unshared(caching) : caching,
    'content-security-policy': SANDBOX,
    ...(!isShown && { 'content-disposition': contentDisposition(name) }),
  };
}

export const file: Handler = async (context) => {
  const { wiki, actor, fields, request, services } = context;
  const wanted = { name: context.wildcard, version: fields.optional('v'), width: fields.optionalNumber('w') };
  const [key, isWhole] = [`file ${JSON.stringify(wanted)}`, request.headers.range === undefined];
  const cached = isWhole && services.cache.peek(key, context.version);
  if (cached) return cached;

  const download = await openDownload(wiki, actor, wanted);
  const headers = headersOf(download, wanted, wiki);
  if (!isWhole || download.hidden || download.size > MAX_CACHED_BYTES)
    return streamed(context, download, headers);
  return services.cache.get(key, context.version, async (tags) => {
    for (const tag of download.cacheTags) tags.add(tag);
    const bytes = await buffer(Readable.from(download.read()));
    return new CachedResponse(bytes, { ...services.securityHeaders, ...headers });
  });
};

/** Heeds the conditions and a single range. Several ranges get the whole, as HTTP allows. */
function streamed({ request }: RequestContext, download: Download, headers: Headers): Response<Body> {
  const { range, 'if-none-match': known, 'if-range': resumed = headers.etag } = request.headers;
  const { size } = download;
  if (known === '*' || known?.includes(`"${download.tag}"`)) return { status: 304, headers, body: '' };
  const ranges =
    range?.startsWith('bytes=') && resumed === headers.etag && parseRange(size, range, { combine: true });
  if (ranges === -1) return { status: 416, headers: { 'content-range': `bytes */${size}` }, body: '' };

  const part = Array.isArray(ranges) && ranges.length === 1 ? ranges[0] : undefined;
  const [start, end] = part ? [part.start, part.end + 1] : [0, size];
  return {
    status: part ? 206 : 200,
    headers: {
      ...headers,
      'content-length': String(end - start),
      ...(part && { 'content-range': `bytes ${start}-${end - 1}/${size}` }),
    },
    body: Readable.from(request.method === 'HEAD' ? [] : download.read({ start, end }), {
      objectMode: false,
    }),
  };
}
