// The index by which `accounts/look-alikes.ts` finds names. It is brought up to date when it is needed, not by saves.
import { sql } from 'kysely';
import { all, type Db, pluck } from './db.js';
import { allAuthors } from './revisions.js';
import type { Tables } from './tables.js';

export type NameKind = Tables['skeletons']['kind'];

/** Beyond this many revisions, the index of all authors is quicker to read than the rows. */
const MANY_REVISIONS = 20_000;

/** The names that may lack their skeletons, and the id of the last account or revision that they cover. */
export async function unindexedNames(db: Db, kind: NameKind): Promise<{ names: string[]; last: number }> {
  const [done = 0] = await pluck<number>(db, sql`select ${sql.ref(`skeletons_${kind}`)} from wiki`);
  // A starting article's revisions can be deleted, and their ids used again.
  const rows = kind === 'account' ? sql`accounts where` : sql`revisions where starter = 0 and`;
  const [last] = await pluck<number>(db, sql`select id from ${rows} id > ${done} order by id desc limit 1`);
  if (last === undefined) return { names: [], last: done };
  if (kind === 'author' && last - done > MANY_REVISIONS) return { names: await allAuthors(db), last };
  const column = sql.ref(kind === 'account' ? 'name' : 'author');
  return {
    names: [...new Set(await pluck<string>(db, sql`select ${column} from ${rows} id > ${done}`))],
    last,
  };
}

export async function insertSkeletons(db: Db, kind: NameKind, digests: string[]): Promise<void> {
  await all(
    db,
    sql`insert into skeletons (digest, kind) select key, ${kind} from ${db.dialect.keyTable(digests)} given
      where true on conflict do nothing`,
  );
}

export async function markIndexed(db: Db, kind: NameKind, last: number): Promise<void> {
  const column = sql.ref(`skeletons_${kind}`);
  await all(db, sql`update wiki set ${column} = ${last} where ${column} < ${last}`);
}

export function kindsWithSkeleton(db: Db, digests: string[]): Promise<NameKind[]> {
  return pluck(
    db,
    sql`select kind from skeletons where digest in (select key from ${db.dialect.keyTable(digests)} given)`,
  );
}
