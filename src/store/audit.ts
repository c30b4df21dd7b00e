import { sql } from 'kysely';
import { type Article, resolved } from './articles.js';
import { all, type Db, first } from './db.js';
import { type Derived, ROWS, searchStrays, STRAYS, tallyOf } from './derived.js';

/** The names of what the derived tables hold otherwise for this article. It leaves the search terms out. */
export async function disagreements(db: Db, { id, key }: Article, derived: Derived): Promise<string[]> {
  const stored = await first<Record<string, unknown>>(
    db,
    sql`select outline, parts, summary, text, categorized from articles a
        left join documents d on d.article_id = a.id left join texts t on t.article_id = a.id where a.id = ${id}`,
  );
  const { outline, parts, summary, text, categorized } = derived;
  const expected = Object.entries({ outline, parts, summary, text, categorized: Number(categorized) });
  const names = expected.filter(([name, value]) => stored?.[name] !== value).map(([name]) => name);

  for (const table of Object.keys(ROWS) as (keyof typeof ROWS)[]) {
    const columns = sql.raw(ROWS[table].join(', '));
    const rows = await all<object>(db, sql`select ${columns} from ${sql.table(table)} where source = ${key}`);
    if (asSet(rows.map(Object.values)) !== asSet(JSON.parse(derived[table]) as unknown[])) names.push(table);
  }
  return names;
}

function asSet(rows: unknown[]): string {
  return rows
    .map((row) => JSON.stringify(row))
    .sort()
    .join();
}

/** Where the derived tables disagree with each other, or hold what belongs to no article. */
export async function inconsistencies(db: Db): Promise<string[]> {
  const expected = sql`select key, max(live) as live, sum(referrers) as referrers, sum(members) as members from (
      select key, 0 as live, referrers, members from (${tallyOf(sql`true`)}) tally
      union all select key, 1, 0, 0 from articles where live = 1
    ) parts group by key`;
  const actual = sql`select key, live, referrers, members from targets`;
  const queries = [
    ...STRAYS.map(({ table, condition }) => ({
      fault: `rows of "${table}" belong to no live article`,
      rows: sql`select 1 from ${sql.table(table)} where ${condition}`,
    })),
    {
      fault: 'entries of the search index belong to no live article',
      rows: searchStrays(db),
    },
    {
      fault: 'links lead to the wrong article',
      rows: sql`select 1 from links where target <> ${resolved(sql`links.key`)}`,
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
