import { sql } from 'kysely';
import { type Article, resolved } from './articles.js';
import { all, type Db, first } from './db.js';
import { type Derived, STRAYS, tallyOf } from './derived.js';

/** What the derived tables hold of one article, apart from its search terms. */
export async function storedDerived(db: Db, { id, key }: Article): Promise<Partial<Omit<Derived, 'terms'>>> {
  const row = await first<Pick<Derived, 'outline' | 'parts' | 'summary' | 'text'> & { categorized: number }>(
    db,
    sql`select outline, parts, summary, text, categorized from articles a
        left join documents d on d.article_id = a.id left join texts t on t.article_id = a.id where a.id = ${id}`,
  );
  const { kysely } = db;
  const links = await kysely.selectFrom('links').selectAll().where('source', '=', key).execute();
  const symbols = await kysely.selectFrom('symbols').selectAll().where('source', '=', key).execute();
  const spellings = await kysely.selectFrom('spellings').selectAll().where('source', '=', key).execute();
  return {
    ...row,
    categorized: row?.categorized === 1,
    links: links.map((link) => [link.kind, link.key, link.title]),
    symbols: symbols.map(({ symbol }) => symbol),
    spellings: spellings.map(({ kind, spelling }) => [kind, spelling]),
  };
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
      rows: sql`${db.dialect.searchIds} except select id from articles where live = 1`,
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
