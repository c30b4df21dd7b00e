import { type RawBuilder, sql } from 'kysely';
import { EVERYTHING } from '../cache-tags.js';
import { sortKey } from '../search/sort-key.js';
import type { Terms } from '../search/terms.js';
import { type Article, resolved } from './articles.js';
import { outdate, outdateTitles, watchArticles } from './cache-log.js';
import { all, type Db, defer, type Dialect, pluck, precompiledChange } from './db.js';

/** All that is derived from a live article's title and source. */
export interface Derived {
  /** `outline`, `parts`, `summary` and `layout` are JSON that the store does not read. */
  outline: string;
  parts: string;
  summary: string;
  text: string;
  layout: string;
  terms: Terms;
  weights: string;
  categorized: boolean;
  /** JSON arrays of rows, in the order of ROWS. As text, 100,000 links pass between threads at no cost. */
  links: string;
  anchors: string;
  symbols: string;
  spellings: string;
  hosts: string;
  file_uses: string;
  library_ties: string;
}

/** The tables that have any number of rows for an article, and the columns that come from its title and source. */
export const ROWS = {
  links: ['source', 'source_sort', 'kind', 'key', 'sort_key', 'title', 'base_key', 'base_sort', 'base_title'],
  anchors: ['source', 'name', 'id'],
  symbols: ['source', 'source_sort', 'symbol'],
  spellings: ['source', 'kind', 'spelling'],
  hosts: ['source', 'host'],
  file_uses: ['source', 'source_sort', 'key', 'sort_key', 'title'],
  library_ties: ['source', 'name'],
};

export type RowTable = keyof typeof ROWS;
export const ROW_TABLES = Object.keys(ROWS) as RowTable[];
/** The tables that have one row for an article. */
const CONTENT_TABLES = ['documents', 'texts', 'weights'];

export type Indexed = Pick<Article, 'id' | 'key'>;

/**
 * The key that a row of `links` leads to. A link with a `#` leads to the live article that has its whole title, or else
 * to its base. The target of a link within its own article is thus empty, and is neither counted nor listed.
 */
export function targetOf(row: 'links' | 'given'): RawBuilder<string> {
  const [whole, base] = [resolved(sql.ref(`${row}.key`)), sql.ref(`${row}.base_key`)];
  return sql`case when ${base} is null then ${whole}
    else coalesce((select a.key from articles a where a.key = ${whole} and a.live + 0 = 1), ${resolved(base)}) end`;
}

/** Counts each target's referrers and members among the links that pass the filter. */
export function tallyOf(filter: RawBuilder<unknown>): RawBuilder<unknown> {
  return sql`select target as key,
      coalesce((select a.sort_key from articles a where a.key = links.target), min(coalesce(links.base_sort, links.sort_key))) as sort_key,
      count(distinct case when source <> target then source end) as referrers,
      count(distinct case when kind = 'topic' then source end) as members
    from links where ${filter} and target <> '' group by target`;
}

/** Adds these links to the counts of their targets, or takes them off. */
export function counting(filter: RawBuilder<unknown>, sign: 1 | -1): RawBuilder<unknown> {
  const times = sql.lit(sign);
  return sql`insert into targets (key, sort_key, live, referrers, members)
    select key, sort_key, 0, referrers * ${times}, members * ${times} from (${tallyOf(filter)}) tally where true
    on conflict (key) do update
    set referrers = targets.referrers + excluded.referrers, members = targets.members + excluded.members`;
}

function tally(db: Db, filter: RawBuilder<unknown>, sign: 1 | -1): Promise<void> {
  return defer(db, counting(filter, sign));
}

export function dropIdleTargets(db: Db): Promise<void> {
  return defer(db, sql`delete from targets where live = 0 and referrers = 0`);
}

/** Inserts a JSON array of rows, as `Derived` has them. */
export function inserting(table: RowTable, rows: string, dialect: Dialect): RawBuilder<unknown> {
  const [columns, given] = [sql.raw(ROWS[table].join()), sql`${dialect.table(ROWS[table], rows)} given`];
  return table === 'links'
    ? sql`insert into links (${columns}, target) select given.*, ${targetOf('given')} from ${given}`
    : sql`insert into ${sql.table(table)} (${columns}) select * from ${given}`;
}

type Content = Derived & { id: number };

const CONTENT_CHANGES = [
  precompiledChange<Content>(
    ({ id, outline, parts }) => sql`insert into documents values (${id}, ${outline}, ${parts})
      on conflict (article_id) do update set outline = excluded.outline, parts = excluded.parts`,
  ),
  precompiledChange<Content>(
    ({ id, layout, text }) => sql`insert into texts values (${id}, ${layout}, ${text})
      on conflict (article_id) do update set layout = excluded.layout, text = excluded.text`,
  ),
  precompiledChange<Content>(
    ({ id, weights }, dialect) => sql`insert into weights values (${id}, ${dialect.bytes(weights)})
      on conflict (article_id) do update set weights = excluded.weights`,
  ),
];

/** Writes or replaces an article's one row in `documents`, `texts` and `weights`, and adds it to the search index. */
export async function storeContent(db: Db, id: number, derived: Derived): Promise<void> {
  const content = { ...derived, id };
  for (const change of CONTENT_CHANGES) await change(db, content);
  await db.dialect.addToSearch(db, id, derived.terms);
}

const setListing = precompiledChange<{ id: number; categorized: number; summary: string; sort: string }>(
  ({ id, categorized, summary, sort }) =>
    sql`update articles set live = 1, categorized = ${categorized}, summary = ${summary}, sort_key = ${sort} where id = ${id}`,
);

