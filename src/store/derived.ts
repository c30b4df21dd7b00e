import { type RawBuilder, sql } from 'kysely';
import type { Terms } from '../search/terms.js';
import { type Article, resolved } from './articles.js';
import { all, type Db } from './db.js';

/** All that is derived from a live article's title and source. */
export interface Derived {
  /** The three are JSON, whose meaning is not the store's business. */
  outline: string;
  parts: string;
  summary: string;
  text: string;
  terms: Terms;
  categorized: boolean;
  /** JSON arrays of rows, in the order of ROWS. As text, 100,000 links pass between threads at no cost. */
  links: string;
  symbols: string;
  spellings: string;
}

/** The tables that have many rows for an article, and the columns that come from its title and source. */
export const ROWS = {
  links: ['source', 'kind', 'key', 'title'],
  symbols: ['source', 'symbol'],
  spellings: ['source', 'kind', 'spelling'],
};

type Indexed = Pick<Article, 'id' | 'key'>;

/** What `targets` must say of the links that pass the filter. */
export function tallyOf(filter: RawBuilder<unknown>): RawBuilder<unknown> {
  return sql`select target as key,
      count(distinct case when source <> target then source end) as referrers,
      count(distinct case when kind = 'topic' then source end) as members
    from links where ${filter} group by target`;
}

async function tally(db: Db, filter: RawBuilder<unknown>, sign: 1 | -1): Promise<void> {
  const times = sql.lit(sign);
  await all(
    db,
    sql`insert into targets (key, live, referrers, members)
        select key, 0, referrers * ${times}, members * ${times} from (${tallyOf(filter)}) tally where true
        on conflict (key) do update
        set referrers = targets.referrers + excluded.referrers, members = targets.members + excluded.members`,
  );
}

async function dropIdleTargets(db: Db): Promise<void> {
  await all(db, sql`delete from targets where live = 0 and referrers = 0`);
}

function among(db: Db, keys: string[]): RawBuilder<unknown> {
  return sql`in (select key from ${db.dialect.keyTable(keys)} given)`;
}

/** Leaves the derived tables as if these articles were deleted. */
export async function unindex(db: Db, articles: Indexed[]): Promise<void> {
  if (articles.length === 0) return;
  const ids = articles.map(({ id }) => id);
  const keys = among(
    db,
    articles.map(({ key }) => key),
  );
  await tally(db, sql`source ${keys}`, -1);
  await all(db, sql`update targets set live = 0 where key ${keys}`);
  await dropIdleTargets(db);
  for (const table of Object.keys(ROWS)) {
    await all(db, sql`delete from ${sql.table(table)} where source ${keys}`);
  }
  await db.kysely.deleteFrom('documents').where('article_id', 'in', ids).execute();
  await db.kysely.deleteFrom('texts').where('article_id', 'in', ids).execute();
  await db.dialect.removeFromSearch(db, ids);
  await all(db, sql`update articles set live = 0, categorized = 0, summary = '' where key ${keys}`);
}

/** Enters articles that the derived tables do not hold. */
export async function index(db: Db, entries: { article: Indexed; derived: Derived }[]): Promise<void> {
  if (entries.length === 0) return;
  for (const { article, derived } of entries) {
    const { outline, parts, summary, text, categorized } = derived;
    await all(db, sql`insert into documents values (${article.id}, ${outline}, ${parts})`);
    await all(db, sql`insert into texts values (${article.id}, ${text})`);
    await all(
      db,
      sql`update articles set live = 1, categorized = ${Number(categorized)}, summary = ${summary} where id = ${article.id}`,
    );
    await db.dialect.addToSearch(db, article.id, derived.terms);
  }

  const given = (table: keyof typeof ROWS): RawBuilder<unknown> => {
    const rows = entries.map(({ derived }) => derived[table].slice(1, -1)).filter(Boolean);
    return sql`${db.dialect.table(ROWS[table], `[${rows.join(',')}]`)} given`;
  };
  await all(db, sql`insert into links select given.*, ${resolved(sql`given.key`)} from ${given('links')}`);
  await all(db, sql`insert into symbols select * from ${given('symbols')}`);
  await all(db, sql`insert into spellings select * from ${given('spellings')}`);

  const keys = among(
    db,
    entries.map(({ article }) => article.key),
  );
  await tally(db, sql`source ${keys}`, 1);
  await markLive(db, sql`key ${keys}`);
}

async function markLive(db: Db, filter: RawBuilder<unknown>): Promise<void> {
  await all(
    db,
    sql`insert into targets (key, live, referrers, members) select key, 1, 0, 0 from articles where ${filter}
        on conflict (key) do update set live = 1`,
  );
}

/** After a change of titles or aliases, points the links that led to these keys to where they lead now. */
export async function retarget(db: Db, changedKeys: string[]): Promise<void> {
  const keys = among(db, changedKeys);
  await all(db, sql`update links set target = ${resolved(sql`links.key`)} where target ${keys}`);
  await all(db, sql`update targets set referrers = 0, members = 0 where key ${keys}`);
  await tally(db, sql`target ${keys}`, 1);
  await dropIdleTargets(db);
}

/** Each derived table, and the condition on which one of its rows belongs to no live article. */
export const STRAYS = [
  ...Object.keys(ROWS).map((table) => ({
    table,
    condition: sql`not exists (select 1 from articles where key = source and live = 1)`,
  })),
  ...['documents', 'texts'].map((table) => ({
    table,
    condition: sql`not exists (select 1 from articles where id = article_id and live = 1)`,
  })),
];

/** The same for the search index. */
export function searchStrays({ dialect }: Db): RawBuilder<{ article_id: number }> {
  return sql`${dialect.searchIds} except select id from articles where live = 1`;
}

/** The last step of a rebuild: drops what belongs to no article, and counts every target anew. */
export async function sweep(db: Db): Promise<void> {
  for (const { table, condition } of STRAYS)
    await all(db, sql`delete from ${sql.table(table)} where ${condition}`);
  const strays = await all<{ article_id: number }>(db, searchStrays(db));
  await db.dialect.removeFromSearch(
    db,
    strays.map((row) => row.article_id),
  );
  await all(db, sql`delete from targets`);
  await tally(db, sql`true`, 1);
  await markLive(db, sql`live = 1`);
}
