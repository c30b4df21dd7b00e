import { type RawBuilder, sql } from 'kysely';
import type { Condition } from '../../search/query.js';
import type { Terms } from '../../search/terms.js';
import { all, columnsOfRow, type Dialect, first } from '../db.js';

// What a tsvector can hold. Past these, it would drop positions and miss phrases, or refuse the value.
const MAX_POSITION = 16_383;
const MAX_POSITIONS_OF_A_TERM = 255;
const MAX_BYTES = 900_000;

// Mark an article that outgrew its tsvector. Terms hold no ASCII sign, so these are no terms.
const LACKS_POSITIONS = "'#'";
const LACKS_TERMS = "'##'";

/** The title's terms weigh A. Written out, not parsed by to_tsvector, which would consult the locale. */
function vectorOf({ title, body, forms }: Terms): { vector: string; overflow: string | null } {
  const positions = new Map<string, string[]>();
  let position = 0;
  let bytes = 0;
  const marks = new Set<string>();
  for (const field of [title, body, forms]) {
    const weight = position === 0 ? 'A' : '';
    for (const term of field.split(' ')) {
      if (term === '') continue;
      const list = positions.get(term) ?? [];
      if (++position > MAX_POSITION || list.length === MAX_POSITIONS_OF_A_TERM) {
        marks.add(LACKS_POSITIONS);
        if (list.length > 0) continue;
      }
      if (list.length === 0 && (bytes += Buffer.byteLength(term) + 8) > MAX_BYTES) {
        marks.add(LACKS_TERMS);
        continue;
      }
      list.push(`${Math.min(position, MAX_POSITION)}${weight}`);
      positions.set(term, list);
    }
    position++;
  }
  const vector = [...positions].map(([term, list]) => `'${term}':${list.join(',')}`).join(' ');
  return marks.size > 0
    ? { vector: [vector, ...marks].join(' '), overflow: ` ${title} | ${body} | ${forms} ` }
    : { vector, overflow: null };
}

function queryOf({ phrases, inTitle }: Condition): string {
  const written = phrases.map(({ terms, prefix }) => {
    const flags = `${prefix ? '*' : ''}${inTitle ? 'A' : ''}`;
    return terms.map((term) => `'${term}'${flags && ':'}${flags}`).join(' <-> ');
  });
  return written.join(' & ');
}

function matching(condition: Condition): RawBuilder<unknown> {
  const query = queryOf(condition);
  if (condition.inTitle) return sql`title_terms @@ ${query}::tsquery`;
  const inOverflow = condition.phrases.map(
    ({ terms, prefix }) => sql`strpos(overflow, ${` ${terms.join(' ')}${prefix ? '' : ' '}`}) > 0`,
  );
  // Every long article repeats some word too often. Only those that have all the terms are read through.
  const candidates = `(${query}) | (${LACKS_POSITIONS} & ${query.replaceAll(' <-> ', ' & ')}) | ${LACKS_TERMS}`;
  return sql`terms @@ ${candidates}::tsquery and (overflow is null or ${sql.join(inOverflow, sql` and `)})`;
}

export const postgresDialect: Dialect = {
  keyTable: (keys) =>
    sql`(select * from unnest(${keys}::text[] collate "C") with ordinality as t (key, position))`,

  table: (columns, rows) => sql`(select ${columnsOfRow(columns)} from jsonb_array_elements(${rows}::jsonb))`,

  searchIds: sql`select article_id from search`,

  async addToSearch(db, articleId, terms) {
    const { vector, overflow } = vectorOf(terms);
    await all(db, sql`insert into search values (${articleId}, ${vector}::tsvector, ${overflow})`);
  },

  async removeFromSearch(db, articleIds) {
    await all(db, sql`delete from search where article_id = any (${articleIds}::bigint[])`);
  },

  async clearSearch(db) {
    await all(db, sql`delete from search`);
  },

  async search(db, condition, { limit, ranked }) {
    // Ranked as alternatives: for "&", ts_rank measures only how near the terms are, not where they stand.
    const anyTerm = queryOf(condition).replace(/ (&|<->) /g, ' | ');
    const rows = await all<{ id: number; total: number }>(
      db,
      sql`select article_id as id, count(*) over () as total
          from (select article_id, terms from search where ${matching(condition)} limit ${ranked}) found
          order by ts_rank(terms, ${anyTerm}::tsquery, 1) desc, article_id limit ${limit}`,
    );
    return { ids: rows.map(({ id }) => id), total: rows[0]?.total ?? 0 };
  },

  async matches(db, articleId, condition) {
    return (
      (await first(
        db,
        sql`select 1 from search where article_id = ${articleId} and ${matching(condition)}`,
      )) !== undefined
    );
  },

  // PostgreSQL checks its own storage with pg_amcheck, which needs a superuser.
  damage: () => Promise.resolve([]),
};
