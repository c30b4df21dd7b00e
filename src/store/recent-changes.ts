import { type RawBuilder, sql } from 'kysely';
import { PSEUDONYM_PREFIX, SYSTEM_USERS } from '../system-users.js';
import { resolved } from './articles.js';
import { all, type Db, pluck, type Span } from './db.js';
import { isFileKey } from './files.js';
import { NEWEST_FIRST, pageOf, type Placed } from './paging.js';
import { changesWithIds, listChanges, type ListedChange } from './revisions.js';
import type { Tables } from './tables.js';

export type Import = Tables['imports'];

/** SQL tests only the shape of an address, or of a public dump's pseudonym. An account such as "a:b:c" has it too. */
const IS_ANONYMOUS = sql`((r.author like '%.%.%.%' and ltrim(r.author, '0123456789.') = ''
  or r.author like ${`${PSEUDONYM_PREFIX}____-____-____`}
  or r.author like '%:%:%' and ltrim(lower(r.author), '0123456789abcdef:.') = '')
  and not exists (select 1 from accounts where accounts.name = r.author))`;

/** An imported author who has a name had an account somewhere, and counts as one. */
const AUTHORS = {
  anonymous: IS_ANONYMOUS,
  accounts: sql`not ${IS_ANONYMOUS} and r.author not in (${sql.join(Object.values(SYSTEM_USERS))})`,
};

const OF_A_FILE = sql`r.article_id in (select id from articles where ${isFileKey(sql`key`)})`;

/** An article is also new when it follows a deletion. */
const KINDS = {
  new: sql`r.size > 0 and r.growth = r.size and not ${OF_A_FILE}`,
  deleted: sql`r.size = 0 and r.hidden = 0 and r.renamed_from is null`,
  renamed: sql`r.renamed_from is not null`,
  files: OF_A_FILE,
};

export const CHANGE_FILTERS = {
  by: Object.keys(AUTHORS) as (keyof typeof AUTHORS)[],
  kind: Object.keys(KINDS) as (keyof typeof KINDS)[],
};

/** With any of these, a query may pass over many rows. */
export interface ChangeFilter {
  by?: keyof typeof AUTHORS;
  kind?: keyof typeof KINDS;
  /** The key of a topic, or of its alias. It selects the articles that are in it now. */
  topicKey?: string;
}

function markersOf(topicKey: string): RawBuilder<unknown> {
  return sql`l.target = ${resolved(topicKey)} and l.kind = 'topic'`;
}

function passing({ by, kind, topicKey }: ChangeFilter): RawBuilder<unknown> {
  const inTopic =
    topicKey &&
    sql`r.article_id in (select a.id from links l join articles a on a.key = l.source where ${markersOf(topicKey)})`;
  const conditions = [by && AUTHORS[by], kind && KINDS[kind], inTopic].filter(Boolean);
  return conditions.length > 0 ? sql.join(conditions, sql` and `) : sql`true`;
}

/** The topic's title as one of its members spells it. Undefined if it has none. */
export async function topicSpelling(db: Db, key: string): Promise<string | undefined> {
  const query = sql`select l.title from links l where ${markersOf(key)} order by l.source_sort, l.sort_key limit 1`;
  return (await pluck<string>(db, query))[0];
}

/** Every change, or those of the import at that time. */
export function recentChanges(
  db: Db,
  filter: ChangeFilter,
  span: Span,
  imported?: number,
): Promise<Placed<ListedChange>[]> {
  const ofImport = imported === undefined ? sql`` : sql`and r.imported = ${imported}`;
  return listChanges(db, sql`${passing(filter)} ${ofImport}`, 'time', span);
}

/** The changes that were made here, and among them each import that has a change which passes the filter. */
export async function foldedChanges(
  db: Db,
  filter: ChangeFilter,
  span: Span,
): Promise<Placed<ListedChange | Import>[]> {
  const page = await pageOf<Import & { id: number }>(db, span, {
    order: NEWEST_FIRST,
    find: [
      (onPage) => sql`select r.time, r.id, 0 as revisions from revisions r
        where r.imported = 0 and ${passing(filter)} and ${onPage}`,
      (onPage) => sql`select time, id, revisions from (select time, 0 as id, revisions from imports) i
        where ${onPage} and (select 1 from revisions r where r.imported = i.time and ${passing(filter)} limit 1) = 1`,
    ],
  });
  const byId = await changesWithIds(
    db,
    page.map(({ id }) => id),
  );
  return page.flatMap<Placed<ListedChange | Import>>(({ id, ...folded }) =>
    id === 0 ? folded : (byId.get(id) ?? []),
  );
}

/** Adds imported revisions to the counts of their imports. */
export async function countImported(db: Db, revisions: { imported?: number }[]): Promise<void> {
  const counts = new Map<number, number>();
  for (const { imported } of revisions) if (imported) counts.set(imported, (counts.get(imported) ?? 0) + 1);
  for (const [time, count] of counts) {
    await all(
      db,
      sql`insert into imports (time, revisions) values (${time}, ${count})
          on conflict (time) do update set revisions = imports.revisions + excluded.revisions`,
    );
  }
}

/** The time of the import that brought each of the article's imported revisions, by number. */
export async function importTimesOf(db: Db, articleId: number): Promise<Map<number, number>> {
  const query = sql<{ number: number; imported: number }>`select number, imported from revisions
    where article_id = ${articleId} and imported + 0 <> 0`;
  return new Map((await all(db, query)).map(({ number, imported }) => [number, imported]));
}
