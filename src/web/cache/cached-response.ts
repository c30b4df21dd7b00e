import { hash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { compressor, type Encoding, preferredEncoding } from '../http/compression.js';
import type { Headers } from '../http/headers.js';
import { CHUNK_LENGTH, encodeInChunks } from '../http/response.js';

/** Compressing costs more than making a small page, so that waits until the page is asked for again. */
const COMPRESS_AT_ONCE_BYTES = 64 * 1024;
const NOT_WORTH_COMPRESSING_BYTES = 256;

/** The response in one encoding. `head` has names and values in turn, as Node takes headers fastest. */
export interface Variant {
  head: string[];
  body: Buffer;
}

/** The ETag is weak, because the compressed variants share it. */
function etagOf(body: string | Buffer): string {
  return `W/"${hash('sha1', body, 'base64url')}"`;
}

/** Most pages come out of a save unchanged. Those stay `outdated` itself, which keeps its compressed variants. */
export async function toCached(
  text: string,
  headers: Headers,
  outdated?: CachedResponse,
): Promise<CachedResponse> {
  const body = text.length > CHUNK_LENGTH ? await buffer(encodeInChunks([text])) : text;
  if (outdated && outdated.etag === etagOf(body)) return outdated;
  return new CachedResponse(typeof body === 'string' ? Buffer.from(body) : body, headers);
}

/** A response that can be sent any number of times: its bytes, their ETag, and their compressed variants. */
export class CachedResponse {
  readonly etag: string;
  readonly plain: Variant;
  /** The headers of a 304. */
  readonly head: string[];
  readonly #compressed: { br?: Variant | Promise<Variant>; gzip?: Variant | Promise<Variant> } = {};
  #asked = false;

  /** A response that brings its own ETag has only that one variant, so it is never compressed. */
  constructor(body: Buffer, { etag, ...headers }: Headers) {
    this.etag = etag ?? etagOf(body);
    this.head = ['etag', this.etag];
    for (const name in headers) this.head.push(name, headers[name] ?? '');
    this.plain = { head: [...this.head, 'content-length', String(body.length)], body };
  }

  /** The memory that it may take, with its compressed variants and headers. */
  get size(): number {
    return 2 * this.plain.body.length + 2_000;
  }

  /** Compresses at the first request rather than the second, for what is sure to be asked for again. */
  eagerly(): this {
    this.#asked = true;
    return this;
  }

  matches(ifNoneMatch: string): boolean {
    return ifNoneMatch === '*' || ifNoneMatch.includes(this.etag.replace('W/', ''));
  }

  variantFor(acceptEncoding: string | undefined): Variant | Promise<Variant> {
    const { length } = this.plain.body;
    const worthIt = length > NOT_WORTH_COMPRESSING_BYTES && (this.#asked || length > COMPRESS_AT_ONCE_BYTES);
    this.#asked = true;
    const encoding = worthIt && this.etag.startsWith('W/') && preferredEncoding(acceptEncoding);
    return encoding ? (this.#compressed[encoding] ??= this.#compress(encoding)) : this.plain;
  }

  async #compress(encoding: Encoding): Promise<Variant> {
    // Copied, because a small buffer is a slice of Node's shared pool, which the cache would keep alive.
    const body = Buffer.from(new Uint8Array(await buffer(compressor(encoding).end(this.plain.body))).buffer);
    const head = [...this.head, 'content-encoding', encoding, 'content-length', String(body.length)];
    return (this.#compressed[encoding] = { head, body });
  }
}
