// When queued changes are mailed. Pure.
import type { DueTimes, QueuedChange } from '../../store/mail-queue.js';

const [SECOND, MINUTE, HOUR, DAY] = [1_000, 60_000, 3_600_000, 86_400_000];

/** A change waits this long for others to join it. */
const SETTLING_MS = 3 * SECOND;
/** While further changes keep coming, a mail is put off by at most this. A revert of an author may take minutes. */
const PATIENCE_MS = { usual: 6 * SECOND, reverting: 5 * MINUTE };
/** A watcher gets at most so many mails about one article in this time. Further changes wait, and come as one. */
export const BURST = { mails: 3, ms: 10 * MINUTE };
export const DIGEST_HOUR_UTC = 6;
/** A change is dropped once it is this old, and its watcher's mail has failed so often in a row. */
export const GIVE_UP = { ms: 5 * DAY, failures: 20 };

export function dueTimes(now: number): DueTimes {
  const offset = DIGEST_HOUR_UTC * HOUR;
  return { each: now + SETTLING_MS, daily: (Math.floor((now - offset) / DAY) + 1) * DAY + offset };
}

export interface Batch {
  /** The ids of the revisions for one mail. */
  ready: number[];
  /** The revisions of each article that is in a burst, and when they are due instead. */
  held: { revisionIds: number[]; due: number }[];
}

/** What to do now with one watcher's queue. Undefined means to wait. */
export function nextBatch(queue: QueuedChange[], now: number): Batch | undefined {
  const waiting = queue.filter(({ sent, due }) => sent === null && due <= now + SETTLING_MS);
  const overdue = waiting.reduce((most, { due }) => Math.max(most, now - due), -1);
  const settling = waiting.filter(({ due }) => due > now);
  const patience = PATIENCE_MS[settling.some(({ isReverting }) => isReverting) ? 'reverting' : 'usual'];
  if (overdue < 0 || (settling.length > 0 && overdue < patience)) return undefined;

  const mailTimes = new Map<number, Set<number>>();
  for (const { articleId, sent } of queue) {
    if (sent !== null && sent > now - BURST.ms)
      mailTimes.set(articleId, (mailTimes.get(articleId) ?? new Set<number>()).add(sent));
  }
  const ready: number[] = [];
  const held = new Map<number, Batch['held'][number]>();
  for (const { articleId, revisionId } of waiting) {
    const times = [...(mailTimes.get(articleId) ?? [])];
    if (times.length < BURST.mails) ready.push(revisionId);
    else {
      const burst = held.get(articleId) ?? { revisionIds: [], due: Math.min(...times) + BURST.ms };
      burst.revisionIds.push(revisionId);
      held.set(articleId, burst);
    }
  }
  return { ready, held: [...held.values()] };
}

/** The wait after so many failures in a row. A server that is away is tried more often than one that says no. */
export function retryDelay(failures: number, wasRefused: boolean): number {
  return Math.min(2 * SECOND * 2 ** (failures - 1), wasRefused ? HOUR : MINUTE);
}
