// Which contents a file shares with others, and the removal of those that only it has.
import { type RawBuilder, sql } from 'kysely';
import { all, atMost, type Db, pluck } from './db.js';
import { isFileKey } from './files.js';

/** A version's line ends in its content's digest. */
const DIGEST = sql`substr(r.source, length(r.source) - 63)`;

function digestsOf(articleId: number): RawBuilder<unknown> {
  return sql`select ${DIGEST} from revisions r where r.article_id = ${articleId} and r.size > 0`;
}

function versionsOfOthers(articleId: number): RawBuilder<unknown> {
  return sql`articles a join revisions r on r.article_id = a.id
    where ${isFileKey(sql`a.key`)} and a.id <> ${articleId} and r.size > 0`;
}

/** The titles of other files that have, in any version, the bytes of one of this file's versions. */
export function filesSharingContent(db: Db, articleId: number, limit: number): Promise<string[]> {
  return pluck(
    db,
    sql`select a.title from ${versionsOfOthers(articleId)} and ${DIGEST} in (${digestsOf(articleId)})
      group by a.title, a.sort_key order by a.sort_key ${atMost(limit)}`,
  );
}

/** Deletes the bytes and the copies that only this file's versions name. */
export async function deleteOwnContents(db: Db, articleId: number): Promise<void> {
  const own = sql`${digestsOf(articleId)} except select ${DIGEST} from ${versionsOfOthers(articleId)}`;
  for (const digest of await pluck<string>(db, own)) {
    await all(db, sql`delete from file_chunks where digest = ${digest}`);
    await all(db, sql`delete from picture_copies where digest = ${digest}`);
  }
}
