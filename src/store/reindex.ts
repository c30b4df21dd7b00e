// The usual save: a live article keeps its title, and most of its rows in the derived tables stay as they are.
import { sql } from 'kysely';
import { watchArticles } from './cache-log.js';
import { type Db, precompiledChange, precompiledWith } from './db.js';
import {
  counting,
  type Derived,
  dropIdleTargets,
  type Indexed,
  inserting,
  ROW_TABLES,
  ROWS,
  type RowTable,
  storeContent,
  storeListing,
} from './derived.js';

type Part = RowTable | 'summary';
type Given = Derived & Indexed;

// Neither side repeats a row, so one that occurs once in both together is missing from the other.
const differingParts = precompiledWith<{ part: Part }, Given>((given, dialect) => {
  const tables = ROW_TABLES.map((table) => {
    const columns = sql.raw(ROWS[table].join());
    return sql`select ${sql.lit(table)} as part where exists (select 1 from (
      select ${columns} from ${sql.table(table)} where source = ${given.key}
      union all select * from ${dialect.table(ROWS[table], given[table])} given
    ) together group by ${columns} having count(*) = 1)`;
  });
  return sql`${sql.join(tables, sql` union all `)}
    union all select 'summary' from articles where id = ${given.id} and summary <> ${given.summary}`;
});

/** The tables of `ROWS` whose rows for this article are not those of `derived`, and "summary" if that differs. */
export async function differences(db: Db, { id, key }: Indexed, derived: Derived): Promise<Part[]> {
  return (await differingParts(db, { ...derived, id, key })).map(({ part }) => part);
}

const REPLACEMENTS = ROW_TABLES.map((table) => ({
  table,
  remove: precompiledChange<Given>(({ key }) => sql`delete from ${sql.table(table)} where source = ${key}`),
  insert: precompiledChange<Given>((given, dialect) => inserting(table, given[table], dialect)),
}));
const uncountLinks = precompiledChange<Given>(({ key }) => counting(sql`source = ${key}`, -1));
const countLinks = precompiledChange<Given>(({ key }) => counting(sql`source = ${key}`, 1));

/** Has the effect of `unindex` and then `index` on a live article, but leaves alone each table that it would not change. */
export async function reindex(db: Db, article: Indexed, derived: Derived): Promise<void> {
  const changed = new Set(await differences(db, article, derived));
  const given = { ...derived, ...article };
  // Nothing else of an article shows on the cached pages of others.
  if (changed.has('links') || changed.has('anchors') || changed.has('library_ties') || changed.has('summary'))
    await watchArticles(db, [article.id]);

  await db.dialect.removeFromSearch(db, [article.id]);
  await storeContent(db, article.id, derived);
  if (changed.has('links') || changed.has('summary')) await storeListing(db, article, derived);

  if (changed.has('links')) await uncountLinks(db, given);
  for (const { table, remove, insert } of REPLACEMENTS) {
    if (!changed.has(table)) continue;
    await remove(db, given);
    await insert(db, given);
  }
  if (!changed.has('links')) return;
  await countLinks(db, given);
  await dropIdleTargets(db);
}
