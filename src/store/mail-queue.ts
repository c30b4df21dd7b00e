// The changes that wait to be mailed to their watchers. `wiki/watching/courier.ts` works the queue off.
import { sql } from 'kysely';
import { all, type Db, defer, pluck, precompiled, precompiledChange } from './db.js';
import { listChanges, type ListedChange } from './revisions.js';
import type { Flag } from './tables.js';
import { topicsOf, WATCH_TITLE, type Watcher, watchesOn, WITH_WATCHED_ARTICLE } from './watches.js';

export interface QueuedChange {
  revisionId: number;
  articleId: number;
  due: number;
  /** Null while it waits. */
  sent: number | null;
  /** A moderator's revert of an author made it. */
  isReverting: Flag;
}

/** When a change is due for a watcher, by their choice. */
export interface DueTimes {
  each: number;
  daily: number;
}

/**
 * Queues a revision for the watchers of its article, and of the topics that the article was in before it or is in now.
 * It is one statement, however many they are. Call it once the article is indexed.
 */
export const queueChange = precompiledChange<DueTimes & { id: number; key: string; number: number }>(
  ({ id, key, number, each, daily }) => sql`insert into mail_queue (watch_id, revision_id, account_id, due)
    select found.id, r.id, c.id, case when v.mail = 'daily' then cast(${daily} as bigint) else cast(${each} as bigint) end
    from (
      ${watchesOn(sql`select key from articles where id = ${id} union ${topicsOf(key)}`)}
      union select w.id, w.account_id from watched_members m cross join watches w
        where m.article_id = ${id} and m.number = ${number} and w.id = m.watch_id
    ) found cross join watchers v cross join accounts c cross join revisions r
    where v.account_id = found.account_id and v.mail <> 'none' and c.id = v.account_id and c.email_confirmed = 1
      and r.article_id = ${id} and r.number = ${number} and r.author <> c.name`,
);

const dueWatchers = precompiled<{ id: number }, number>(
  (now) => sql`select account_id as id from watchers where not_before <= ${now}
    and account_id in (select account_id from mail_queue where sent is null and due <= ${now})
    order by failures, not_before, account_id`,
);

/** The accounts that may be sent a mail now. Those whose mails have failed come last. */
export async function accountsWithMailDue(db: Db, now: number): Promise<number[]> {
  return (await dueWatchers(db, now)).map(({ id }) => id);
}

/** Each of the account's changes once, the oldest first. */
export function queuedFor(db: Db, accountId: number): Promise<QueuedChange[]> {
  return all(
    db,
    sql`select r.id as "revisionId", r.article_id as "articleId", q.due, q.sent,
        case when m.revert = 'reverting' then 1 else 0 end as "isReverting"
      from (select revision_id, min(due) as due, max(sent) as sent from mail_queue
        where account_id = ${accountId} group by revision_id) q
      join revisions r on r.id = q.revision_id left join revision_marks m on m.revision_id = r.id order by r.id`,
  );
}

/** These revisions, the oldest first. */
export async function changesWithIds(db: Db, ids: number[]): Promise<ListedChange[]> {
  const span = { offset: 0, limit: ids.length };
  return (await listChanges(db, sql`r.id in ${db.dialect.idList(ids)}`, 'time', span)).reverse();
}

/** The titles of the watches by which these revisions were queued. */
export function watchedTitles(db: Db, accountId: number, revisionIds: number[]): Promise<string[]> {
  return pluck(
    db,
    sql`select distinct ${WATCH_TITLE} as title from watches w ${WITH_WATCHED_ARTICLE} where w.id in (
      select watch_id from mail_queue where account_id = ${accountId} and revision_id in ${db.dialect.idList(revisionIds)}
    ) order by 1`,
  );
}

/** Sets a time on the account's waiting changes: on these, or on all. */
export function stampQueued(
  db: Db,
  accountId: number,
  column: 'due' | 'sent',
  time: number,
  revisionIds?: number[],
): Promise<void> {
  const among = revisionIds ? sql`and revision_id in ${db.dialect.idList(revisionIds)}` : sql``;
  return defer(
    db,
    sql`update mail_queue set ${sql.ref(column)} = ${time} where account_id = ${accountId} and sent is null ${among}`,
  );
}

/** Deletes the account's waiting changes: those that were due before a time, or all. */
export async function dropQueued(
  db: Db,
  accountId: number,
  dueBefore = Number.MAX_SAFE_INTEGER,
): Promise<number> {
  const query = sql`delete from mail_queue where account_id = ${accountId} and sent is null and due < ${dueBefore}
    returning revision_id`;
  return new Set(await pluck(db, query)).size;
}

export function dropSentBefore(db: Db, time: number): Promise<void> {
  return defer(db, sql`delete from mail_queue where sent < ${time}`);
}

export function setNextAttempt(
  db: Db,
  { accountId, failures, notBefore }: Pick<Watcher, 'accountId' | 'failures' | 'notBefore'>,
): Promise<void> {
  return defer(
    db,
    sql`update watchers set failures = ${failures}, not_before = ${notBefore} where account_id = ${accountId}`,
  );
}
