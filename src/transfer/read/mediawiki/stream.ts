// The text of an export, from bytes that may be gzipped and in any encoding.
import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import iconv from 'iconv-lite';
import { invalid } from '../remarks.js';
import { declaredCharset, decodeNarrow, SAMPLE_BYTES, wideEncoding } from '../text.js';
import { isGzipped } from './detect.js';

/** Text is decoded at this size even if no byte says where a character ends. */
const MAX_UNDECODED_BYTES = 8 * 1024 * 1024;
const UNPACKERS: [magic: string, packing: string, command: string][] = [
  ['425a68', 'bzip2', 'bzcat FILE'],
  ['377abcaf271c', '7-Zip', '7z x -so FILE'],
  ['fd377a58', 'xz', 'xzcat FILE'],
  ['28b52ffd', 'Zstandard', 'zstdcat FILE'],
];

export interface Reading {
  /** What messages call the input. */
  name: string;
  /** The line that the text so far has reached. */
  line: () => number;
  onAssumption: (reason: string) => void;
}

/** Yields the text in pieces. The path `-` is standard input. */
export async function* textOfExport(path: string, reading: Reading): AsyncGenerator<string> {
  const packed = await withHead(path === '-' ? process.stdin : createReadStream(path));
  refuseOtherPacking(packed.head, reading.name);
  try {
    const { head, chunks } = isGzipped(packed.head)
      ? await withHead(pipeline(Readable.from(packed.chunks), createGunzip(), () => undefined))
      : packed;
    if (head.length === 0) throw invalid(`${reading.name} is empty.`);
    const wide = wideEncoding(head);
    if (!wide) return yield* narrowText(chunks, declaredCharset(head) ?? '', reading);
    const decoder = iconv.getDecoder(wide);
    for await (const chunk of chunks) yield decoder.write(chunk);
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (!code.startsWith('Z_')) throw error;
    const fault = code === 'Z_BUF_ERROR' ? 'cut short' : 'damaged';
    throw invalid(`${reading.name}, after line ${reading.line()}: the gzipped file is ${fault}.`);
  }
}

/** Refuses the ways of packing that large exports come in, other than gzip. */
function refuseOtherPacking(head: Buffer, name: string): void {
  const start = head.toString('hex', 0, 6);
  const [, packing, command] = UNPACKERS.find(([magic]) => start.startsWith(magic)) ?? [];
  if (packing)
    throw invalid(
      `${name} is compressed with ${packing}. Unpack it first, or on the way: ${command} | cliki import -`,
    );
}

/** The first bytes of a stream, and all of it. */
async function withHead(
  stream: AsyncIterable<Buffer>,
): Promise<{ head: Buffer; chunks: AsyncIterable<Buffer> }> {
  const rest = stream[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < SAMPLE_BYTES) {
    const next = await rest.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* chunks(): AsyncGenerator<Buffer> {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => rest };
    } finally {
      await rest.return?.();
    }
  }
  return { head, chunks: chunks() };
}

async function* narrowText(
  chunks: AsyncIterable<Buffer>,
  declared: string,
  { name, line, onAssumption }: Reading,
): AsyncGenerator<string, void> {
  const decode = (bytes: Buffer): string =>
    decodeNarrow(bytes, name, { declared, firstLine: line(), onAssumption });
  let pending: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([pending, chunk]);
    // No encoding has a byte below "0" inside a longer character.
    const last = chunk.findLastIndex((byte) => byte < 0x30);
    const end = last >= 0 ? pending.length + last + 1 : bytes.length > MAX_UNDECODED_BYTES ? bytes.length : 0;
    pending = bytes.subarray(end);
    yield decode(bytes.subarray(0, end));
  }
  // What is left is the end of the last tag, or half a character of a file that was cut short.
  yield pending.toString();
}
