import { randomUUID } from 'node:crypto';
import { type RawBuilder, sql } from 'kysely';
import { articleTag } from '../cache-tags.js';
import { byTitle, sortKey } from '../search/sort-key.js';
import { outdate } from './cache-log.js';
import { logRemoval } from './change-log.js';
import { all, atMost, type Db, first, pluck, precompiled, precompiledWith } from './db.js';
import type { Flag } from './tables.js';

export interface Article extends Name {
  id: number;
  feedId: string;
  protected: Flag;
  /** Every text that it ever held is hidden, so the public must not learn its title. */
  withheld: Flag;
  /** The number of its latest revision. */
  latest: number;
  live: Flag;
}

export interface Name {
  key: string;
  title: string;
}

export const ARTICLE = sql`a.id, a.key, a.title, a.feed_id as "feedId", a.protected, a.withheld, a.latest, a.live`;

/** The key of the article that has this key as an alias, or else the key itself. */
export function resolved(key: unknown): RawBuilder<string> {
  return sql`coalesce((select owner.key from aliases alias join articles owner on owner.id = alias.article_id where alias.key = ${key}), ${key})`;
}

/** The article with this key, or with this key as an alias. */
export async function findArticle(db: Db, key: string): Promise<Article | undefined> {
  return (await articleWithKey(db, key))[0];
}

export function findArticleBy(
  db: Db,
  column: 'id' | 'feed_id',
  value: number | string,
): Promise<Article | undefined> {
  return first(
    db,
    sql`select ${ARTICLE} from articles a where ${sql.ref(column)} = ${value} order by id limit 1`,
  );
}

const articleWithKey = precompiled<Article, string>(
  (key) => sql`select ${ARTICLE} from articles a where a.key = ${resolved(key)}`,
);

/** The next batch of articles, deleted ones too, in key order. */
export function articlesAfter(db: Db, key: string, limit: number): Promise<Article[]> {
  return all(db, sql`select ${ARTICLE} from articles a where a.key > ${key} order by a.key ${atMost(limit)}`);
}

const newArticle = precompiledWith<{ id: number }, Name & { sort: string; feedId: string }>(
  ({ key, sort, title, feedId }) =>
    sql`insert into articles (key, sort_key, title, feed_id, latest) values (${key}, ${sort}, ${title}, ${feedId}, 0) returning id`,
);

export async function insertArticle(db: Db, name: Name, feedId: string = randomUUID()): Promise<Article> {
  const { key, title } = name;
  const [{ id }] = (await newArticle(db, { key, sort: sortKey(key), title, feedId })) as [{ id: number }];
  return { id, key, title, feedId, protected: 0, withheld: 0, latest: 0, live: 0 };
}

/** A feed id that another article has is not taken, since each must name one article. */
export async function updateArticle(
  db: Db,
  id: number,
  values: Partial<Name> & { protected?: Flag; feed_id?: string },
): Promise<void> {
  outdate(db, articleTag(id));
  const { key, feed_id: feedId } = values;
  const ifFree = sql<string>`case when exists (select 1 from articles other where other.feed_id = ${feedId})
    then feed_id else ${feedId} end`;
  const columns = { ...values, sort_key: key && sortKey(key), feed_id: feedId && ifFree };
  await db.kysely.updateTable('articles').set(columns).where('id', '=', id).execute();
}

/** Deletes a purged file, or a starting article that an import replaces, with its revisions. */
export async function deleteArticle(db: Db, article: Article): Promise<void> {
  outdate(db, articleTag(article.id));
  logRemoval(db, article);
  await db.kysely.deleteFrom('articles').where('id', '=', article.id).execute();
}

export async function randomTitle(db: Db, fraction: number): Promise<string | undefined> {
  const highest = await first<{ id: number | null }>(db, sql`select max(id) as id from articles`);
  // "+ 0" keeps SQLite on the primary key.
  const from = (id: number): Promise<Name | undefined> =>
    first(db, sql`select title from articles where id > ${id} and live + 0 = 1 order by id limit 1`);
  return ((await from(Math.floor(fraction * (highest?.id ?? 0)))) ?? (await from(0)))?.title;
}

export async function aliasesOf(db: Db, articleId: number): Promise<string[]> {
  return (await pluck<string>(db, sql`select title from aliases where article_id = ${articleId}`)).sort(
    byTitle,
  );
}

export async function insertAlias({ kysely }: Db, { key, title }: Name, articleId: number): Promise<void> {
  await kysely.insertInto('aliases').values({ key, title, article_id: articleId }).execute();
}

export function findAlias(db: Db, key: string): Promise<Name | undefined> {
  return first(db, sql`select key, title from aliases where key = ${key}`);
}

export async function deleteAlias({ kysely }: Db, key: string): Promise<void> {
  await kysely.deleteFrom('aliases').where('key', '=', key).execute();
}

/** The keys of articles and aliases that hold an invisible character, and these letters in this order. */
export function keysWithInvisibles(db: Db, letters: string[]): Promise<string[]> {
  const condition = sql`${db.dialect.hasInvisibles} and key like ${`%${letters.join('%')}%`}`;
  return pluck(
    db,
    sql`select key from articles where ${condition} union all select key from aliases where ${condition}`,
  );
}
