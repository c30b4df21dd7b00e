import { expect, test } from 'vitest';
import { dueTimes, nextBatch, retryDelay } from '../../src/wiki/watching/schedule.js';
import { times } from '../support/site.js';

/** Queues a change to another article each second, and returns the seconds at which mails go out. */
function secondsOfMails(changes, isReverting) {
  const [queue, seconds] = [[], []];
  for (let second = 0; second < changes + 10; second++) {
    const now = second * 1000;
    if (second < changes)
      queue.push({ revisionId: second, articleId: second, due: dueTimes(now).each, sent: null, isReverting });
    const batch = nextBatch(queue, now);
    if (batch) seconds.push(second);
    for (const id of batch?.ready ?? []) queue[id].sent = now;
  }
  return seconds;
}

test('changes that keep coming delay a mail by seconds, and a long revert until its end', () => {
  expect(secondsOfMails(1, 0)).toEqual([3]);
  expect(secondsOfMails(25, 0)).toEqual([9, 19, 27]);
  expect(secondsOfMails(120, 1)).toEqual([122]);
});

test('retries slow down to a minute for a server that is away, and to an hour for a refusal', () => {
  expect(times(7, (i) => retryDelay(i + 1, false) / 1000)).toEqual([2, 4, 8, 16, 32, 60, 60]);
  expect(retryDelay(5000, true)).toBe(3_600_000);
});
