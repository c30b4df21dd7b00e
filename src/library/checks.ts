// Checks what a caller gives the library, since no compiler may have done so.
import { normalizeSource, sizeFault } from '../markup/source.js';
import { quote } from '../markup/warnings.js';

const OPTION_TYPES = new Map([
  ['article', 'function'],
  ['members', 'function'],
  ['href', 'function'],
  ['root', 'string'],
  ['hyperspecRoot', 'string'],
]);

function describe(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (value instanceof Promise) return 'a promise';
  if (value instanceof Uint8Array) return 'bytes';
  if (Array.isArray(value)) return 'an array';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

export function wrongType(subject: string, expected: string, value: unknown): TypeError {
  return new TypeError(`${subject} must be ${expected}, not ${describe(value)}.`);
}

export function checkOptions(options: unknown): void {
  if (describe(options) !== 'an object') throw wrongType('The options', 'an object', options);
  for (const [name, value] of Object.entries(options as object)) {
    const type = OPTION_TYPES.get(name);
    if (!type) {
      const known = [...OPTION_TYPES.keys()].join(', ');
      throw new TypeError(`There is no option ${quote(name)}. The options are ${known}.`);
    }
    if (value !== undefined && typeof value !== type)
      throw wrongType(`The option ${name}`, `a ${type}`, value);
  }
}

/** An article that this option has returned, with its source as the wiki would store it. */
export function parseArticle(value: unknown, option: string): { title: string; source?: string } {
  const subject = `an article from the option ${option}`;
  if (describe(value) !== 'an object')
    throw wrongType(`An article from the option ${option}`, 'an object with a title', value);
  const { title, content } = value as Record<string, unknown>;
  if (typeof title !== 'string') throw wrongType(`The title of ${subject}`, 'a string', title);
  if (content === undefined) return { title: title.toWellFormed() };
  if (typeof content !== 'string') throw wrongType(`The content of ${subject}`, 'a string', content);
  return { title: title.toWellFormed(), source: normalizeSource(content) };
}

/** The members that the option has returned. */
export function parseMembers(value: unknown): Iterable<unknown> {
  if (value === null || value === undefined) return [];
  if (typeof value === 'object' && Symbol.iterator in value) return value as Iterable<unknown>;
  throw wrongType('The result of the option members', 'a list of articles', value);
}

/** Refuses another article's source if the wiki could not hold it. */
export function checkSize(title: string, source: string): void {
  const fault = sizeFault(source);
  if (fault) throw new RangeError(`The article ${quote(title)} is too large. ${fault}`);
}
