// The names among which `accounts/pseudonyms.ts` looks for the bearer of a pseudonym.
import { sql } from 'kysely';
import { type Db, exists, first, pluck } from './db.js';
import { allAuthors } from './revisions.js';

/** One revision. Its id alone would not do, since that of a purged or replaced one can be used again. */
export interface RevisionMark {
  id: number;
  time: number;
}

/** The authors of the revisions that were stored after the mark, or of all if it is gone, and the next mark. */
export async function authorsSince(
  db: Db,
  mark: RevisionMark | undefined,
): Promise<{ names: string[]; last?: RevisionMark }> {
  const last = await first<RevisionMark>(db, sql`select id, time from revisions order by id desc limit 1`);
  if (
    !mark ||
    !(await exists(db, sql`select 1 from revisions where id = ${mark.id} and time = ${mark.time}`))
  )
    return { names: await allAuthors(db), last };
  // Without the concatenation, SQLite would walk the whole index of authors.
  return {
    names: await pluck(db, sql`select distinct author || '' from revisions where id > ${mark.id}`),
    last,
  };
}

/** All who are or were banned, or have been reverted. */
export function moderatedNames(db: Db): Promise<string[]> {
  return pluck(
    db,
    sql`select name from bans union select subject from moderation_log where action in ('ban', 'unban')
      union select detail from moderation_log where action in ('revert', 'revert-clash')`,
  );
}
