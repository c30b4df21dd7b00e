import { type RawBuilder, sql } from 'kysely';
import { type Condition, partsOf, type Phrase } from '../../search/query.js';
import type { Terms } from '../../search/terms.js';
import { all, columnsOfRow, type Dialect, exists, precompiledChange } from '../db.js';

/** What a tsvector can hold, with room to spare. */
const MAX_BYTES = 900_000;

// No term clashes with these, as terms hold no ASCII sign.
/** Starts the second entry that a term of the title has. */
const OF_TITLE = '^';
/** Marks an article that has more terms than its tsvector. */
const CUT = '#';

/**
 * The terms for a tsvector, which is not made by to_tsvector, as that would consult the locale. It has no positions,
 * of which it could hold too few: phrases are checked in the column `ordered`.
 */
function vectorOf({ title, body, forms }: Terms): { listed: string; cut: boolean } {
  const listed = `${title.replace(/[^ ]+/g, (term) => `${OF_TITLE}${term} ${term}`)} ${body} ${forms}`;
  if (Buffer.byteLength(listed) <= MAX_BYTES) return { listed, cut: false };
  const terms = [...new Set(listed.split(' '))];
  let bytes = 0;
  const kept = terms.filter((term) => (bytes += Buffer.byteLength(term) + 1) <= MAX_BYTES);
  const cut = kept.length < terms.length;
  return { listed: (cut ? [CUT, ...kept] : kept).join(' '), cut };
}

/** A tsquery for the articles that have all the terms of a phrase, in any order. */
function termsQuery(phrase: Phrase, start = ''): string {
  const terms = partsOf(phrase).map(({ terms: [term], prefix }) => `'${start}${term}'${prefix ? ':*' : ''}`);
  return phrase.orName && !start ? `(${terms.join(' & ')} | '${phrase.orName}':*)` : terms.join(' & ');
}

function inOrdered({ terms, prefix, orName }: Phrase): RawBuilder<unknown> {
  const phrase = sql`strpos(ordered, ${` ${terms.join(' ')}${prefix ? '' : ' '}`}) > 0`;
  return orName ? sql`(${phrase} or strpos(ordered, ${` ${orName}`}) > 0)` : phrase;
}

function matching({ phrases, excluded = [], inTitle }: Condition): RawBuilder<unknown> {
  const isSingle = ({ terms }: Phrase): boolean => terms.length === 1;
  const required = phrases.map((phrase) => termsQuery(phrase, inTitle ? OF_TITLE : ''));
  const absent = excluded.filter(isSingle).map((phrase) => `!${termsQuery(phrase)}`);
  // The title's terms are never among those that are cut.
  const query = [...required, ...absent].join(' & ') + (inTitle ? '' : ` | '${CUT}'`);
  const check = (phrase: Phrase, holds: RawBuilder<unknown>): RawBuilder<unknown> =>
    isSingle(phrase) ? sql`(not cut or ${holds})` : holds;
  const conditions = [
    sql`terms @@ ${query}::tsquery`,
    ...phrases.map((phrase) => check(phrase, inOrdered(phrase))),
    ...excluded.map((phrase) => check(phrase, sql`not ${inOrdered(phrase)}`)),
  ];
  return sql.join(conditions, sql` and `);
}

const insertTerms = precompiledChange<{ id: number; cut: boolean; listed: string; ordered: string }>(
  ({ id, cut, listed, ordered }) => sql`insert into search
    values (${id}, ${cut}, array_to_tsvector(array_remove(string_to_array(${listed}, ' '), '')), ${ordered})`,
);

const deleteTerms = precompiledChange<{ ids: number[] }>(
  ({ ids }) => sql`delete from search where article_id = any (${ids}::bigint[])`,
);

export const postgresDialect: Dialect = {
  idList: (ids) => sql`(select unnest(${ids}::bigint[]))`,

  keyTable: (keys) =>
    sql`(select * from unnest(${keys}::text[] collate "C") with ordinality as t (key, position))`,

  table: (columns, rows) => sql`(select ${columnsOfRow(columns)} from jsonb_array_elements(${rows}::jsonb))`,

  hasInvisibles: sql`key ~ '[\\u034f\\u115f-\\u1160\\u17b4-\\u17b5\\u180b-\\u180f\\u200c-\\u200d\\u2061-\\u206f\\u2800\\u3164\\ufe00-\\ufe0f\\uffa0\\ufff0-\\ufff8\\U0001bca0-\\U0001bca3\\U0001d173-\\U0001d17a\\U000e0000-\\U000e0fff]'`,

  searchIds: sql`select article_id from search`,

  addToSearch: (db, id, terms) =>
    insertTerms(db, { id, ...vectorOf(terms), ordered: ` ${terms.title} | ${terms.body} | ${terms.forms} ` }),

  removeFromSearch: (db, ids) => deleteTerms(db, { ids }),

  async clearSearch(db) {
    await all(db, sql`delete from search`);
  },

  holding: (condition) => sql`select article_id as id from search where ${matching(condition)}`,

  findsInOrder: false,

  holdingKey: sql`select 1 from search where terms @@ quote_literal(given.key)::tsquery`,

  bytes: (text) => sql`convert_to(${text}, 'UTF8')`,

  weightAt: (key) => sql`get_byte(weights, greatest(position(${Buffer.from(key)}::bytea in weights) - 2, 0))`,

  matches: (db, articleId, condition) =>
    exists(db, sql`select 1 from search where article_id = ${articleId} and ${matching(condition)}`),

  // PostgreSQL checks its own storage with pg_amcheck, which needs a superuser.
  damage: () => Promise.resolve([]),
};
