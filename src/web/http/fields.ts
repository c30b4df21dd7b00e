import { isUtf8 } from 'node:buffer';
import { Refusal } from '../../refusal.js';
import type { RawField } from './form-parser.js';

/**
 * The fields of a query string and a form. A fault in one is raised when that one is read, not before,
 * so that a handler can still show a form again with all that was typed.
 */
export class Fields {
  readonly #fields = new Map<string, { value: string; bytes: Buffer; fault?: string }>();

  /** A field of a later source replaces that of an earlier one. */
  constructor(...sources: RawField[][]) {
    for (const source of sources) this.#read(source);
  }

  #read(source: RawField[]): void {
    const seen = new Set<string>();
    for (const [name, bytes] of source) {
      const known = seen.has(name) && this.#fields.get(name);
      if (known) known.fault = 'is given more than once';
      else if (isUtf8(bytes)) this.#fields.set(name, { value: bytes.toString(), bytes });
      else
        this.#fields.set(name, { value: bytes.toString('latin1'), bytes, fault: 'is not encoded in UTF-8' });
      seen.add(name);
    }
  }

  has(name: string): boolean {
    return this.#fields.has(name);
  }

  /** The first value as well as it can be read, or ''. It never refuses, so it suits showing a form again. */
  raw(name: string): string {
    return this.#fields.get(name)?.value ?? '';
  }

  /** A small file. A file field that was left alone counts as absent. */
  bytes(name: string): Buffer | undefined {
    const bytes = this.#fields.get(name)?.bytes;
    return bytes?.length ? bytes : undefined;
  }

  optional(name: string): string | undefined {
    const field = this.#fields.get(name);
    if (field?.fault) throw bad(name, field.fault);
    return field?.value;
  }

  required(name: string): string {
    const value = this.optional(name);
    if (value === undefined) throw bad(name, 'is missing');
    return value;
  }

  choice<Value extends string>(name: string, values: readonly Value[]): Value | undefined {
    const value = this.optional(name) as Value | undefined;
    if (value !== undefined && !values.includes(value))
      throw bad(name, `must be one of: ${values.join(', ')}`);
    return value;
  }

  /** An empty field counts as absent. */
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
