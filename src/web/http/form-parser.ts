/** A field's name, and its value as bytes, which may not be UTF-8. */
export type RawField = [name: string, value: Buffer];

/** A request's body. With a `fault`, it must change nothing, but its fields can still be shown again. */
export interface Form {
  fields: RawField[];
  fault?: string;
}

const MAX_FIELDS = 100;
const TOO_MANY = `A form can have at most ${MAX_FIELDS} fields.`;
const MAX_NAME_BYTES = 100;
const [PERCENT, PLUS, SPACE] = Buffer.from('%+ ') as unknown as [number, number, number];
const HEX = Int8Array.from({ length: 256 }, (_, byte) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(byte).toLowerCase()),
);

/** Browsers send our forms URL-encoded. CLiki2 also took them in parts, as `curl -F` and FormData send them. */
export async function parseForm(body: Buffer, contentType = ''): Promise<Form> {
  return /^multipart/i.test(contentType) ? parseMultipart(body, contentType) : parseUrlEncoded(body);
}

/** Libraries would decode the values, and so turn bytes that are not UTF-8 into text without a word. */
export function parseUrlEncoded(query: Buffer): Form {
  const fields: RawField[] = [];
  for (let start = 0; start < query.length;) {
    if (fields.length === MAX_FIELDS) return { fields, fault: TOO_MANY };
    const end = query.includes('&', start) ? query.indexOf('&', start) : query.length;
    const pair = query.subarray(start, end);
    const equals = pair.includes('=') ? pair.indexOf('=') : pair.length;
    const name = unescape(pair.subarray(0, Math.min(equals, MAX_NAME_BYTES))).toString();
    fields.push([name, unescape(pair.subarray(equals + 1))]);
    start = end + 1;
  }
  return { fields };
}

/** Decodes percent-escapes and pluses. A "%" that starts no escape stays, as in browsers. */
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

async function parseMultipart(body: Buffer, contentType: string): Promise<Form> {
  const { Busboy } = await import('@fastify/busboy');
  const parts: [string, Buffer[]][] = [];
  let fault: string | undefined;
  try {
    // Taken as files, the parts come as bytes.
    const parser = new Busboy({
      headers: { 'content-type': contentType },
      isPartAFile: () => true,
      limits: { parts: MAX_FIELDS },
    });
    parser.on('file', (name, stream) => {
      const chunks: Buffer[] = [];
      parts.push([name, chunks]);
      stream.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', () => undefined);
    });
    await new Promise<void>((resolve, reject) => {
      parser
        .on('finish', resolve)
        .on('error', reject)
        .on('partsLimit', () => resolve(void (fault = TOO_MANY)));
      parser.end(body);
    });
  } catch {
    fault = 'The form was cut short or is not valid multipart/form-data, so nothing was changed.';
  }
  return { fields: parts.map(([name, chunks]) => [name, Buffer.concat(chunks)]), fault };
}
