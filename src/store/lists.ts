import { type RawBuilder, sql } from 'kysely';
import { all, type Db, type Span, within } from './db.js';
import type { Flag, Tables } from './tables.js';

export interface Listed {
  title: string;
  live: Flag;
  count?: number;
}

type LinkKind = Tables['links']['kind'];

function articlesWhere(db: Db, filter: RawBuilder<unknown>, span: Span): Promise<Listed[]> {
  return all(db, sql`select title, live from articles where ${filter} order by key ${within(span)}`);
}

/** A target without an article is spelled as in one of the links to it. */
function targets(db: Db, page: RawBuilder<unknown>, order: RawBuilder<unknown>): Promise<Listed[]> {
  return all(
    db,
    sql`select coalesce(
            (select title from articles where key = page.key),
            (select title from links where target = page.key order by kind desc, source desc limit 1)
          ) as title, page.live, page.count
        from (${page}) page order by ${order}`,
  );
}

export const LISTS = {
  articles: (db: Db, span: Span) => articlesWhere(db, sql`live = 1`, span),
  deleted: (db: Db, span: Span) => articlesWhere(db, sql`live = 0`, span),
  uncategorized: (db: Db, span: Span) => articlesWhere(db, sql`live = 1 and categorized = 0`, span),
  topics: (db: Db, span: Span) =>
    targets(
      db,
      sql`select key, live, members as count from targets where members > 0 order by key ${within(span)}`,
      sql`page.key`,
    ),
  wanted: (db: Db, span: Span) =>
    targets(
      db,
      sql`select key, live, referrers as count from targets where live = 0 order by referrers desc, key ${within(span)}`,
      sql`page.count desc, page.key`,
    ),
  // Every page links to the front page.
  orphans: (db: Db, span: Span) =>
    titled(
      db,
      sql`select key as source from targets where live = 1 and referrers = 0 and key <> 'index' order by key ${within(span)}`,
    ),
};

function titled(db: Db, sources: RawBuilder<unknown>): Promise<Listed[]> {
  return all(
    db,
    sql`select a.title, a.live from (${sources}) page cross join articles a where a.key = page.source order by page.source`,
  );
}

/** The articles that link to this key, or are in it as a topic. */
export function referrersOf(db: Db, key: string, kind: LinkKind, span: Span): Promise<Listed[]> {
  return titled(
    db,
    sql`select distinct source from links where target = ${key} and kind = ${kind} order by source ${within(span)}`,
  );
}

/** An article's own links, or its topics. */
export function referencesOf(db: Db, key: string, kind: LinkKind, span: Span): Promise<Listed[]> {
  return all(
    db,
    sql`select coalesce(a.title, l.title) as title, coalesce(a.live, 0) as live
        from (select * from links where source = ${key} and kind = ${kind} order by key ${within(span)}) l
        left join articles a on a.key = l.target order by l.key`,
  );
}

export function usersOf(db: Db, symbol: string, span: Span): Promise<Listed[]> {
  return titled(db, sql`select source from symbols where symbol = ${symbol} order by source ${within(span)}`);
}

export function sitemapEntries(db: Db, span: Span): Promise<{ title: string; time: number }[]> {
  return all(
    db,
    sql`select a.title, r.time from (select key from articles where live = 1 order by key ${within(span)}) page
        join articles a on a.key = page.key
        join revisions r on r.article_id = a.id and r.number = a.latest order by page.key`,
  );
}

export async function countArticles(db: Db): Promise<number> {
  const [row] = await all<{ count: number }>(db, sql`select count(*) as count from articles where live = 1`);
  return row?.count ?? 0;
}
