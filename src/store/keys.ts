// The queries by which `wiki/maintenance/rekey.ts` renews stored keys.
import { sql } from 'kysely';
import type { Name } from './articles.js';
import { all, type Db } from './db.js';

const ROWS_PER_QUERY = 2_000;

export function allAliases(db: Db): Promise<(Name & { owner: number })[]> {
  return all(db, sql`select key, title, article_id as owner from aliases order by key`);
}

/** Sets a column of every row to what `compute` makes of another column. Only rows that differ are written. */
export async function renewColumn(
  db: Db,
  table: 'articles' | 'accounts' | 'bans' | 'watches' | 'libraries',
  input: 'key' | 'name' | 'title',
  column: 'key' | 'sort_key',
  compute: (value: string) => string,
): Promise<void> {
  const [from, to] = [sql.ref(input), sql.ref(column)];
  for (let after: string | undefined = ''; after !== undefined;) {
    const rows: { input: string; stored: string }[] = await all(
      db,
      sql`select ${from} as input, ${to} as stored from ${sql.table(table)}
          where ${from} > ${after} order by ${from} limit ${ROWS_PER_QUERY}`,
    );
    const changes = rows
      .map(({ input, stored }) => [input, compute(input), stored])
      .filter(([, computed, stored]) => computed !== stored);
    await all(
      db,
      sql`update ${sql.table(table)} set ${to} = given.computed
          from ${db.dialect.table(['input', 'computed'], JSON.stringify(changes))} given where ${from} = given.input`,
    );
    after = rows[ROWS_PER_QUERY - 1]?.input;
  }
}
