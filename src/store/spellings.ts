import { type RawBuilder, sql } from 'kysely';
import { all, type Db } from './db.js';
import type { Tables } from './tables.js';

type Kind = Tables['spellings']['kind'];

/** Sorts after whatever can follow a prefix. */
const HIGHEST = '\u{10ffff}';

async function titlesOf(
  db: Db,
  kind: Kind,
  range: RawBuilder<unknown>,
  order: 'asc' | 'desc',
  limit: number,
): Promise<string[]> {
  const sorted = sql.raw(`order by spelling ${order}, source ${order}`);
  const rows = await all<{ title: string }>(
    db,
    sql`select a.title from (select source, spelling from spellings where kind = ${kind} and ${range} ${sorted} limit ${limit}) page
        cross join articles a where a.key = page.source ${sorted}`,
  );
  return rows.map(({ title }) => title);
}

export function titlesStarting(db: Db, kind: Kind, prefix: string, limit: number): Promise<string[]> {
  return titlesOf(db, kind, sql`spelling >= ${prefix} and spelling < ${prefix + HIGHEST}`, 'asc', limit);
}

/** The titles that sort just before and just after this spelling. */
export async function titlesAround(db: Db, kind: Kind, spelling: string, limit: number): Promise<string[]> {
  const before = await titlesOf(db, kind, sql`spelling < ${spelling}`, 'desc', limit);
  return [...before, ...(await titlesOf(db, kind, sql`spelling >= ${spelling}`, 'asc', limit))];
}

/** Topics whose key starts so, with or without an article. */
export async function topicsStarting(db: Db, prefix: string, limit: number): Promise<string[]> {
  const rows = await all<{ title: string }>(
    db,
    sql`select coalesce(
            (select title from articles where key = t.key),
            (select title from links where target = t.key and kind = 'topic' order by source limit 1)
          ) as title
        from targets t where members > 0 and key >= ${prefix} and key < ${prefix + HIGHEST} order by key limit ${limit}`,
  );
  return rows.map(({ title }) => title);
}
