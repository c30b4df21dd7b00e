import { sql } from 'kysely';
import { type Condition, partsOf, type Phrase } from '../../search/query.js';
import type { Terms } from '../../search/terms.js';
import { all, columnsOfRow, type Db, type Dialect, exists, pluck, precompiledChange } from '../db.js';

/** Terms hold no ASCII but letters and digits, so quoting them is safe. */
function quoted({ terms, prefix, orName }: Phrase): string {
  const phrase = `"${terms.join(' ')}"${prefix ? '*' : ''}`;
  return orName ? `(${phrase} OR "${orName}"*)` : phrase;
}

function matchExpression({ phrases, excluded = [], inTitle }: Condition): string {
  const required = phrases.filter(({ terms }) => !inTitle || terms.length > 1).map(quoted);
  if (inTitle) required.push(`title : (${phrases.flatMap(partsOf).map(quoted).join(' AND ')})`);
  const expression = required.join(' AND ');
  return excluded.length > 0 ? `(${expression}) NOT (${excluded.map(quoted).join(' OR ')})` : expression;
}

const insertTerms = precompiledChange<Terms & { id: number }>(
  ({ id, title, body, forms }) =>
    sql`insert into search (rowid, title, body, forms) values (${id}, ${title}, ${body}, ${forms})`,
);

const deleteTerms = precompiledChange<{ ids: number[] }>(
  ({ ids }) => sql`delete from search where rowid in (select value from json_each(${ids}))`,
);

/** Each occurrence of a term counts its length and its first character, times a number from its article's id. */
const searchChecksum: Dialect['searchChecksum'] = {
  of(articleId, { title, body, forms }) {
    let sum = 0;
    for (const term of `${title} ${body} ${forms}`.split(' '))
      if (term) sum += Buffer.byteLength(term) + ((term.codePointAt(0) ?? 0) % 128);
    return sum * ((articleId % 1009) + 1);
  },

  async stored(db) {
    await all(
      db,
      sql`create virtual table if not exists temp.occurrences using fts5vocab (main, search, instance)`,
    );
    const query = sql`select sum((octet_length(term) + unicode(term) % 128) * (doc % 1009 + 1)) from occurrences`;
    return (await pluck<number | null>(db, query))[0] ?? 0;
  },
};

export const sqliteDialect: Dialect = {
  idList: (ids) => sql`(select value from json_each(${ids}))`,

  keyTable: (keys) => sql`(select j.key as position, j.value as key from json_each(${keys}) j)`,

  table: (columns, rows) => sql`(select ${columnsOfRow(columns)} from json_each(${rows}))`,

  hasInvisibles: sql`key glob '*[' || char(847, 4447, 45, 4448, 6068, 45, 6069, 6155, 45, 6159, 8204, 45, 8205, 8289, 45, 8303, 10240, 12644, 65024, 45, 65039, 65440, 65520, 45, 65528, 113824, 45, 113827, 119155, 45, 119162, 917504, 45, 921599) || ']*'`,

  searchIds: sql`select rowid as article_id from search`,

  addToSearch: (db, id, terms) => insertTerms(db, { id, ...terms }),

  removeFromSearch: (db, ids) => deleteTerms(db, { ids }),

  async clearSearch(db) {
    await all(db, sql`insert into search (search) values ('delete-all')`);
  },

  // With "+", a further condition on the id is checked for each match, and not the other way round.
  holding: (condition) =>
    sql`select +rowid as id from search where search match ${matchExpression(condition)}`,

  findsInOrder: true,

  holdingKey: sql`select 1 from search where search match '"' || given.key || '"'`,

  bytes: (text) => sql`cast(${text} as blob)`,

  weightAt: (key) => sql`unicode(substr(weights, max(instr(weights, cast(${key} as blob)) - 1, 1), 1))`,

  matches: (db, articleId, condition) =>
    exists(
      db,
      sql`select 1 from search where search match ${matchExpression(condition)} and rowid = ${articleId}`,
    ),

  searchChecksum,

  async damage(db) {
    const faults = await pluck<string>(db, sql`pragma integrity_check`).catch((error: Error) => {
      // integrity_check throws, instead of reporting, on an unreadable page.
      if (!/malformed/.test(String(error.cause))) throw error;
    });
    if (!faults) return ["a page of the database's file cannot be read"];
    const strays = await pluck<string>(db, sql`select distinct "table" from pragma_foreign_key_check`);
    return [
      ...faults.map((fault) => fault.replaceAll('\n', ' ')).filter((fault) => fault !== 'ok'),
      ...strays.map((table) => `the table "${table}" has rows that belong to nothing`),
    ];
  },
};

/** Copies one snapshot of the database. SQLite's backup API would start over at every save. */
export async function copyDatabase(db: Db, emptyFile: string): Promise<void> {
  await all(db, sql`vacuum into ${emptyFile}`);
}
