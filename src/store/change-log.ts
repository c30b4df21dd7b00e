// The lasting log of changes to histories, which mirrors follow. Writers take turns, so its order is that of the commits.
import { sql } from 'kysely';
import { isFileTitle } from '../file-content.js';
import { all, atMost, type Changes, type Db, exists, precompiledChange } from './db.js';
import type { Flag } from './tables.js';

/** A row's place in the log. The stamp tells it from the row with that id in another database. */
export interface LogPosition {
  id: number;
  stamp: number;
}

export type LogEntry = LogPosition &
  (
    | { kind: 'revision' | 'visibility'; revisionId: number | null }
    | { kind: 'removal'; feedId: string; isFile: Flag; time: number }
  );

/** Notes that a revision is added, or that the public sees more or less of it. A write logs each revision once. */
export function logRevision(
  { changes }: Db,
  kind: 'revision' | 'visibility',
  articleId: number,
  number: number,
): void {
  const key = `${articleId} ${number}`;
  if (kind === 'revision' || !changes?.log.has(key))
    changes?.log.set(key, [kind, articleId, number, null, null, null]);
}

/** Notes that all the revisions of an article or a file are deleted. */
export function logRemoval({ changes }: Db, { key, feedId }: { key: string; feedId: string }): void {
  const isFile = isFileTitle(key) ? 1 : 0;
  changes?.log.set(`removal ${changes.log.size}`, ['removal', null, null, feedId, isFile, Date.now()]);
}

const COLUMNS = ['place', 'kind', 'article_id', 'number', 'feed_id', 'is_file', 'time'];

const appendEntries = precompiledChange<{ stamp: number; rows: string }>(
  (
    { stamp, rows },
    dialect,
  ) => sql`insert into change_log (id, stamp, kind, revision_id, feed_id, is_file, time)
    select coalesce((select max(id) from change_log), 0) + cast(place as bigint), cast(${stamp} as bigint), kind,
      (select r.id from revisions r
        where r.article_id = cast(given.article_id as bigint) and r.number = cast(given.number as bigint)),
      feed_id, cast(is_file as smallint), cast(time as bigint)
    from ${dialect.table(COLUMNS, rows)} given`,
);

/** Stores what a write has noted, in one deferred statement. */
export async function writeChangeLog(db: Db, stamp: number, { log }: Changes): Promise<void> {
  const rows = [...log.values()].map((row, i) => [i + 1, ...row]);
  if (rows.length > 0) await appendEntries(db, { stamp, rows: JSON.stringify(rows) });
}

export function isInLog(db: Db, { id, stamp }: LogPosition): Promise<boolean> {
  return exists(db, sql`select 1 from change_log where id = ${id} and stamp = ${stamp}`);
}

export function entriesAfter(db: Db, id: number, limit: number): Promise<LogEntry[]> {
  return all(
    db,
    sql`select id, stamp, kind, revision_id as "revisionId", feed_id as "feedId", is_file as "isFile", time
      from change_log where id > ${id} order by id ${atMost(limit)}`,
  );
}
