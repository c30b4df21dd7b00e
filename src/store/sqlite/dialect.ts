import { sql } from 'kysely';
import type { Condition } from '../../search/query.js';
import { all, columnsOfRow, type Dialect, first } from '../db.js';

/** Terms hold no ASCII but letters and digits, so quoting them is safe. */
function matchExpression({ phrases, inTitle }: Condition): string {
  const quoted = phrases.map(({ terms, prefix }) => `"${terms.join(' ')}"${prefix ? '*' : ''}`).join(' AND ');
  return inTitle ? `title : (${quoted})` : quoted;
}

export const sqliteDialect: Dialect = {
  keyTable: (keys) => sql`(select j.key as position, j.value as key from json_each(${keys}) j)`,

  table: (columns, rows) => sql`(select ${columnsOfRow(columns)} from json_each(${rows}))`,

  searchIds: sql`select rowid as article_id from search`,

  async addToSearch(db, articleId, { title, body, forms }) {
    await all(
      db,
      sql`insert into search (rowid, title, body, forms) values (${articleId}, ${title}, ${body}, ${forms})`,
    );
  },

  async removeFromSearch(db, articleIds) {
    await all(db, sql`delete from search where rowid in (select value from json_each(${articleIds}))`);
  },

  async clearSearch(db) {
    await all(db, sql`insert into search (search) values ('delete-all')`);
  },

  async search(db, condition, { limit, ranked }) {
    const rows = await all<{ id: number; total: number }>(
      db,
      sql`with found as materialized (
            select rowid as id, bm25(search, 10, 1, 1) as score from search
            where search match ${matchExpression(condition)} limit ${ranked}
          )
          select id, (select count(*) from found) as total from found order by score, id limit ${limit}`,
    );
    return { ids: rows.map(({ id }) => id), total: rows[0]?.total ?? 0 };
  },

  async matches(db, articleId, condition) {
    const query = sql`select 1 from search where search match ${matchExpression(condition)} and rowid = ${articleId}`;
    return (await first(db, query)) !== undefined;
  },

  async damage(db) {
    const faults = await all<{ integrity_check: string }>(db, sql`pragma integrity_check`).catch(
      (error: Error) => {
        // It gives up, rather than reports, at a page that is no page at all.
        if (!/malformed/.test(String(error.cause))) throw error;
      },
    );
    if (!faults) return ["a page of the database's file cannot be read"];
    const strays = await all<{ table: string }>(
      db,
      sql`select distinct "table" from pragma_foreign_key_check`,
    );
    return [
      ...faults.map((row) => row.integrity_check.replaceAll('\n', ' ')).filter((fault) => fault !== 'ok'),
      ...strays.map(({ table }) => `the table "${table}" has rows that belong to nothing`),
    ];
  },
};
