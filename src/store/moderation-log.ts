import { sql } from 'kysely';
import { articleTag } from '../cache-tags.js';
import type { Article } from './articles.js';
import { outdate } from './cache-log.js';
import { all, type Db, exists, pluck, type Span } from './db.js';
import { NEWEST_FIRST, pageOf, type Placed } from './paging.js';
import type { Flag } from './tables.js';

/** `wiki/moderation/log.ts` has the words for each. */
export type Action =
  | 'ban'
  | 'unban'
  | 'set-role'
  | 'invite'
  | 'withdraw-invitation'
  | 'accept-invitation'
  | 'set-setting'
  | 'protect'
  | 'unprotect'
  | 'hide'
  | 'show'
  | 'revert'
  | 'revert-clash'
  | 'purge'
  | 'remove-alias'
  | 'block-host'
  | 'unblock-host';

export interface LogEntry {
  time: number;
  moderator: string;
  /** An `Action`, or the words of one that an import brought and this release does not know. */
  action: string;
  /** The account, address or host. For an article, its present title. */
  subject: string;
  /** The new role, the reverted author or the removed alias. */
  detail: string;
  articleId: number | null;
  revision: number | null;
  /** When a ban ends. */
  expires: number | null;
  reason: string;
}

export type StoredLogEntry = LogEntry & { withheld: Flag | null };

const ENTRY = sql`l.time, l.moderator, l.action, coalesce(a.title, l.subject) as subject, l.detail,
    l.article_id as "articleId", l.revision, l.expires, l.reason, a.withheld`;
const WITH_ARTICLES = sql`left join articles a on a.id = l.article_id`;

export async function insertLogEntry(db: Db, { articleId, ...entry }: LogEntry): Promise<void> {
  // An article's feed tells when its revisions were hidden.
  if (articleId) outdate(db, articleTag(articleId));
  await db.kysely
    .insertInto('moderation_log')
    .values({ ...entry, article_id: articleId })
    .execute();
}

/** Records an act that is done now. */
export function logAct(
  db: Db,
  moderator: string,
  action: Action,
  subject: string | Article,
  more: Partial<Pick<LogEntry, 'detail' | 'revision' | 'expires' | 'reason'>> = {},
): Promise<void> {
  const about =
    typeof subject === 'string'
      ? { subject, articleId: null }
      : { subject: subject.title, articleId: subject.id };
  const { detail = '', revision = null, expires = null, reason = '' } = more;
  return insertLogEntry(db, {
    time: Date.now(),
    moderator,
    action,
    ...about,
    detail,
    revision,
    expires,
    reason,
  });
}

/** Sets what an article's entries name once it is gone, and those of a purged one that had its title. */
export async function setLogSubject(db: Db, { id, title }: Article, subject: string): Promise<void> {
  await all(
    db,
    sql`update moderation_log set subject = ${subject} where article_id = ${id} or subject = ${title}`,
  );
}

export function hasLogEntry(
  db: Db,
  { time, moderator, action, subject, detail, articleId, revision }: LogEntry,
): Promise<boolean> {
  return exists(
    db,
    sql`select 1 from moderation_log where time = ${time} and moderator = ${moderator} and action = ${action}
      and detail = ${detail} and coalesce(revision, 0) = ${revision ?? 0} and (subject = ${subject} or article_id = ${articleId ?? 0})`,
  );
}

export function hasActSince(db: Db, action: Action, subject: string, time: number): Promise<boolean> {
  return exists(
    db,
    sql`select 1 from moderation_log where time >= ${time} and action = ${action} and subject = ${subject} limit 1`,
  );
}

export function latestLogEntries(db: Db, span: Span): Promise<Placed<StoredLogEntry>[]> {
  return pageOf<StoredLogEntry>(db, span, {
    order: NEWEST_FIRST,
    find: (onPage) => sql`select time, id from moderation_log where ${onPage}`,
    columns: ENTRY,
    joins: sql`join moderation_log l on l.id = page.id ${WITH_ARTICLES}`,
  });
}

export function wholeLog(db: Db): Promise<StoredLogEntry[]> {
  return all(db, sql`select ${ENTRY} from moderation_log l ${WITH_ARTICLES} order by l.time, l.id`);
}

/** When revisions of these articles were hidden or shown again. Articles are named by their feed ids. */
export function visibilityChanges(
  db: Db,
  feedIds: string[],
): Promise<{ feedId: string; action: 'hide' | 'show'; revision: number | null; time: number }[]> {
  return all(
    db,
    sql`select a.feed_id as "feedId", l.action, l.revision, l.time from ${db.dialect.keyTable(feedIds)} given
      join articles a on a.feed_id = given.key join moderation_log l on l.article_id = a.id
      where l.action in ('hide', 'show')`,
  );
}

/** The authors and ranges that moderators other than this one have reverted. */
export function revertedAuthors(db: Db, notBy: string): Promise<string[]> {
  return pluck(
    db,
    sql`select distinct detail from moderation_log where action in ('revert', 'revert-clash') and moderator <> ${notBy}`,
  );
}

/** The articles that a revert of this author could not clean, and that nobody has changed since. */
export function unsettledTitles(db: Db, author: string): Promise<string[]> {
  return pluck(
    db,
    sql`select distinct a.title from moderation_log l join articles a on a.id = l.article_id and a.latest = l.revision
      where l.action = 'revert-clash' and l.detail = ${author}`,
  );
}
