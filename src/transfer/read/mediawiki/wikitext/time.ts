// Dates, for {{#time:…}} and for variables such as {{CURRENTYEAR}}. They are in UTC and in English.

const inWords = (options: Intl.DateTimeFormatOptions) => (time: Date) =>
  time.toLocaleString('en', { ...options, timeZone: 'UTC' });
const digits = (start: number, end: number) => (time: Date) => time.toISOString().slice(start, end);

/** The letters of PHP's date formats. */
const FIELDS: Record<string, (time: Date) => string | number> = {
  Y: (time) => time.getUTCFullYear(),
  y: digits(2, 4),
  n: (time) => time.getUTCMonth() + 1,
  m: digits(5, 7),
  F: inWords({ month: 'long' }),
  M: inWords({ month: 'short' }),
  j: (time) => time.getUTCDate(),
  d: digits(8, 10),
  l: inWords({ weekday: 'long' }),
  D: inWords({ weekday: 'short' }),
  H: digits(11, 13),
  i: digits(14, 16),
  s: digits(17, 19),
  U: (time) => Math.floor(time.getTime() / 1000),
};

/** The time in that format, or undefined if the format has a letter that is not known. */
export function formatTime(format: string, time: Date): string | undefined {
  const pieces = format.match(/\\.|"[^"]*"|[^]/g) ?? [];
  if (pieces.length > 40 || pieces.some((piece) => /^[a-z]$/i.test(piece) && !FIELDS[piece]))
    return undefined;
  return pieces.map((piece) => FIELDS[piece]?.(time) ?? piece.replace(/^\\|^"|"$/g, '')).join('');
}

/** Reads `2001-02-03`, with or without its end or a time, and `3 February 2001` in either order. */
export function parseTime(text: string): Date | undefined {
  const isIso = /^\d{4}(?:-\d\d){0,2}(?:[T ]\d\d:\d\d(?::\d\d)?Z?)?$/.test(text);
  if (!isIso && !/^(?:\d\d? )?[a-z]{3,9}(?: \d\d?,?)? \d{4}$/i.test(text)) return undefined;
  const zoned = isIso ? text.replace(/[T ]([\d:]+)Z?$/, 'T$1Z') : `${text} UTC`;
  return Number.isNaN(Date.parse(zoned)) ? undefined : new Date(zoned);
}
