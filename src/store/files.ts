// Files' bytes, and which of them each file has now. Their histories are in `articles` and `revisions`.
import { type RawBuilder, sql } from 'kysely';
import { titleTag } from '../cache-tags.js';
import { FILE_PREFIX, type FileContent, parseContentLine } from '../file-content.js';
import type { Name } from './articles.js';
import { outdate } from './cache-log.js';
import { all, type Db, exists, pluck, precompiled } from './db.js';
import type { Flag } from './tables.js';

/** The size of each piece of a content but its last. Ranges rely on it, so it cannot change. */
export const CHUNK_BYTES = 128 * 1024;

/** Whether a key of `articles` is a file's. "0" sorts right after the slash. */
export function isFileKey(key: RawBuilder<unknown>): RawBuilder<unknown> {
  return sql`(${key} >= ${sql.lit(FILE_PREFIX)} and ${key} < ${sql.lit(`${FILE_PREFIX.slice(0, -1)}0`)})`;
}

export type StoredFile = Name & { content: FileContent };

/** Of the files with these keys, those that are not deleted. */
export async function presentFiles(db: Db, keys: string[]): Promise<StoredFile[]> {
  if (keys.length === 0) return [];
  return (await filesWithKeys(db, keys)).flatMap(({ key, title, source }) => {
    const content = parseContentLine(source);
    return content ? { key, title, content } : [];
  });
}

const filesWithKeys = precompiled<Name & { source: string }, string[]>(
  (keys, dialect) =>
    sql`select f.key, f.title, f.source from ${dialect.keyTable(keys)} given cross join files f where f.key = given.key`,
);

/** Makes the derived row of a file agree with its latest revision. */
export async function indexFile(db: Db, key: string): Promise<void> {
  outdate(db, titleTag(key));
  await all(db, sql`delete from files where key = ${key}`);
  await all(
    db,
    sql`insert into files select a.key, a.title, r.source from articles a
      join revisions r on r.article_id = a.id and r.number = a.latest
      where a.key = ${key} and r.size > 0 and r.hidden = 0`,
  );
}

/** A version of the file whose digest starts so, if possible one that is not hidden. */
export async function findVersion(
  db: Db,
  articleId: number,
  digestStart: string,
): Promise<{ source: string; hidden: Flag } | undefined> {
  const query = sql<{ source: string; hidden: Flag }>`select source, hidden from revisions
    where article_id = ${articleId} and source like ${`% SHA-256 ${digestStart}%`} order by hidden limit 1`;
  return (await all(db, query))[0];
}

export function hasContent(db: Db, digest: string): Promise<boolean> {
  return exists(db, sql`select 1 from file_chunks where digest = ${digest} and position = 0`);
}

export async function insertChunk(
  db: Db,
  digest: string,
  position: number,
  bytes: Uint8Array,
): Promise<void> {
  // Copied, since passing a slice to the writer's thread would copy all that it is a slice of.
  await all(db, sql`insert into file_chunks values (${digest}, ${position}, ${Buffer.from(bytes)})`);
}

/** Stores a content, unless it is there already. */
export async function storeContent(db: Db, digest: string, bytes: Uint8Array): Promise<void> {
  if (await hasContent(db, digest)) return;
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES)
    await insertChunk(db, digest, start / CHUNK_BYTES, bytes.subarray(start, start + CHUNK_BYTES));
}

export class MissingPiece extends Error {}

/** The bytes from `start` up to `end`, a piece and a query at a time. It fails if they are purged meanwhile. */
export async function* readContent(
  db: Db,
  { digest, size }: Pick<FileContent, 'digest' | 'size'>,
  { start = 0, end = size } = {},
): AsyncGenerator<Uint8Array> {
  for (let position = Math.floor(start / CHUNK_BYTES); position * CHUNK_BYTES < end; position++) {
    const query = sql`select bytes from file_chunks where digest = ${digest} and position = ${position}`;
    const [bytes] = await pluck<Uint8Array>(db, query);
    if (!bytes) throw new MissingPiece(`Piece ${position} of the content ${digest} is missing.`);
    yield bytes.subarray(Math.max(0, start - position * CHUNK_BYTES), end - position * CHUNK_BYTES);
  }
}

/** No bytes mean that the picture itself stands for this copy. */
export async function findCopy(db: Db, digest: string, width: number): Promise<Uint8Array | undefined> {
  const query = sql`select bytes from picture_copies where digest = ${digest} and width = ${width}`;
  return (await pluck<Uint8Array>(db, query))[0];
}

/** Keeps a copy, unless its picture has been purged meanwhile. */
export async function storeCopy(db: Db, digest: string, width: number, bytes: Buffer): Promise<void> {
  if (await hasContent(db, digest))
    await all(
      db,
      sql`insert into picture_copies values (${digest}, ${width}, ${bytes}) on conflict do nothing`,
    );
}
