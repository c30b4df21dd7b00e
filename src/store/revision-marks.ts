// What moderation knows of a revision, beside the revision itself.
import { sql } from 'kysely';
import { articleTag } from '../cache-tags.js';
import { outdate } from './cache-log.js';
import { logRevision } from './change-log.js';
import { type Db, exists, pluck } from './db.js';

export const REVERT_MARKS = ['reverted', 'reverting'] as const;

/** `migrations/sqlite/003-moderation.sql` describes these. */
export interface Marks {
  revert: (typeof REVERT_MARKS)[number] | null;
  withheldTitle: string | null;
  tookAlias: string | null;
  tookAliasFrom: string | null;
}

export const MARKS = sql`m.revert, m.withheld_title as "withheldTitle", m.took_alias as "tookAlias",
  m.took_alias_from as "tookAliasFrom"`;
export const WITH_MARKS = sql`left join revision_marks m on m.revision_id = r.id`;

/** Sets the marks that are given, and leaves the others. */
export async function setMarks(
  db: Db,
  articleId: number,
  number: number,
  marks: Partial<Marks>,
): Promise<void> {
  outdate(db, articleTag(articleId));
  const { revert, withheldTitle, tookAlias, tookAliasFrom } = marks;
  if (withheldTitle !== undefined) logRevision(db, 'visibility', articleId, number);
  const values = {
    revert,
    withheld_title: withheldTitle,
    took_alias: tookAlias,
    took_alias_from: tookAliasFrom,
  };
  const id = sql<number>`(select id from revisions where article_id = ${articleId} and number = ${number})`;
  await db.kysely
    .insertInto('revision_marks')
    .values({ revision_id: id, ...values })
    .onConflict((conflict) => conflict.column('revision_id').doUpdateSet(values))
    .execute();
}

/** The articles that have a rename which was reverted or made by a revert, and so may be away from their title. */
export function articlesAwaitingTitles(db: Db): Promise<number[]> {
  return pluck(
    db,
    sql`select distinct r.article_id from revision_marks m join revisions r on r.id = m.revision_id
      where m.revert is not null and r.renamed_from is not null order by 1`,
  );
}

/** Brings `articles.withheld` in line with the article's revisions. */
export async function updateWithheld(db: Db, articleId: number): Promise<void> {
  outdate(db, articleTag(articleId));
  const revisions = sql`select 1 from revisions where article_id = ${articleId}`;
  const withheld = sql`case
    when exists (${revisions} and hidden = 1) and not exists (${revisions} and hidden = 0 and size > 0) then 1 else 0 end`;
  const update = sql`update articles set withheld = ${withheld}
    where id = ${articleId} and withheld <> ${withheld} returning id`;
  if (!(await exists(db, update))) return;
  // Every revision loses or regains its title and its summary.
  const numbers = sql`select number from revisions where article_id = ${articleId} order by number`;
  for (const number of await pluck<number>(db, numbers)) logRevision(db, 'visibility', articleId, number);
}
