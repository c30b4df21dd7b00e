import { type RawBuilder, sql } from 'kysely';
import { all, type Db, pluck, type Span, within } from './db.js';
import { isFileKey } from './files.js';
import { alphabetical, bounded, type Order, pageOf, type Placed } from './paging.js';
import type { Flag, Tables } from './tables.js';

export interface Listed {
  title: string;
  live: Flag;
  count?: number;
}

type LinkKind = Tables['links']['kind'];

type Page = Promise<Placed<Listed>[]>;

const BY_TITLE = alphabetical('sort_key');
const MOST_LINKED_FIRST: Order = [{ column: 'referrers', type: 'number', descending: true }, ...BY_TITLE];

function articlesWhere(db: Db, filter: RawBuilder<unknown>, span: Span): Page {
  return pageOf<Listed>(db, span, {
    order: BY_TITLE,
    find: (onPage) => sql`select title, live, sort_key from articles where ${filter} and ${onPage}`,
    columns: sql`title, live`,
  });
}

/** Lists link targets. One without an article takes its title from a link to it. */
function targetsWhere(
  db: Db,
  filter: RawBuilder<unknown>,
  count: 'members' | 'referrers',
  order: Order,
  span: Span,
): Page {
  return pageOf<Listed>(db, span, {
    order,
    find: (onPage) =>
      sql`select key, sort_key, live, ${sql.ref(count)} from targets where ${filter} and ${onPage}`,
    columns: sql`coalesce(
        (select title from articles where key = page.key),
        (select coalesce(base_title, title) from links where target = page.key order by kind desc, source_sort desc limit 1)
      ) as title, live, ${sql.ref(count)} as count`,
  });
}

/** A file is never live, but is no deleted article. */
const DELETED = sql`live = 0 and not ${isFileKey(sql`key`)}`;

export const LISTS = {
  articles: (db: Db, span: Span) => articlesWhere(db, sql`live = 1`, span),
  deleted: (db: Db, span: Span) => articlesWhere(db, sql`${DELETED} and withheld = 0`, span),
  'deleted or withheld': (db: Db, span: Span) => articlesWhere(db, DELETED, span),
  uncategorized: (db: Db, span: Span) => articlesWhere(db, sql`live = 1 and categorized = 0`, span),
  topics: (db: Db, span: Span) => targetsWhere(db, sql`members > 0`, 'members', BY_TITLE, span),
  wanted: (db: Db, span: Span) => targetsWhere(db, sql`live = 0`, 'referrers', MOST_LINKED_FIRST, span),
  // Every page links to the front page.
  orphans: (db: Db, span: Span) =>
    articlesAmong(db, 'sort_key', sql`targets where live = 1 and referrers = 0 and key <> 'index'`, span),
};

/** The live articles whose sort keys are in this column of `rows`, which is a table and its `where`. */
export function articlesAmong<Row extends object = Listed>(
  db: Db,
  column: 'sort_key' | 'source_sort',
  rows: RawBuilder<unknown>,
  span: Span,
  columns = sql`a.title, a.live`,
): Promise<Placed<Row>[]> {
  return pageOf<Row>(db, span, {
    order: alphabetical(column),
    find: (onPage) => sql`select distinct ${sql.ref(column)} from ${rows} and ${onPage}`,
    columns,
    joins: sql`cross join articles a where a.live = 1 and a.sort_key = ${sql.ref(`page.${column}`)}`,
  });
}

/** The articles that link to this key, or are in it as a topic. */
export function referrersOf(db: Db, key: string, kind: LinkKind, span: Span): Page {
  return articlesAmong(db, 'source_sort', sql`links where target = ${key} and kind = ${kind}`, span);
}

/** An article's own links, or its topics. Of several that lead to one article, the first stands for all. */
export function referencesOf(db: Db, key: string, kind: LinkKind, span: Span): Page {
  return pageOf<Listed>(db, span, {
    order: BY_TITLE,
    find: (onPage) => sql`select sort_key, title, base_title, target from links
      where source = ${key} and kind = ${kind} and target <> '' and ${onPage} and not exists (
        select 1 from links twin where twin.target = links.target and twin.kind = links.kind
          and twin.source_sort = links.source_sort and twin.sort_key < links.sort_key
      )`,
    columns: sql`coalesce(a.title, page.base_title, page.title) as title, coalesce(a.live, 0) as live`,
    joins: sql`left join articles a on a.key = page.target`,
  });
}

export function usersOf(db: Db, symbol: string, span: Span): Page {
  return articlesAmong(db, 'source_sort', sql`symbols where symbol = ${symbol}`, span);
}

/** The articles that link to the host with this key, or below it. A key ends in a dot, and a slash sorts next. */
export function linkersOf(db: Db, hostKey: string, span: Span): Page {
  const below = sql`host >= ${hostKey} and host < ${`${hostKey.slice(0, -1)}/`}`;
  return articlesWhere(db, sql`key in (select source from hosts where ${below})`, span);
}

export function sitemapEntries(db: Db, span: Span): Promise<{ title: string; time: number }[]> {
  return all(
    db,
    sql`select a.title, r.time from (select sort_key from articles where live = 1 order by sort_key ${within(span)}) page
        join articles a on a.live = 1 and a.sort_key = page.sort_key
        join revisions r on r.article_id = a.id and r.number = a.latest order by page.sort_key`,
  );
}

/** How many articles are live. Triggers keep the number. */
export async function countArticles(db: Db): Promise<number> {
  return (await pluck<number>(db, sql`select live_articles from wiki`))[0] ?? 0;
}

export async function recountArticles(db: Db): Promise<void> {
  await all(db, sql`update wiki set live_articles = (select count(*) from articles where live = 1)`);
}

export function articlesFrom(db: Db, sortKey: string, span: Span): Page {
  return articlesWhere(db, sql`live = 1 and ${bounded(sql`sort_key`, span, sortKey)}`, span);
}

/** The first characters of the articles' sort keys, with one step into the index for each. It stops at 150, as Chinese has thousands. */
export function initials(db: Db): Promise<string[]> {
  const after = (key: RawBuilder<unknown>): RawBuilder<unknown> =>
    sql`(select substr(min(sort_key), 1, 1) from articles where live = 1 and sort_key > ${key})`;
  return pluck(
    db,
    sql`with recursive initials (initial, place) as (
          select ${after(sql`''`)}, 1
          union all select ${after(sql`initial || ${sql.lit('\u{10ffff}')}`)}, place + 1 from initials where initial is not null and place < 150
        ) select initial from initials where initial is not null order by place`,
  );
}
