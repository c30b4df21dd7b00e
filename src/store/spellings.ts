import { sql } from 'kysely';
import { sortPrefix } from '../search/sort-key.js';
import { all, atMost, type Db, pluck } from './db.js';
import type { Tables } from './tables.js';

type Kind = Tables['spellings']['kind'];

/** Sorts after whatever can follow a prefix. */
const HIGHEST = '\u{10ffff}';

export function titlesStarting(db: Db, kind: Kind, prefix: string, limit: number): Promise<string[]> {
  return pluck(
    db,
    sql`select a.title from (
          select source, spelling from spellings
          where kind = ${kind} and spelling >= ${prefix} and spelling < ${prefix + HIGHEST}
          order by spelling, source ${atMost(limit)}
        ) page cross join articles a where a.key = page.source order by spelling, source`,
  );
}

/** The spellings that sort just before and just after this one, each with its article's key. */
export function spellingsAround(
  db: Db,
  kind: Kind,
  spelling: string,
  limit: number,
): Promise<{ key: string; spelling: string }[]> {
  const ofKind = sql`select source as key, spelling from spellings where kind = ${kind}`;
  return all(
    db,
    sql`select * from (${ofKind} and spelling < ${spelling} order by spelling desc, source desc ${atMost(limit)}) earlier
        union all select * from (${ofKind} and spelling >= ${spelling} order by spelling, source ${atMost(limit)}) later`,
  );
}

/** Topics whose key starts so, whatever its accents, with or without an article. */
export function topicsStarting(db: Db, key: string, limit: number): Promise<string[]> {
  const prefix = sortPrefix(key);
  return pluck(
    db,
    sql`select coalesce(
            (select title from articles where key = t.key),
            (select title from links where target = t.key and kind = 'topic' order by source_sort limit 1)
          ) as title
        from targets t where members > 0 and sort_key >= ${prefix} and sort_key < ${prefix + HIGHEST}
        order by sort_key ${atMost(limit)}`,
  );
}
