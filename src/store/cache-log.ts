// The log by which every server learns which of its cached pages a write has outdated.
import { sql } from 'kysely';
import {
  ANY_CHANGE,
  articleTag,
  EVERYTHING,
  LIBRARY_TIES,
  sectionsTag,
  titleTag,
  topicTag,
} from '../cache-tags.js';
import { all, type Changes, type Db, precompiled, precompiledChange } from './db.js';

/** A write that changes more than this outdates every page, which is cheaper than saying which. */
const MAX_ARTICLES = 50;
const MAX_TAGS = 1_000;
/** A server that has missed more writes than this drops all its pages. */
const KEPT_WRITES = 200;

/** Where the database stands. The generation is random, so that a restored backup cannot repeat a position. */
export interface Position {
  writes: number;
  generation: number;
}

/** Names what the transaction changes. Outside `store.write`, it does nothing. */
export function outdate({ changes }: Db, ...tags: string[]): void {
  for (const tag of [ANY_CHANGE, ...tags]) changes?.tags.add(tag);
}

interface Appearance {
  id: number;
  key: string;
  kind: 'title' | 'topic' | 'tie';
  shown: string;
}

/**
 * What other pages show of these articles: under each title and alias, that it is live; in each topic, its summary;
 * and for the project that it is tied to, its title.
 */
const appearancesOf = precompiled<Appearance, number[]>(
  (
    ids,
    dialect,
  ) => sql`with own as (select id, key, title, summary from articles where id in ${dialect.idList(ids)} and live + 0 = 1),
    listed as (
      select id, key, 'title' as kind, title as shown from own union all
      select own.id, l.target, 'topic', own.title || own.summary from own cross join links l where l.source = own.key and l.kind = 'topic'
    )
    select id, key, kind, shown from listed union all
    select own.id, own.key, 'tie', t.name || ' ' || own.title from own cross join library_ties t where t.source = own.key union all
    select listed.id, former.key, listed.kind, shown from listed cross join articles a cross join aliases former
    where a.key = listed.key and former.article_id = a.id limit ${sql.lit(MAX_TAGS + 1)}`,
);

/** Each tag that shows one of these articles, under a text that changes whenever what it shows does. */
async function appearances(db: Db, ids: number[]): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  const rows = await appearancesOf(db, ids);
  // An article can be in 100,000 topics, and comparing its summary in each would hold up every reader.
  if (rows.length > MAX_TAGS) outdate(db, EVERYTHING);
  for (const { id, key, kind, shown } of rows) {
    const tag = kind === 'tie' ? LIBRARY_TIES : kind === 'topic' ? topicTag(key) : titleTag(key);
    found.set(`${id} ${tag} ${shown}`, tag);
    if (kind === 'title') outdate(db, sectionsTag(key));
  }
  return found;
}

/** Call it before the derived rows of these articles change. The write then names only the tags that show a difference. */
export async function watchArticles(db: Db, ids: number[]): Promise<void> {
  const { changes } = db;
  const added = ids.filter((id) => changes && !changes.articles.has(id));
  if (!changes || added.length === 0) return;
  for (const id of added) changes.articles.add(id);
  if (changes.articles.size > MAX_ARTICLES) return outdate(db, EVERYTHING);
  outdate(db, ...added.map(articleTag));
  for (const [text, tag] of await appearances(db, added)) changes.before.set(text, tag);
}

/** For titles that have changed hands. It also covers the aliases of the articles that have them. */
export async function outdateTitles(db: Db, keys: string[]): Promise<void> {
  const aliases = await all(
    db,
    sql<{
      key: string;
    }>`select former.key from ${db.dialect.keyTable(keys)} given cross join articles a cross join aliases former
      where a.key = given.key and former.article_id = a.id`,
  );
  for (const key of [...keys, ...aliases.map((alias) => alias.key)])
    outdate(db, titleTag(key), topicTag(key), LIBRARY_TIES);
}

async function tagsOf(db: Db, { tags, articles, before, hasWritten }: Changes): Promise<string[]> {
  if (articles.size > 0 && !tags.has(EVERYTHING)) {
    const after = await appearances(db, [...articles]);
    for (const [text, tag] of [...before, ...after]) if (before.has(text) !== after.has(text)) tags.add(tag);
  }
  const namesNothing = hasWritten && tags.size === 0;
  return namesNothing || tags.has(EVERYTHING) || tags.size > MAX_TAGS ? [EVERYTHING] : [...tags];
}

const appendToLog = precompiledChange<Position & { tags: string }>(
  ({ writes, generation, tags }) => sql`insert into cache_log values (${writes}, ${generation}, ${tags})`,
);

/** The last step of a write. */
export async function logWrite(db: Db, { writes, generation }: Position, changes: Changes): Promise<void> {
  const tags = JSON.stringify(await tagsOf(db, changes));
  await appendToLog(db, { writes, generation, tags });
  if (writes % KEPT_WRITES === 0)
    await all(db, sql`delete from cache_log where number < ${writes - KEPT_WRITES}`);
}

const POSITION = precompiled<Position, void>(() => sql`select writes, generation from wiki`);

export async function readPosition(db: Db): Promise<Position | undefined> {
  return (await POSITION(db))[0];
}

/** The tags that the writes between two positions have named. If the log does not lead from one to the other, that is everything. */
export async function tagsBetween(db: Db, from: Position, to: Position): Promise<Set<string>> {
  const rows = await all(
    db,
    sql<{ generation: number; tags: string }>`select generation, tags from cache_log
      where number between ${from.writes} and ${to.writes} order by number`,
  );
  const isWhole =
    rows.length === to.writes - from.writes + 1 &&
    rows[0]?.generation === from.generation &&
    rows.at(-1)?.generation === to.generation;
  return new Set(isWhole ? rows.slice(1).flatMap(({ tags }) => JSON.parse(tags) as string[]) : [EVERYTHING]);
}
