/** A field's name, and its value as the bytes that were meant. */
export type Pair = [name: string, value: Buffer];

const MAX_PAIRS = 100;
const MAX_NAME_BYTES = 100;
const MAX_PART_HEAD_BYTES = 1_000;
const [PERCENT, PLUS, SPACE] = Buffer.from('%+ ') as unknown as [number, number, number];
const HEX = Int8Array.from({ length: 256 }, (_, byte) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(byte).toLowerCase()),
);
const MULTIPART = /^multipart\/form-data\s*;.*?\bboundary=(?:"([^"]{1,70})"|([^\s;]{1,70}))/i;

/** Browsers send our forms URL-encoded. CLiki2 also took them in parts, as `curl -F` and FormData send them. */
export function pairsOfForm(body: Buffer, contentType = ''): Pair[] {
  const [, quoted, boundary = quoted] = MULTIPART.exec(contentType) ?? [];
  return boundary === undefined ? pairsOfQuery(body) : pairsOfParts(body, boundary);
}

export function pairsOfQuery(query: Buffer): Pair[] {
  const pairs: Pair[] = [];
  for (let start = 0; start < query.length && pairs.length < MAX_PAIRS;) {
    const end = query.includes('&', start) ? query.indexOf('&', start) : query.length;
    const pair = query.subarray(start, end);
    const equals = pair.includes('=') ? pair.indexOf('=') : pair.length;
    const name = unescape(pair.subarray(0, Math.min(equals, MAX_NAME_BYTES))).toString();
    pairs.push([name, unescape(pair.subarray(equals + 1))]);
    start = end + 1;
  }
  return pairs;
}

/** A "%" that starts no escape stays, as in browsers. */
function unescape(escaped: Buffer): Buffer {
  const bytes = Buffer.allocUnsafe(escaped.length);
  let length = 0;
  for (let i = 0; i < escaped.length; i++) {
    const byte = escaped[i] ?? 0;
    const value =
      byte === PERCENT ? ((HEX[escaped[i + 1] ?? 0] ?? -1) << 4) | (HEX[escaped[i + 2] ?? 0] ?? -1) : -1;
    bytes[length++] = value >= 0 ? value : byte === PLUS ? SPACE : byte;
    if (value >= 0) i += 2;
  }
  return bytes.subarray(0, length);
}

/** A part that no boundary ends is left out: its text may have been cut off. */
function pairsOfParts(body: Buffer, boundary: string): Pair[] {
  const pairs: Pair[] = [];
  for (let start = body.indexOf(`--${boundary}`); start >= 0 && pairs.length < MAX_PAIRS;) {
    const end = body.indexOf(`\r\n--${boundary}`, start + 1);
    const part = body.subarray(start, Math.max(start, end));
    const headEnd = part.subarray(0, MAX_PART_HEAD_BYTES).indexOf('\r\n\r\n');
    if (headEnd < 0) break;
    const [, name = ''] = /;\s*name="?([^";\r]*)/i.exec(part.toString('latin1', 0, headEnd)) ?? [];
    pairs.push([name, part.subarray(headEnd + 4)]);
    start = end;
  }
  return pairs;
}
