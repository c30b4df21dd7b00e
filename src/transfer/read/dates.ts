import { SECONDS_FROM_1900_TO_1970, timeOfNumber } from '../../wiki/commit.js';
import { invalid } from './remarks.js';

const END_OF_9999 = Date.UTC(10000, 0, 1);

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
// The zones of RFC 2822, and others whose abbreviation has one meaning.
const ZONE_HOURS = new Map(
  Object.entries({ z: 0, ut: 0, utc: 0, gmt: 0, cet: 1, cest: 2, eet: 2, eest: 3, jst: 9 }).concat(
    Object.entries({ edt: -4, est: -5, cdt: -5, cst: -6, mdt: -6, mst: -7, pdt: -7, pst: -8 }),
  ),
);

const AS_EXPORTED = /^(?:19[7-9]|2\d\d)\d-\d\d-(?:[01]\d|2[0-8])T\d\d:\d\d:\d\d(?:\.\d{3})?Z$/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?:[t ]?(\d\d)(\d\d)(\d\d)?(?!\d))?(?=$|[z+.,-])/;
const CLOCK =
  /(?:(?<=\d)t|\bat |\b)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\b\.?)? ?([a-z]{1,4}\b)? ?(?:([+-])(\d\d?):?(\d\d)?\b)?/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;

/** The Unix milliseconds of a Lisp universal time, if it is one of a year up to 9999. */
export function timeIfValid(number: number): number | undefined {
  const time = timeOfNumber(number);
  return Number.isSafeInteger(number) && number > 0 && time < END_OF_9999 ? time : undefined;
}

/** Unix milliseconds from any spelling of a date that has one meaning. Without a zone it is UTC. */
export function parseDate(written: string): number {
  const exact = AS_EXPORTED.test(written) ? Date.parse(written) : NaN;
  if (!Number.isNaN(exact)) return exact;

  const text = written.normalize('NFKC').toLowerCase().replaceAll('−', '-').replace(/\s+/g, ' ').trim();
  const time = /^\d{9,13}(?:\.\d+)?$/.test(text) ? fromCount(Number(text)) : fromCalendar(text);
  if (time !== 'ambiguous' && time > -SECONDS_FROM_1900_TO_1970 * 1000 && time < END_OF_9999) return time;
  const cause = time === 'ambiguous' ? 'could have the day or the month first' : 'cannot be read';
  throw invalid(`the date ${JSON.stringify(written)} ${cause}. Write it like 2020-05-01T12:00:00Z.`);
}

/** Reads a timestamp: Unix seconds, universal time or milliseconds. From 1973 to 2039 they do not overlap. */
function fromCount(count: number): number {
  if (count < SECONDS_FROM_1900_TO_1970) return Math.round(count * 1000);
  if (count < 2 * SECONDS_FROM_1900_TO_1970) return Math.round((count - SECONDS_FROM_1900_TO_1970) * 1000);
  // Twelve digits that start like a year may as well be a date and a time of day.
  return count >= 3e11 && count < SECONDS_FROM_1900_TO_1970 * 1000 ? Math.round(count) : NaN;
}

function fromCalendar(written: string): number | 'ambiguous' {
  const text = written
    .replace(
      COMPACT,
      (_, year: string, month: string, day: string, hour?: string, minute = '', second = '00') =>
        hour ? `${year}-${month}-${day} ${hour}:${minute}:${second}` : `${year}-${month}-${day}`,
    )
    .replace(WEEKDAY, '')
    .replace(/ ?(?:\([a-z ]+\)|\[[\w/]+\])$/, (remark, at: number, all: string) =>
      // The name of a zone may be left out only where its offset is given too.
      /(?:[+-]\d\d:?\d\d|z)$/.test(all.slice(0, at)) ? '' : remark,
    );
  const clock = CLOCK.exec(text);
  const day = dayOf(clock ? text.replace(CLOCK, ' ') : text);
  return day === 'ambiguous' || !clock ? day : day + sinceMidnightUtc(clock);
}

function sinceMidnightUtc(clock: RegExpExecArray): number {
  const [hours, minutes, seconds = '0', fraction = '0', half] = clock.slice(1);
  const [zone = 'utc', sign, zoneHours = '0', zoneMinutes = '0'] = clock.slice(6);
  if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 60) return NaN;
  if (Number(zoneHours) > 14 || Number(zoneMinutes) > 59) return NaN;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  const offset = sign
    ? Number(`${sign}1`) * (Number(zoneHours) * 60 + Number(zoneMinutes))
    : (ZONE_HOURS.get(zone) ?? NaN) * 60;
  return (
    ((hour * 60 + Number(minutes) - offset) * 60 + Number(seconds)) * 1000 +
    Number(fraction.padEnd(3, '0').slice(0, 3))
  );
}

function dayOf(text: string): number | 'ambiguous' {
  const parts = text
    .replace(/(?<=\d)(?:st|nd|rd|th)\b|\bof\b/g, '')
    .split(/[ ,./年月日-]+/)
    .filter(Boolean);
  const numbers = parts.filter((part) => /^\d+$/.test(part));
  const yearAt = numbers.findIndex((part) => part.length === 4);
  if (parts.length !== 3 || yearAt < 0) return NaN;
  const year = Number(numbers[yearAt]);
  const [first = NaN, second = NaN] = numbers.toSpliced(yearAt, 1).map(Number);

  const name = parts.find((part) => /^[a-z]{3,}$/.test(part));
  if (name) return midnight(year, MONTHS.findIndex((month) => month.startsWith(name)) + 1, first);
  if (yearAt === 1) return NaN;
  if (yearAt === 0 || second > 12) return midnight(year, first, second);
  // No country that writes dates with dots puts the month first.
  if (first > 12 || first === second || /^\d+\. ?\d+\./.test(text)) return midnight(year, second, first);
  return 'ambiguous';
}

function midnight(year: number, month: number, day: number): number {
  const date = new Date(Date.UTC(year, month - 1, day));
  return date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 ? date.getTime() : NaN;
}
