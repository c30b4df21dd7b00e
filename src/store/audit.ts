import { sql } from 'kysely';
import { sortKey } from '../search/sort-key.js';
import type { Article } from './articles.js';
import { all, type Db, first } from './db.js';
import { type Derived, searchStrays, STRAYS, tallyOf, targetOf } from './derived.js';
import { differences } from './reindex.js';

/** The derived columns and tables that differ from `derived`. Search terms are not compared. */
export async function disagreements(db: Db, { id, key }: Article, derived: Derived): Promise<string[]> {
  const stored = await first<Record<string, unknown>>(
    db,
    sql`select outline, parts, summary, text, layout, categorized, sort_key,
          (select 1 from weights where article_id = a.id and weights = ${db.dialect.bytes(derived.weights)}) as weights
        from articles a
        left join documents d on d.article_id = a.id left join texts t on t.article_id = a.id where a.id = ${id}`,
  );
  const { outline, parts, summary, text, layout, categorized } = derived;
  const expected = Object.entries({
    outline,
    parts,
    summary,
    text,
    layout,
    weights: 1,
    categorized: Number(categorized),
    sort_key: sortKey(key),
  });
  const names = expected.filter(([name, value]) => stored?.[name] !== value).map(([name]) => name);
  return [...new Set([...names, ...(await differences(db, { id, key }, derived))])];
}

/** Where the derived tables disagree with each other, or hold what belongs to no article. */
export async function inconsistencies(db: Db): Promise<string[]> {
  const expected = sql`select key, sort_key, max(live) as live, sum(referrers) as referrers, sum(members) as members from (
      select key, sort_key, 0 as live, referrers, members from (${tallyOf(sql`true`)}) tally
      union all select key, sort_key, 1, 0, 0 from articles where live = 1
    ) parts group by key, sort_key`;
  const actual = sql`select key, sort_key, live, referrers, members from targets`;
  const queries = [
    ...STRAYS.map(({ table, condition }) => ({
      fault: `rows of "${table}" belong to no live article`,
      rows: sql`select 1 from ${sql.table(table)} where ${condition}`,
    })),
    { fault: 'entries of the search index belong to no live article', rows: searchStrays(db) },
    {
      fault: 'links lead to the wrong article',
      rows: sql`select 1 from links where target <> ${targetOf('links')}`,
    },
    {
      fault: 'count of the articles is wrong',
      rows: sql`select 1 from wiki where live_articles <> (select count(*) from articles where live = 1)`,
    },
    { fault: 'counts of links and members are missing', rows: sql`${expected} except ${actual}` },
    { fault: 'counts of links and members are wrong', rows: sql`${actual} except ${expected}` },
  ];

  const faults: string[] = [];
  for (const { fault, rows } of queries) {
    const [found] = await all<{ count: number }>(db, sql`select count(*) as count from (${rows}) faulty`);
    if (found?.count) faults.push(`${found.count} ${fault}`);
  }
  return faults;
}
