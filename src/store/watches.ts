import { randomBytes } from 'node:crypto';
import { type RawBuilder, sql } from 'kysely';
import { watchesTag } from '../cache-tags.js';
import { type Name, resolved } from './articles.js';
import { all, type Db, defer, first, precompiledChange, precompiledWith, type Span } from './db.js';
import { alphabetical, pageOf, type Placed } from './paging.js';
import { listChanges, type ListedChange } from './revisions.js';
import type { Flag, MailChoice } from './tables.js';

type Sql = RawBuilder<unknown>;

export interface Watcher {
  accountId: number;
  mail: MailChoice;
  token: string;
  failures: number;
  notBefore: number;
}

export interface ListedWatch {
  title: string;
  live: Flag;
  /** How many articles have it as a topic. */
  members: number;
}

export const DEFAULT_MAIL_CHOICE: MailChoice = 'each';

const WATCHER = sql`account_id as "accountId", mail, token, failures, not_before as "notBefore"`;

/** Only their owner's pages show watches, so this leaves out the tag of lists that `outdate` would add. */
function outdateWatches(db: Db, accountId: number): void {
  db.changes?.tags.add(watchesTag(accountId));
}

export function findWatcher(db: Db, accountId: number): Promise<Watcher | undefined> {
  return first(db, sql`select ${WATCHER} from watchers where account_id = ${accountId}`);
}

export function watcherWithToken(db: Db, token: string): Promise<Watcher | undefined> {
  return first(db, sql`select ${WATCHER} from watchers where token = ${token}`);
}

/** Does nothing if the account is a watcher already. */
export async function addWatcher(
  db: Db,
  accountId: number,
  mail = DEFAULT_MAIL_CHOICE,
  token = randomBytes(16).toString('hex'),
): Promise<void> {
  outdateWatches(db, accountId);
  await defer(
    db,
    sql`insert into watchers (account_id, mail, token) values (${accountId}, ${mail}, ${token})
      on conflict (account_id) do nothing`,
  );
}

export async function setMailChoice(db: Db, accountId: number, mail: MailChoice): Promise<void> {
  await addWatcher(db, accountId);
  await defer(db, sql`update watchers set mail = ${mail} where account_id = ${accountId}`);
}

/** Also deletes the account's watches and its queued mail. */
export async function deleteWatcher(db: Db, accountId: number): Promise<void> {
  outdateWatches(db, accountId);
  await defer(db, sql`delete from watchers where account_id = ${accountId}`);
}

/** Selects the `id` and `account_id` of the watches on the keys that a query selects. None of those may be an alias. */
export function watchesOn(keys: Sql): Sql {
  return sql`select w.id, w.account_id from (${keys}) k cross join articles a cross join watches w
      where a.key = k.key and w.article_id = a.id
    union select w.id, w.account_id from (${keys}) k cross join watches w where w.article_id is null and w.key = k.key
    union select w.id, w.account_id from (${keys}) k cross join articles a cross join aliases former cross join watches w
      where a.key = k.key and former.article_id = a.id and w.article_id is null and w.key = former.key`;
}

/** Selects the `key` of each topic that the article with this key is in. */
export function topicsOf(key: string): Sql {
  return sql`select target as key from links where source = ${key} and kind || '' = 'topic'`;
}

/** Selects the ids of the account's watches on what a key leads to. */
function ownWatches(accountId: number, key: string): RawBuilder<{ id: number }> {
  return sql`select id from (${watchesOn(sql`select ${resolved(key)} as key`)}) found where account_id = ${accountId}`;
}

const ownWatchIds = precompiledWith<{ id: number }, { accountId: number; key: string }>(
  ({ accountId, key }) => ownWatches(accountId, key),
);

export async function findWatchId(db: Db, accountId: number, key: string): Promise<number | undefined> {
  return (await ownWatchIds(db, { accountId, key }))[0]?.id;
}

/** Watches the article that has this title or alias, or else the title, unless the account does so already. */
export async function addWatch(db: Db, accountId: number, { key, title }: Name, seen: number): Promise<void> {
  if (await findWatchId(db, accountId, key)) return;
  await addWatcher(db, accountId);
  await defer(
    db,
    sql`insert into watches (account_id, article_id, key, title, seen)
      values (${accountId}, (select id from articles where key = ${resolved(key)}), ${key}, ${title}, ${seen})`,
  );
}

/** A watch on a withheld article is listed under the title that it was made with, and so is also found by that. */
export async function deleteWatch(db: Db, accountId: number, key: string): Promise<void> {
  outdateWatches(db, accountId);
  await defer(
    db,
    sql`delete from watches where account_id = ${accountId} and (id in (${ownWatches(accountId, key)})
      or key = ${key} and exists (select 1 from articles a where a.id = watches.article_id and a.withheld = 1))`,
  );
}

/** Gives a new article the watches that were waiting on its title. */
export const attachWatches = precompiledChange<{ id: number; key: string }>(
  ({ id, key }) => sql`update watches set article_id = ${id} where article_id is null and key = ${key}`,
);

/**
 * Lets the watches that were waiting on the title which an article is leaving follow it. They also stay on the title,
 * because the rename that brought the article there may yet be reverted.
 */
export function copyWaitingWatches(db: Db, { id, key }: { id: number; key: string }): Promise<void> {
  return defer(
    db,
    sql`insert into watches (account_id, article_id, key, title, seen)
      select w.account_id, cast(${id} as bigint), w.key, w.title, w.seen from watches w
      where w.article_id is null and w.key = ${key}
        and not exists (select 1 from watches own where own.article_id = ${id} and own.account_id = w.account_id)`,
  );
}

