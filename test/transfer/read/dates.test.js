import { expect, test } from 'vitest';
import { parseDate } from '../../../src/transfer/read/dates.js';

test.each([
  '2020-05-21T14:30:00Z',
  '2020-05-21 14:30',
  '2020-05-21t16:30:00+02:00',
  '2020-05-21 09:30:00.000 -0500',
  '2020-05-21 14:30:00 UTC',
  '20200521T143000Z',
  '2020/5/21 14:30',
  '21.05.2020 14:30',
  '21/05/2020 14:30',
  '5/21/2020 2:30 PM',
  'May 21st, 2020 at 2:30pm',
  'Thu, 21 May 2020 14:30:00 GMT',
  'Thu May 21 14:30:00 2020',
  'Thu May 21 2020 16:30:00 GMT+0200 (Central European Summer Time)',
  '1590071400',
  '1590071400000',
  '3799060200',
])('%s is half past two on 21 May 2020, UTC', (written) => {
  expect(parseDate(written)).toBe(Date.UTC(2020, 4, 21, 14, 30));
});

test('milliseconds are kept, and a day alone is its midnight', () => {
  expect(parseDate('2020-05-31T14:30:00.123456Z')).toBe(Date.UTC(2020, 4, 31, 14, 30, 0, 123));
  expect(parseDate('2020-05-21')).toBe(Date.UTC(2020, 4, 21));
});

test('a date whose day could be its month is refused', () => {
  expect(() => parseDate('01/02/2024')).toThrow(/"01\/02\/2024" could have the day or the month first/);
});

test.each([
  '2021-02-30T00:00:00Z',
  '2020-05-21 25:00',
  '5/21/20',
  '2020-05-21 12:00 IST',
  'yesterday',
  '2020',
  '0000-00-00',
])('%s is refused, not guessed at', (written) => expect(() => parseDate(written)).toThrow(/cannot be read/));
