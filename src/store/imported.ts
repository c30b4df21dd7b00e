import { sql } from 'kysely';
import { isFileTitle } from '../file-content.js';
import { SYSTEM_USERS } from '../system-users.js';
import { all, type Db, pluck } from './db.js';

/** An article that has a revision which an import brought without an author. */
export interface ImportedArticle {
  id: number;
  title: string;
  /** That of the latest such revision. */
  summary: string;
  /** Its title before its first rename. */
  firstTitle: string | null;
  aliases: string[];
}

/** Deleted ones too. */
export async function importedArticles(db: Db): Promise<ImportedArticle[]> {
  const rows = await all<Omit<ImportedArticle, 'aliases'>>(
    db,
    sql`select a.id, a.title, r.summary, (
          select renamed_from from revisions where article_id = a.id and renamed_from is not null order by number limit 1
        ) as "firstTitle"
        from (
          select article_id, max(number) as number from revisions where author = ${SYSTEM_USERS.importer} group by article_id
        ) latest
        join revisions r on r.article_id = latest.article_id and r.number = latest.number
        join articles a on a.id = latest.article_id order by a.id`,
  );
  const articles = new Map(rows.map((row): [number, ImportedArticle] => [row.id, { ...row, aliases: [] }]));
  const aliases = await all<{ id: number; title: string }>(
    db,
    sql`select article_id as id, title from aliases`,
  );
  for (const { id, title } of aliases) articles.get(id)?.aliases.push(title);
  return [...articles.values()].filter(({ title }) => !isFileTitle(title));
}

export function importedSources(db: Db, articleId: number, limit: number): Promise<string[]> {
  return pluck(
    db,
    sql`select source from revisions where article_id = ${articleId} and author || '' = ${SYSTEM_USERS.importer}
        order by number desc limit ${limit}`,
  );
}