/** Leaves an article's watches on the title that it has now. */
export function detachWatches(db: Db, { id, key, title }: Name & { id: number }): Promise<void> {
  return defer(
    db,
    sql`update watches set article_id = null, key = ${key}, title = ${title} where article_id = ${id}`,
  );
}

/** Notes that a revision is made to a member of watched topics. Call it while the article still has its former topics. */
export const noteMemberChange = precompiledChange<{ id: number; key: string; number: number }>(
  ({ id, key, number }) => sql`insert into watched_members (watch_id, article_id, number)
    select id, cast(${id} as bigint), cast(${number} as bigint) from (${watchesOn(topicsOf(key))}) found where true
    on conflict (watch_id, article_id) do update set number = excluded.number`,
);

/** The key that the watch `w` is on at present. */
const PRESENT_KEY = sql`coalesce((select key from articles where id = w.article_id), ${resolved(sql`w.key`)})`;

/** The title under which the watch `w` is shown, given its article `a`. It is never one that is withheld since. */
export const WATCH_TITLE = sql`coalesce(a.title, w.title)`;
export const WITH_WATCHED_ARTICLE = sql`left join articles a on a.key = ${PRESENT_KEY} and a.withheld = 0`;

/** Selects the `id` of each article that the account's watches cover, the `last` number that they cover, and `seen`. */
function coverage(accountId: number): Sql {
  const own = sql`(select ${PRESENT_KEY} as key, w.seen from watches w where w.account_id = ${accountId}) own`;
  return sql`select a.id, a.latest as last, own.seen from ${own} cross join articles a where a.key = own.key
    union all select a.id, a.latest, own.seen from ${own} cross join links l cross join articles a
      where l.target = own.key and l.kind = 'topic' and a.key = l.source
    union all select m.article_id, m.number, w.seen from watches w cross join watched_members m
      where w.account_id = ${accountId} and m.watch_id = w.id`;
}

/**
 * The changes that were made here to what the account watches, the newest first. Those of a withheld article are left
 * out, or watching would tell whether a guess at its title is right.
 */
export function watchedChanges(db: Db, accountId: number, span: Span): Promise<Placed<ListedChange>[]> {
  const covered = sql`r.id in (select e.id from (${coverage(accountId)}) c cross join articles a cross join revisions e
    where a.id = c.id and a.withheld = 0 and e.article_id = c.id and e.number <= c.last and e.imported + 0 = 0)`;
  return listChanges(db, covered, 'time', span);
}

/** Those of these revisions that are newer than what the account has seen through a watch that covers them. */
export async function unseenAmong(db: Db, accountId: number, revisionIds: number[]): Promise<Set<number>> {
  const rows = await all<{ id: number }>(
    db,
    sql`select r.id from (${coverage(accountId)}) c cross join revisions r
      where r.id in ${db.dialect.idList(revisionIds)} and r.article_id = c.id and r.number <= c.last and r.time > c.seen`,
  );
  return new Set(rows.map(({ id }) => id));
}

export async function setSeen(db: Db, accountId: number, time: number): Promise<void> {
  outdateWatches(db, accountId);
  await defer(db, sql`update watches set seen = ${time} where account_id = ${accountId} and seen < ${time}`);
}

/** Two watches that a rename has brought together are listed as one. */
export function listWatches(db: Db, accountId: number, span: Span): Promise<Placed<ListedWatch>[]> {
  return pageOf<ListedWatch>(db, span, {
    order: alphabetical('shown_key'),
    find: (onPage) => sql`select * from (
        select coalesce(a.key, w.key) as shown_key, min(${WATCH_TITLE}) as title, coalesce(max(a.live), 0) as live
        from watches w ${WITH_WATCHED_ARTICLE} where w.account_id = ${accountId} group by coalesce(a.key, w.key)
      ) own where ${onPage}`,
    columns: sql`page.title, page.live, coalesce(t.members, 0) as members`,
    joins: sql`left join targets t on t.key = page.shown_key`,
  });
}

export function allWatchers(db: Db): Promise<(Pick<Watcher, 'mail' | 'token'> & { account: string })[]> {
  return all(
    db,
    sql`select c.name as account, v.mail, v.token from watchers v join accounts c on c.id = v.account_id order by c.key, c.name`,
  );
}

export function allWatches(db: Db): Promise<{ account: string; title: string; seen: number }[]> {
  return all(
    db,
    sql`select c.name as account, ${WATCH_TITLE} as title, min(w.seen) as seen
      from watches w join accounts c on c.id = w.account_id ${WITH_WATCHED_ARTICLE}
      group by c.name, ${WATCH_TITLE} order by min(w.id)`,
  );
}

export function allWatchedMembers(
  db: Db,
): Promise<{ account: string; topic: string; title: string; number: number }[]> {
  return all(
    db,
    sql`select c.name as account, ${WATCH_TITLE} as topic, member.title, m.number
      from watched_members m join articles member on member.id = m.article_id
      join watches w on w.id = m.watch_id join accounts c on c.id = w.account_id ${WITH_WATCHED_ARTICLE}
      order by w.id, member.key`,
  );
}

/** Does nothing if the watch has a row for the article already. */
export function addWatchedMember(db: Db, watchId: number, articleId: number, number: number): Promise<void> {
  return defer(
    db,
    sql`insert into watched_members values (${watchId}, ${articleId}, ${number}) on conflict do nothing`,
  );
}
