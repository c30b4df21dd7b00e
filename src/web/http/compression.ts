import type { Transform } from 'node:stream';
import { constants, createBrotliCompress, createGzip } from 'node:zlib';
import { negotiate } from '@fastify/accept-negotiator';
import { LRUCache } from 'lru-cache';

export type Encoding = 'br' | 'gzip';

/** Browsers send only a few different headers, and a cached page has no time to parse one. */
const chosen = new LRUCache<string, Encoding | 'identity'>({ max: 100 });

/** The encoding that an Accept-Encoding header likes best, by its q-values, if it likes any better than none. */
export function preferredEncoding(header: string | undefined): Encoding | undefined {
  if (header === undefined) return undefined;
  let encoding = chosen.get(header);
  if (!encoding) {
    encoding = negotiate(header.toLowerCase(), ['br', 'gzip', 'identity'] as const) ?? 'identity';
    chosen.set(header, encoding);
  }
  return encoding === 'identity' ? undefined : encoding;
}

/** Brotli's own default is far too slow for a server. A 1 MiB window bounds each stream's memory. */
export function compressor(encoding: Encoding): Transform {
  const params = { [constants.BROTLI_PARAM_QUALITY]: 5, [constants.BROTLI_PARAM_LGWIN]: 20 };
  return encoding === 'br' ? createBrotliCompress({ params }) : createGzip();
}
