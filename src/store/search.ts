import { type RawBuilder, sql } from 'kysely';
import type { Condition } from '../search/query.js';
import { resolved } from './articles.js';
import { atMost, type Db, first, pluck, precompiled } from './db.js';

/** The keys of the topics that a match must be in, and of those that it must not. */
export interface Topics {
  within: string[];
  outside: string[];
}

export interface Weighed {
  /** The weightiest first. `weight` is the sum of an article's weights for the keys. */
  best: { id: number; weight: number; referrers: number }[];
  /** How many matches were weighed. */
  total: number;
}

interface Bounds {
  limit: number;
  /** How many matches to weigh. Of more, those with the lowest ids are taken. */
  weighed: number;
}

export async function findMatches(
  db: Db,
  condition: Condition,
  topics: Topics,
  weightKeys: string[],
  { limit, weighed }: Bounds,
): Promise<Weighed> {
  const { dialect } = db;
  const within = topics.within.length > 0 ? sql`and id in (${membersOfAll(db, topics.within)})` : sql``;
  const outside =
    topics.outside.length > 0 ? sql`and id not in (${membersOfAny(db, topics.outside)})` : sql``;
  const weight = sql.join(
    weightKeys.map((key) => dialect.weightAt(key)),
    sql` + `,
  );
  // The matches come as one text, which passes between threads faster than rows.
  const found = await first<{ total: number; best: string | null }>(
    db,
    sql`with found as materialized (
            select id from (${dialect.holding(condition)}) holders where true ${within} ${outside}
            ${sql.raw(dialect.findsInOrder ? '' : 'order by id')} ${atMost(weighed)}
          )
          select (select count(*) from found) as total, string_agg('[' || id || ',' || weight || ',' || coalesce((
              select t.referrers from articles a cross join targets t where a.id = best.id and t.key = a.key
            ), 0) || ']', ',') as best
          from (
            select id, ${weight} as weight from found cross join weights where article_id = id
            order by weight desc, id ${atMost(limit)}
          ) best`,
  );
  const rows = JSON.parse(`[${found?.best ?? ''}]`) as [number, number, number][];
  rows.sort((a, b) => b[1] - a[1] || a[0] - b[0]);
  return {
    best: rows.map(([id, weight, referrers]) => ({ id, weight, referrers })),
    total: found?.total ?? 0,
  };
}

/** The members of the topics that have none of the excluded phrases, by title. */
export function findMembers(
  db: Db,
  excluded: Condition['phrases'],
  { within, outside }: Topics,
  limit: number,
): Promise<number[]> {
  const holders = excluded.map((phrase) => db.dialect.holding({ phrases: [phrase], inTitle: false }));
  const sets = [
    sql`select id from members`,
    membersOfAny(db, outside),
    ...holders.map((query) => sql`select id from (${query}) holders where id in (select id from members)`),
  ];
  return pluck(
    db,
    sql`with members as materialized (${membersOfAll(db, within)})
        select a.id from (${sql.join(sets, sql` except `)}) kept cross join articles a where a.id = kept.id
        order by a.sort_key ${atMost(limit)}`,
  );
}

function membersOfAny(db: Db, keys: string[]): RawBuilder<unknown> {
  return sql`select a.id from ${db.dialect.keyTable(keys)} given cross join links l cross join articles a
    where l.target = ${resolved(sql`given.key`)} and l.kind = 'topic' and a.live = 1 and a.sort_key = l.source_sort`;
}

function membersOfAll(db: Db, keys: string[]): RawBuilder<unknown> {
  return sql`${membersOfAny(db, keys)} group by a.id having count(distinct given.position) = ${keys.length}`;
}

export async function hasMembers(db: Db, topicKey: string): Promise<boolean> {
  const members = sql`select 1 from targets where key = ${resolved(topicKey)} and members > 0`;
  return (await first(db, members)) !== undefined;
}

/** How many articles, up to `most`, have each term. */
export async function countHolders(db: Db, terms: string[], most: number): Promise<number[]> {
  if (terms.length === 0) return [];
  return pluck(
    db,
    sql`select (select count(*) from (${db.dialect.holdingKey} ${atMost(most)}) holders) as count
        from ${db.dialect.keyTable(terms)} given order by given.position`,
  );
}

/** How many articles, up to `most`, have a term that starts so. */
export async function countStarting(db: Db, prefix: string, most: number): Promise<number> {
  const holders = db.dialect.holding({ phrases: [{ terms: [prefix], prefix: true }], inTitle: false });
  const [count = 0] = await pluck<number>(
    db,
    sql`select count(*) as count from (${holders} ${atMost(most)}) holders`,
  );
  return count;
}

interface StoredText {
  id: number;
  title: string;
  text: string;
  /** A `TextLayout` as JSON. */
  layout: string;
}

export async function textsOf(db: Db, ids: number[]): Promise<StoredText[]> {
  if (ids.length === 0) return [];
  return textsWithIds(db, ids.map(String));
}

const textsWithIds = precompiled<StoredText, string[]>(
  (ids, dialect) => sql`select a.id, title, text, layout
    from ${dialect.keyTable(ids)} given cross join articles a cross join texts t
    where a.id = cast(given.key as bigint) and t.article_id = a.id`,
);
