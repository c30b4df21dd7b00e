import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { invalid } from '../remarks.js';
import { decodeNarrow, SAMPLE_BYTES, wideEncoding } from '../text.js';

/** Room for the largest source with every character written as a JSON escape. */
const MAX_LINE_BYTES = 16 * 1024 * 1024;
const LINE_END = /\r\n?|\n/;
const [LF, CR] = [0x0a, 0x0d];

/** The lines of a stream of text, a batch at a time, decoded as `decodeText` would. */
export async function* readLines(
  stream: AsyncIterable<Buffer>,
  name: string,
  onAssumption: (reason: string) => void,
): AsyncGenerator<string[]> {
  let linesRead = 0;
  let pending: Buffer[] = [];
  let pendingBytes = 0;

  function decode(bytes: Buffer): string[] {
    if (isUtf8(bytes)) return splitLines(bytes.toString('utf8'));
    return splitLines(bytes.toString('latin1')).map((line, at) =>
      decodeNarrow(Buffer.from(line, 'latin1'), name, {
        declared: '',
        firstLine: linesRead + at + 1,
        onAssumption,
      }),
    );
  }

  for await (const chunk of narrowed(stream)) {
    // A CR at the very end may be the first half of a Windows line end.
    const end = Math.max(chunk.lastIndexOf(LF), chunk.subarray(0, -1).lastIndexOf(CR)) + 1;
    if (end > 0) {
      const lines = decode(Buffer.concat([...pending, chunk.subarray(0, end)]));
      linesRead += lines.length;
      [pending, pendingBytes] = [[], 0];
      yield lines;
    }
    pending.push(chunk.subarray(end));
    pendingBytes += chunk.length - end;
    if (pendingBytes > MAX_LINE_BYTES) {
      throw invalid(`${name}, line ${linesRead + 1}: the line is longer than 16 MiB.`);
    }
  }
  yield decode(Buffer.concat(pending));
}

function splitLines(text: string): string[] {
  const lines = text.includes('\r') ? text.split(LINE_END) : text.split('\n');
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

/** Turns UTF-16 and UTF-32 into UTF-8, and passes other bytes on as they are. */
async function* narrowed(stream: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let convert: ((chunk: Buffer) => Buffer) | undefined;
  let head = Buffer.alloc(0);
  for await (const chunk of stream) {
    if (convert) {
      yield convert(chunk);
    } else if ((head = Buffer.concat([head, chunk])).length >= SAMPLE_BYTES) {
      convert = converterFor(head);
      yield convert(head);
    }
  }
  if (!convert) yield converterFor(head)(head);
}

function converterFor(head: Buffer): (chunk: Buffer) => Buffer {
  const wide = wideEncoding(head);
  if (!wide) return (chunk) => chunk;
  const decoder = iconv.getDecoder(wide);
  let halfOfAPair = '';
  return (chunk) => {
    const text = halfOfAPair + decoder.write(chunk);
    halfOfAPair = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    const whole = text.slice(0, text.length - halfOfAPair.length);
    // UTF-8 would turn a lone surrogate into U+FFFD unseen. As a JSON escape it is refused with its line.
    return Buffer.from(whole.replace(/\p{Surrogate}/gu, (half) => `\\u${half.charCodeAt(0).toString(16)}`));
  };
}
