import { hash } from 'node:crypto';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import type { Headers } from './headers.js';

/** Compressing costs more than making a small page, so that waits until the page is asked for again. */
const COMPRESS_AT_ONCE_BYTES = 64 * 1024;
const NOT_WORTH_COMPRESSING_BYTES = 256;

type Encoding = 'br' | 'gzip';

/** Headers as Node takes them fastest: names and values in turn. */
export interface Form {
  head: string[];
  body: Buffer;
}

/** Weak, because the compressed forms share it. */
export function etagOf(body: string | Buffer): string {
  return `W/"${hash('sha1', body, 'base64url')}"`;
}

/** An answer that can be sent any number of times: its bytes, their ETag, and their compressed forms. */
export class Finished {
  readonly etag: string;
  readonly plain: Form;
  /** The headers of a 304. */
  readonly head: string[];
  readonly #compressed: { br?: Form | Promise<Form>; gzip?: Form | Promise<Form> } = {};
  #asked = false;

  constructor(body: Buffer, headers: Headers) {
    this.etag = etagOf(body);
    this.head = ['etag', this.etag];
    for (const name in headers) this.head.push(name, headers[name] ?? '');
    this.plain = { head: [...this.head, 'content-length', String(body.length)], body };
  }

  /** With room for the compressed forms and the headers. */
  get size(): number {
    return 2 * this.plain.body.length + 2_000;
  }

  /** Has it compressed at the first request, for what is sure to be asked for again. */
  eagerly(): this {
    this.#asked = true;
    return this;
  }

  matches(ifNoneMatch: string): boolean {
    return ifNoneMatch === '*' || ifNoneMatch.includes(this.etag.slice(2));
  }

  formFor(acceptEncoding: string | undefined): Form | Promise<Form> {
    const { length } = this.plain.body;
    const worthIt = length > NOT_WORTH_COMPRESSING_BYTES && (this.#asked || length > COMPRESS_AT_ONCE_BYTES);
    this.#asked = true;
    const encoding = worthIt && acceptEncoding !== undefined && preferredEncoding(acceptEncoding);
    return encoding ? (this.#compressed[encoding] ??= this.#compress(encoding)) : this.plain;
  }

  async #compress(encoding: Encoding): Promise<Form> {
    const plain = this.plain.body;
    const params = { [constants.BROTLI_PARAM_QUALITY]: 5, [constants.BROTLI_PARAM_SIZE_HINT]: plain.length };
    const packed = await (encoding === 'br'
      ? promisify(brotliCompress)(plain, { params })
      : promisify(gzip)(plain));
    // zlib returns a slice of a larger buffer, which the cache would keep alive.
    const body = Buffer.from(new Uint8Array(packed).buffer);
    const head = [...this.head, 'content-encoding', encoding, 'content-length', String(body.length)];
    return (this.#compressed[encoding] = { head, body });
  }
}

function preferredEncoding(accepted: string): Encoding | undefined {
  if (/\bbr\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(accepted)) return 'br';
  if (/\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(accepted)) return 'gzip';
  return undefined;
}
