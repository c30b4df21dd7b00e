import { fileNameFault } from '../../../markup/file-names.js';
import { normalizeTitle, titleFault } from '../../../markup/title.js';
import type { Refusal } from '../../../refusal.js';
import { isLongerThan } from '../../../text.js';
import { parseDate, timeIfValid } from '../dates.js';
import { invalid, quoted } from '../remarks.js';

const MAX_DATE_LENGTH = 100;

/** The fields of one line of a dump, each checked as it is taken. `null` counts as absent. */
export class DumpRecord {
  constructor(private readonly record: Record<string, unknown>) {}

  required<T>(name: string, value: T | undefined): T {
    if (value !== undefined) return value;
    if (name in this.record) throw wrong(name, this.record[name], 'is required');
    const given = Object.keys(this.record).slice(0, 8).map(quoted).join(', ') || 'no fields';
    throw invalid(`"${name}" is missing. The line has ${given}.`);
  }

  text(name: string, maxLength = Infinity): string | undefined {
    const value = this.record[name] ?? undefined;
    return value === undefined ? undefined : checkedText(name, value, maxLength);
  }

  /** A text that is required, and not blank. */
  word(name: string, maxLength: number): string {
    const value = this.required(name, this.text(name, maxLength));
    if (value.trim() === '') throw wrong(name, value, 'cannot be empty');
    return value;
  }

  choice<T extends string>(name: string, choices: readonly T[]): T | undefined {
    const value = this.text(name);
    if (value === undefined) return undefined;
    const chosen = choices.find((choice) => choice === value.trim().toLowerCase());
    if (!chosen) throw wrong(name, value, `must be one of ${choices.join(', ')}`);
    return chosen;
  }

  title(name: string): string | undefined {
    const value = this.text(name);
    return value === undefined ? undefined : checkedTitle(name, value);
  }

  titles(name: string): string[] | undefined {
    const value = this.record[name] ?? undefined;
    if (value === undefined) return undefined;
    if (!Array.isArray(value)) throw wrong(name, value, 'must be a list of titles');
    return value.map((title) => checkedTitle(name, checkedText(name, title, Infinity)));
  }

  texts(name: string): string[] | undefined {
    const value = this.record[name] ?? undefined;
    if (value === undefined) return undefined;
    if (!Array.isArray(value)) throw wrong(name, value, 'must be a list of strings');
    return value.map((text) => checkedText(name, text, Infinity));
  }

  /** A list of objects, whose fields are checked in the same way. */
  records(name: string): DumpRecord[] | undefined {
    const value = this.record[name] ?? undefined;
    if (value === undefined) return undefined;
    if (!Array.isArray(value) || !value.every((entry) => typeof entry === 'object' && entry !== null))
      throw wrong(name, value, 'must be a list of objects');
    return value.map((entry) => new DumpRecord(entry as Record<string, unknown>));
  }

  fileName(name: string): string {
    return checkedTitle(name, this.required(name, this.text(name)), fileNameFault);
  }

  /** A whole number from 1 to `max`. */
  count(name: string, max: number): number | undefined {
    const value = this.record[name] ?? undefined;
    if (value === undefined) return undefined;
    const number = typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;
    if (typeof number === 'number' && Number.isInteger(number) && number >= 1 && number <= max) return number;
    throw wrong(name, value, `must be a whole number from 1 to ${max}`);
  }

  flag(name: string): boolean | undefined {
    const value = this.record[name] ?? undefined;
    if (value !== undefined && typeof value !== 'boolean') throw wrong(name, value, 'must be true or false');
    return value;
  }

  universalTime(name: string): number | undefined {
    const value = this.record[name] ?? undefined;
    if (value === undefined) return undefined;
    const number = typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;
    if (typeof number === 'number' && timeIfValid(number) !== undefined) return number;
    throw wrong(name, value, 'must be a universal time: whole seconds since 1900');
  }

  date(name: string): number | undefined {
    const value = this.record[name];
    const written = typeof value === 'number' ? String(value) : this.text(name, MAX_DATE_LENGTH);
    return written?.trim() ? parseDate(written) : undefined;
  }
}

function checkedText(name: string, value: unknown, maxLength: number): string {
  if (typeof value !== 'string') throw wrong(name, value, 'must be a string');
  if (!value.isWellFormed())
    throw wrong(name, value, 'holds half of a surrogate pair, which is no character');
  if (isLongerThan(value, maxLength)) throw wrong(name, value, `can have at most ${maxLength} characters`);
  return value;
}

function checkedTitle(name: string, typed: string, faultOf = titleFault): string {
  const title = normalizeTitle(typed);
  const fault = faultOf(title);
  if (fault) throw invalid(`"${name}" is ${quoted(typed)}. ${fault}`);
  return title;
}

function wrong(name: string, value: unknown, rule: string): Refusal {
  return invalid(`"${name}" is ${quoted(value)}, but ${rule}.`);
}
