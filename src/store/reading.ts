import { sql } from 'kysely';
import { type Article, ARTICLE, type Name, resolved } from './articles.js';
import { all, type Db, precompiled, type Span, within } from './db.js';
import { articlesAmong } from './lists.js';
import type { Placed } from './paging.js';

export interface StoredPage extends Article {
  time: number;
  author: string;
  /** How many articles have it as their topic. */
  members: number | null;
  /** Null for a deleted article. */
  outline: string | null;
  parts: string | null;
}

/** The article with this key or alias, with its compiled form and its last change. */
export async function findPage(db: Db, key: string): Promise<StoredPage | undefined> {
  return (await pageWithKey(db, key))[0];
}

const pageWithKey = precompiled<StoredPage, string>(
  (key) => sql`select ${ARTICLE}, r.time, r.author, d.outline, d.parts, t.members from articles a
    join revisions r on r.article_id = a.id and r.number = a.latest
    left join documents d on d.article_id = a.id left join targets t on t.key = a.key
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

/** Those of these anchors that exist. Each is asked for by an article's key or alias, and by its own name. */
export async function findAnchors(
  db: Db,
  sought: [article: string, name: string][],
): Promise<{ article: string; name: string; id: string }[]> {
  if (sought.length === 0) return [];
  return all(
    db,
    sql`select given.article, given.name, anchors.id
        from ${db.dialect.table(['article', 'name'], JSON.stringify(sought))} given cross join anchors
        where anchors.source = ${resolved(sql`given.article`)} and anchors.name = given.name`,
  );
}

export interface StoredMember {
  /** The topic's key, as it was asked for. */
  topic: string;
  title: string;
  summary: string;
}

/** A page of the members of the article with this key. */
export function pageOfMembers(db: Db, key: string, span: Span): Promise<Placed<StoredMember>[]> {
  const markers = sql`links where target = ${key} and kind = 'topic'`;
  const columns = sql`cast(${key} as text) as topic, a.title, a.summary`;
  return articlesAmong<StoredMember>(db, 'source_sort', markers, span, columns);
}

/** The members of each topic in turn, sorted by title. */
export async function membersOf(db: Db, topicKeys: string[], span: Span): Promise<StoredMember[]> {
  if (topicKeys.length === 0) return [];
  return all(
    db,
    sql`select topic, a.title, a.summary from (
          select distinct given.position, given.key as topic, l.source_sort
          from ${db.dialect.keyTable(topicKeys)} given cross join links l
          where l.target = ${resolved(sql`given.key`)} and l.kind = 'topic'
          order by given.position, l.source_sort ${within(span)}
        ) member cross join articles a
        where a.live = 1 and a.sort_key = member.source_sort order by member.position, member.source_sort`,
  );
}

/** The title and the outline of the live article with this key or alias. */
export async function findOutline(
  db: Db,
  key: string,
): Promise<{ title: string; outline: string } | undefined> {
  return (await outlineWithKey(db, key))[0];
}

const outlineWithKey = precompiled<{ title: string; outline: string }, string>(
  (key) => sql`select a.title, d.outline from articles a
    join documents d on d.article_id = a.id where a.key = ${resolved(key)}`,
);
