// The lists of files. `words` are folded like keys, and a listed name holds them all, in their order.
import { type RawBuilder, sql } from 'kysely';
import { FILE_PREFIX, type FileContent, parseContentLine } from '../file-content.js';
import { all, atMost, type Db, likeLiteral, type Span } from './db.js';
import { alphabetical, bounded, pageOf, type Placed } from './paging.js';

export interface ListedFile {
  title: string;
  /** Absent if the file is missing. */
  content?: FileContent;
  /** How many articles use it. */
  uses: number;
}

function nameMatches(
  key: RawBuilder<unknown>,
  words: string[],
  place: 'start' | 'anywhere',
): RawBuilder<unknown> {
  const pattern = `${FILE_PREFIX}${place === 'start' ? '' : '%'}${words.map(likeLiteral).join('%')}%`;
  return sql`${key} like ${pattern} escape '!'`;
}

type StoredFile = { title: string; source: string; uses: number };

const STORED_FILE = sql`title, source, (select count(*) from file_uses u where u.key = page.key) as uses`;

function withContent({ title, source, uses }: StoredFile): ListedFile {
  return { title, content: parseContentLine(source), uses };
}

type List = (db: Db, words: string[], span: Span) => Promise<Placed<ListedFile>[]>;

function storedFiles(filter: RawBuilder<unknown>): List {
  return async (db, words, span) => {
    // A slash sorts just before a zero.
    const ofFiles = bounded(sql`sort_key`, span, FILE_PREFIX, `${FILE_PREFIX.slice(0, -1)}0`);
    const rows = await pageOf<StoredFile>(db, span, {
      order: alphabetical('sort_key'),
      find: (onPage) => sql`select f.key, f.title, f.source, a.sort_key from articles a cross join files f
        where a.live = 0 and ${ofFiles} and ${onPage} and f.key = a.key
          and ${nameMatches(sql`f.key`, words, 'anywhere')} and ${filter}`,
      columns: STORED_FILE,
    });
    return rows.map((row) => ({ ...withContent(row), position: row.position }));
  };
}

export const FILE_LISTS = {
  all: storedFiles(sql`true`),
  unused: storedFiles(sql`not exists (select 1 from file_uses u where u.key = f.key)`),
  missing: (db, words, span) =>
    pageOf<ListedFile>(db, span, {
      order: alphabetical('sort_key'),
      find: (onPage) => sql`select sort_key, min(title) as title, count(*) as uses from file_uses u
        where ${onPage} and ${nameMatches(sql`u.key`, words, 'anywhere')}
          and not exists (select 1 from files f where f.key = u.key) group by sort_key`,
    }),
} satisfies Record<string, List>;

/** The very name, then the names that start so, then the others: each with the last changed first. */
export async function bestFiles(db: Db, words: string[], limit: number): Promise<ListedFile[]> {
  const named = sql`select f.key, f.title, f.source, a.latest, a.id from files f cross join articles a
    where a.key = f.key and ${nameMatches(sql`f.key`, words, 'anywhere')}`;
  const order = sql`key = ${FILE_PREFIX + words.join(' ')} desc, ${nameMatches(sql`key`, words, 'start')} desc, latest desc, id desc`;
  const rows = await all<StoredFile>(
    db,
    sql`select ${STORED_FILE} from (select * from (${named}) named order by ${order} ${atMost(limit)}) page order by ${order}`,
  );
  return rows.map(withContent);
}
