// Where the tables of files disagree with the files' histories.
import { sql } from 'kysely';
import { all, type Db, pluck } from './db.js';
import { isFileKey } from './files.js';

const PRESENT = sql`select a.key, a.title, r.source from articles a
  join revisions r on r.article_id = a.id and r.number = a.latest
  where ${isFileKey(sql`a.key`)} and r.size > 0 and r.hidden = 0`;

/** The titles whose row in `files` is wrong, missing or one too many. */
export function staleFiles(db: Db): Promise<string[]> {
  const stored = sql`select key, title, source from files`;
  return pluck(
    db,
    sql`select title from (${PRESENT} except ${stored}) lacking
      union select title from (${stored} except ${PRESENT}) surplus`,
  );
}

export async function renewFiles(db: Db): Promise<void> {
  await all(db, sql`delete from files`);
  await all(db, sql`insert into files ${PRESENT}`);
}

/** The number of pieces of each stored content, by digest. */
export async function pieceCounts(db: Db): Promise<Map<string, number>> {
  const query = sql<{
    digest: string;
    count: number;
  }>`select digest, count(*) as count from file_chunks group by digest`;
  return new Map((await all(db, query)).map(({ digest, count }) => [digest, count]));
}
