import { sql } from 'kysely';
import { type Article, ARTICLE, type Name, resolved } from './articles.js';
import { all, type Db, precompiled } from './db.js';

export interface StoredPage extends Article {
  time: number;
  author: string;
  /** Null for a deleted article. */
  outline: string | null;
  parts: string | null;
}

/** The article with this key or alias, with its compiled form and its last change. */
export async function findPage(db: Db, key: string): Promise<StoredPage | undefined> {
  return (await pageWithKey(db, key))[0];
}

const pageWithKey = precompiled<StoredPage, string>(
  (key) => sql`select ${ARTICLE}, r.time, r.author, d.outline, d.parts from articles a
    join revisions r on r.article_id = a.id and r.number = a.latest
    left join documents d on d.article_id = a.id
    where a.key = ${resolved(key)}`,
);

/** Of these keys, those that lead to a live article, with their stored spelling. */
export async function liveNames(db: Db, keys: string[]): Promise<Name[]> {
  if (keys.length === 0) return [];
  // In SQL, this filter would have each title looked up twice.
  return (await titlesOfKeys(db, keys)).filter((row): row is Name => row.title !== null);
}

const titlesOfKeys = precompiled<{ key: string; title: string | null }, string[]>(
  (keys, dialect) => sql`select given.key, coalesce(
      (select title from articles where key = given.key and live + 0 = 1),
      (select alias.title from aliases alias join articles owner on owner.id = alias.article_id
       where alias.key = given.key and owner.live + 0 = 1)
    ) as title from ${dialect.keyTable(keys)} given`,
);

export interface StoredMember {
  /** The topic's key, as it was asked for. */
  topic: string;
  title: string;
  summary: string;
}

/** The members of each topic in turn, sorted by title. */
export async function membersOf(db: Db, topicKeys: string[], limit: number): Promise<StoredMember[]> {
  if (topicKeys.length === 0) return [];
  return all(
    db,
    sql`select topic, a.title, a.summary from (
          select distinct given.position, given.key as topic, l.source
          from ${db.dialect.keyTable(topicKeys)} given cross join links l
          where l.target = ${resolved(sql`given.key`)} and l.kind = 'topic'
          order by given.position, l.source limit ${limit}
        ) member cross join articles a where a.key = member.source order by member.position, member.source`,
  );
}

export async function textsOf(db: Db, ids: number[]): Promise<{ id: number; title: string; text: string }[]> {
  if (ids.length === 0) return [];
  return all(
    db,
    sql`select id, title, text from articles join texts on article_id = id where id in (${sql.join(ids)})`,
  );
}
