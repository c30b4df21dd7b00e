// Removes a PNG's metadata chunk by chunk. sharp sees none that follows the pixels, which is where ImageMagick puts EXIF.
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';

const CHUNKS_AT_ONCE = 10_000;
const SIGNATURE_BYTES = 8;
/** A chunk's length, type and checksum. */
const FRAME_BYTES = 12;
/** A chunk's type, and the start of a text's keyword. Other texts stay: a diagram's editor keeps its source in one. */
const METADATA = /^(?:eXIf|(?:tEXt|zTXt|iTXt)(?:exif|raw profile|xml))/i;

/** The same pixels and frames without EXIF, XMP and IPTC data. A PNG that has none is returned as it is. */
export async function withoutPngMetadata(bytes: Buffer): Promise<Buffer> {
  let kept: Buffer | undefined;
  let [from, length, count] = [0, 0, 0];
  for (const { start, end } of chunksOf(bytes)) {
    if (++count % CHUNKS_AT_ONCE === 0) await yieldToEventLoop();
    if (!METADATA.test(bytes.toString('latin1', start + 4, start + 24))) continue;
    kept ??= Buffer.allocUnsafe(bytes.length);
    length += bytes.copy(kept, length, from, start);
    from = end;
  }
  return kept ? kept.subarray(0, length + bytes.copy(kept, length, from)) : bytes;
}

function* chunksOf(bytes: Buffer): Generator<{ start: number; end: number }> {
  for (let start = SIGNATURE_BYTES; start + FRAME_BYTES <= bytes.length;) {
    const end = Math.min(start + FRAME_BYTES + bytes.readUInt32BE(start), bytes.length);
    yield { start, end };
    start = end;
  }
}
