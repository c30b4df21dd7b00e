// Where a page is in its lists, and how an address says so.
import { Refusal } from '../../refusal.js';
import type { Parameters } from '../../urls.js';
import type { Position } from '../../wiki/reading/lists.js';
import type { Fields } from '../http/fields.js';

/** The position of the row beside the page or, for a list that has ended, the most rows that it can have. */
export type Mark = Position | number;

export interface Place {
  /** How many rows come before the page. It is counted off in a list that has no position. */
  start: number;
  /** Whether the page comes after its marks, or before them. */
  side: 'after' | 'before';
  /** One for each list on the page, or none. */
  marks: Mark[];
}

export const FIRST_PLACE: Place = { start: 0, side: 'after', marks: [] };

export function isFirst({ start, marks }: Place): boolean {
  return start === 0 && marks.length === 0;
}

export function readPlace(fields: Fields): Place {
  const start = fields.optionalNumber('start') ?? 0;
  const [after, before] = [fields.optional('after'), fields.optional('before')];
  if (after && before) throw new Refusal('invalid', 'Give the parameter "after" or "before", not both.');
  const [side, token] = before ? (['before', before] as const) : (['after', after] as const);
  const marks = token ? decodeMarks(token) : [];
  if (marks) return { start, side, marks };
  throw badMarks(side);
}

export function badMarks(side: Place['side']): Refusal {
  return new Refusal(
    'invalid',
    `The parameter "${side}" is no position in a list. Its link may be cut short.`,
  );
}

export function parametersOf({ start, side, marks }: Place): Parameters {
  if (start === 0) return {};
  const hasPosition = marks.some((mark) => typeof mark !== 'number');
  return {
    start,
    [side]: hasPosition ? encodeMarks(marks) : undefined,
  };
}

export function encodeMarks(marks: Mark[]): string {
  return Buffer.from(JSON.stringify(marks)).toString('base64url');
}

export function decodeMarks(token: string): Mark[] | undefined {
  try {
    const marks: unknown = JSON.parse(Buffer.from(token, 'base64url').toString());
    return Array.isArray(marks) && marks.every(isMark) ? marks : undefined;
  } catch {
    return undefined;
  }
}

function isMark(mark: unknown): mark is Mark {
  if (!Array.isArray(mark)) return Number.isSafeInteger(mark);
  return mark.every((value) => typeof value === 'string' || Number.isSafeInteger(value));
}
