import { randomUUID } from 'node:crypto';
import { type RawBuilder, sql } from 'kysely';
import { all, type Db, first, precompiled } from './db.js';
import type { Flag } from './tables.js';

export interface Article {
  id: number;
  key: string;
  title: string;
  feedId: string;
  protected: Flag;
  /** The number of its latest revision. */
  latest: number;
  live: Flag;
}

export interface Name {
  key: string;
  title: string;
}

export const ARTICLE = sql`a.id, a.key, a.title, a.feed_id as "feedId", a.protected, a.latest, a.live`;

/** The key of the article that has this key as an alias, or else the key itself. */
export function resolved(key: unknown): RawBuilder<string> {
  return sql`coalesce((select owner.key from aliases alias join articles owner on owner.id = alias.article_id where alias.key = ${key}), ${key})`;
}

/** The article with this key, or with this key as an alias. */
export async function findArticle(db: Db, key: string): Promise<Article | undefined> {
  return (await articleWithKey(db, key))[0];
}

const articleWithKey = precompiled<Article, string>(
  (key) => sql`select ${ARTICLE} from articles a where a.key = ${resolved(key)}`,
);

/** For walking all articles, deleted ones too, in the order of their keys. */
export function articlesAfter(db: Db, key: string, limit: number): Promise<Article[]> {
  return all(db, sql`select ${ARTICLE} from articles a where a.key > ${key} order by a.key limit ${limit}`);
}

export async function insertArticle(
  db: Db,
  { key, title }: Name,
  feedId: string = randomUUID(),
): Promise<Article> {
  const { id } = await db.kysely
    .insertInto('articles')
    .values({ key, title, feed_id: feedId, latest: 0 })
    .returning('id')
    .executeTakeFirstOrThrow();
  return { id, key, title, feedId, protected: 0, latest: 0, live: 0 };
}

export async function updateArticle(
  { kysely }: Db,
  id: number,
  values: Partial<Name> & { protected?: Flag; feed_id?: string },
): Promise<void> {
  await kysely.updateTable('articles').set(values).where('id', '=', id).execute();
}

/** Only for a starting article that an import replaces. Its revisions go with it. */
export async function deleteArticle({ kysely }: Db, id: number): Promise<void> {
  await kysely.deleteFrom('articles').where('id', '=', id).execute();
}

export async function randomTitle(db: Db, fraction: number): Promise<string | undefined> {
  const highest = await first<{ id: number | null }>(db, sql`select max(id) as id from articles`);
  // "+ 0" keeps SQLite on the primary key.
  const from = (id: number): Promise<Name | undefined> =>
    first(db, sql`select title from articles where id > ${id} and live + 0 = 1 order by id limit 1`);
  return ((await from(Math.floor(fraction * (highest?.id ?? 0)))) ?? (await from(0)))?.title;
}

export async function aliasesOf(db: Db, articleId: number): Promise<string[]> {
  const rows = await all<Name>(
    db,
    sql`select title from aliases where article_id = ${articleId} order by key`,
  );
  return rows.map(({ title }) => title);
}

export async function insertAlias({ kysely }: Db, { key, title }: Name, articleId: number): Promise<void> {
  await kysely.insertInto('aliases').values({ key, title, article_id: articleId }).execute();
}

export async function deleteAlias({ kysely }: Db, key: string): Promise<void> {
  await kysely.deleteFrom('aliases').where('key', '=', key).execute();
}
