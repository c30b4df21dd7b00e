import { isUtf8 } from 'node:buffer';
import { Refusal } from '../refusal.js';

const MAX_FIELDS = 100;
const MAX_NAME_BYTES = 100;
const [PERCENT, PLUS, SPACE] = Buffer.from('%+ ') as unknown as [number, number, number];
const HEX = Int8Array.from({ length: 256 }, (_, byte) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(byte).toLowerCase()),
);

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

/**
 * The fields of a query string and a form. A fault in one is raised when that one is read, not before,
 * so that a handler can still show a form again with all that was typed.
 */
export class Fields {
  readonly #fields = new Map<string, { value: string; fault?: string }>();

  /** A field of a later source replaces that of an earlier one. */
  constructor(...sources: Buffer[]) {
    for (const source of sources) this.#read(source);
  }

  #read(source: Buffer): void {
    const seen = new Set<string>();
    for (let start = 0, count = 0; start < source.length && count < MAX_FIELDS; count++) {
      const end = source.includes('&', start) ? source.indexOf('&', start) : source.length;
      const pair = source.subarray(start, end);
      const equals = pair.includes('=') ? pair.indexOf('=') : pair.length;
      const name = unescape(pair.subarray(0, Math.min(equals, MAX_NAME_BYTES))).toString();
      const bytes = unescape(pair.subarray(equals + 1));
      const known = seen.has(name) && this.#fields.get(name);
      if (known) known.fault = 'is given more than once';
      else if (isUtf8(bytes)) this.#fields.set(name, { value: bytes.toString() });
      else this.#fields.set(name, { value: bytes.toString('latin1'), fault: 'is not encoded in UTF-8' });
      seen.add(name);
      start = end + 1;
    }
  }

  has(name: string): boolean {
    return this.#fields.has(name);
  }

  /** Never refuses: the first value, as well as it can be read, or nothing. */
  typed(name: string): string {
    return this.#fields.get(name)?.value ?? '';
  }

  optional(name: string): string | undefined {
    const field = this.#fields.get(name);
    if (field?.fault) throw bad(name, field.fault);
    return field?.value;
  }

  text(name: string): string {
    const value = this.optional(name);
    if (value === undefined) throw bad(name, 'is missing');
    return value;
  }

  /** An empty one counts as absent. */
  optionalNumber(name: string): number | undefined {
    const value = this.optional(name);
    if (value && !/^\d{1,15}$/.test(value)) throw bad(name, 'must be a whole number of at most 15 digits');
    return value ? Number(value) : undefined;
  }

  number(name: string): number {
    const value = this.optionalNumber(name);
    if (value === undefined) throw bad(name, 'is missing');
    return value;
  }
}

function bad(name: string, fault: string): Refusal {
  return new Refusal('invalid', `The parameter "${name}" ${fault}.`);
}