/** Makes an article live, and writes the columns by which lists show it. */
export function storeListing(db: Db, { id, key }: Indexed, { categorized, summary }: Derived): Promise<void> {
  return setListing(db, { id, categorized: Number(categorized), summary, sort: sortKey(key) });
}

function among(db: Db, keys: string[]): RawBuilder<unknown> {
  return sql`in (select key from ${db.dialect.keyTable(keys)} given)`;
}

/** Leaves the derived tables as if these articles were deleted. */
export async function unindex(db: Db, articles: Indexed[]): Promise<void> {
  if (articles.length === 0) return;
  const ids = articles.map(({ id }) => id);
  await watchArticles(db, ids);
  const articleKeys = articles.map(({ key }) => key);
  const keys = among(db, articleKeys);
  await tally(db, sql`source ${keys}`, -1);
  await defer(db, sql`update targets set live = 0 where key ${keys}`);
  await dropIdleTargets(db);
  for (const table of ROW_TABLES) await defer(db, sql`delete from ${sql.table(table)} where source ${keys}`);
  for (const table of CONTENT_TABLES)
    await defer(db, sql`delete from ${sql.table(table)} where article_id in ${db.dialect.idList(ids)}`);
  await db.dialect.removeFromSearch(db, ids);
  await defer(db, sql`update articles set live = 0, categorized = 0, summary = '' where key ${keys}`);
  await redirectLinks(db, await wholeTitleMoves(db, articleKeys));
}

/** Adds articles to the derived tables, which must not hold them yet. */
export async function index(db: Db, entries: { article: Indexed; derived: Derived }[]): Promise<void> {
  if (entries.length === 0) return;
  await watchArticles(
    db,
    entries.map(({ article }) => article.id),
  );
  for (const { article, derived } of entries) {
    await storeContent(db, article.id, derived);
    await storeListing(db, article, derived);
  }
  for (const table of ROW_TABLES) {
    const rows = entries.map(({ derived }) => derived[table].slice(1, -1)).filter(Boolean);
    if (rows.length > 0) await defer(db, inserting(table, `[${rows.join(',')}]`, db.dialect));
  }

  const articleKeys = entries.map(({ article }) => article.key);
  const keys = among(db, articleKeys);
  await tally(db, sql`source ${keys}`, 1);
  await markLive(db, sql`key ${keys}`);
  await redirectLinks(db, await wholeTitleMoves(db, articleKeys));
}

async function markLive(db: Db, filter: RawBuilder<unknown>): Promise<void> {
  await defer(
    db,
    sql`insert into targets (key, sort_key, live, referrers, members) select key, sort_key, 1, 0, 0 from articles where ${filter}
        on conflict (key) do update set live = 1`,
  );
}

/** The links with this key, whose target is outdated. */
interface Move {
  key: string;
  target: string;
  next: string;
}

function movesWhere(db: Db, filter: RawBuilder<unknown>): Promise<Move[]> {
  const next = targetOf('links');
  return all(
    db,
    sql`select distinct key, target, ${next} as next from links where ${filter} and target <> ${next}`,
  );
}

/** The outdated links to sections whose whole title is one of these keys, or an alias of its article. */
function wholeTitleMoves(db: Db, keys: string[]): Promise<Move[]> {
  const given = sql`${db.dialect.keyTable(keys)} given`;
  return movesWhere(
    db,
    sql`base_key is not null and key in (
      select key from ${given} union all
      select former.key from ${given} cross join articles a cross join aliases former
      where a.key = given.key and former.article_id = a.id)`,
  );
}

/** Makes these moves, and counts anew the targets that they leave and reach. */
async function redirectLinks(db: Db, moves: Move[]): Promise<void> {
  if (moves.length === 0) return;
  const [linkKeys, left] = [moves.map(({ key }) => key), moves.map(({ target }) => target)];
  await all(
    db,
    sql`update links set target = ${targetOf('links')} where target ${among(db, left)} and key ${among(db, linkKeys)}`,
  );
  const touched = among(db, [...new Set([...left, ...moves.map(({ next }) => next)])].filter(Boolean));
  await all(db, sql`update targets set referrers = 0, members = 0 where key ${touched}`);
  await tally(db, sql`target ${touched}`, 1);
  await dropIdleTargets(db);
}

/** After a change of titles or aliases, points the links that had or led to these keys to where they lead now. */
export async function retarget(db: Db, changedKeys: string[]): Promise<void> {
  await outdateTitles(db, changedKeys);
  const moves = await movesWhere(db, sql`target ${among(db, changedKeys)}`);
  await redirectLinks(db, [...moves, ...(await wholeTitleMoves(db, changedKeys))]);
}

/** Each derived table, and the condition on which one of its rows belongs to no live article. */
export const STRAYS = [
  ...ROW_TABLES.map((table) => ({
    table,
    condition: sql`not exists (select 1 from articles where key = source and live = 1)`,
  })),
  ...CONTENT_TABLES.map((table) => ({
    table,
    condition: sql`not exists (select 1 from articles where id = article_id and live = 1)`,
  })),
];

/** Selects the ids in the search index that belong to no live article. */
export function searchStrays({ dialect }: Db): RawBuilder<unknown> {
  return sql`${dialect.searchIds} except select id from articles where live = 1`;
}

/** The last step of a rebuild: drops what belongs to no article, and counts every target anew. */
export async function sweep(db: Db): Promise<void> {
  outdate(db, EVERYTHING);
  for (const { table, condition } of STRAYS)
    await all(db, sql`delete from ${sql.table(table)} where ${condition}`);
  await db.dialect.removeFromSearch(db, await pluck(db, searchStrays(db)));
  await all(db, sql`delete from targets`);
  await tally(db, sql`true`, 1);
  await markLive(db, sql`live = 1`);
}
