import { createHash } from 'node:crypto';
import { type RawBuilder, sql } from 'kysely';
import { type Article, ARTICLE } from './articles.js';
import { all, type Db, first, type Span, within } from './db.js';
import type { Flag } from './tables.js';

export interface NewRevision {
  number: number;
  time: number;
  author: string;
  /** Of a signed-in author. */
  address: string | null;
  summary: string;
  source: string;
  hidden: Flag;
  starter: Flag;
  renamedFrom: string | null;
  renamedTo: string | null;
}

/** A revision without its source. */
export interface Change extends Omit<NewRevision, 'source'> {
  id: number;
  size: number;
  /** Its size less that of the revision before. */
  growth: number;
  digest: string;
}

export interface Revision extends Change {
  source: string;
}

/** A change in a list, with what its links need. */
export interface ListedChange extends Change {
  title: string;
  feedId: string;
  latest: number;
  /** The number of the revision before. */
  previous: number | null;
  previousId: number | null;
  previousHidden: Flag | null;
  previousDigest: string | null;
}

const CHANGE = sql`r.id, r.number, r.time, r.author, r.address, r.summary, r.size, r.growth, r.digest, r.hidden,
  r.starter, r.renamed_from as "renamedFrom", r.renamed_to as "renamedTo"`;
const ROWS_PER_INSERT = 50;

export function digestOf(source: string): string {
  return createHash('sha256').update(source).digest('base64url').slice(0, 22);
}

/** Adds revisions, oldest first, after the article's latest. */
export async function appendRevisions(db: Db, article: Article, revisions: NewRevision[]): Promise<void> {
  let size = article.latest === 0 ? 0 : ((await findChange(db, article.id, article.latest))?.size ?? 0);
  const rows = revisions.map(({ renamedFrom, renamedTo, ...revision }) => {
    const growth = Buffer.byteLength(revision.source) - size;
    size += growth;
    const digest = digestOf(revision.source);
    return {
      ...revision,
      article_id: article.id,
      size,
      growth,
      digest,
      renamed_from: renamedFrom,
      renamed_to: renamedTo,
    };
  });
  for (let i = 0; i < rows.length; i += ROWS_PER_INSERT) {
    await db.kysely
      .insertInto('revisions')
      .values(rows.slice(i, i + ROWS_PER_INSERT))
      .execute();
  }
  await all(
    db,
    sql`update articles set latest = ${revisions.at(-1)?.number ?? article.latest} where id = ${article.id}`,
  );
}

/** Only for a starting article that an import replaces. */
export async function deleteRevisions(db: Db, articleId: number): Promise<void> {
  await all(db, sql`delete from revisions where article_id = ${articleId}`);
}

export async function setHidden(db: Db, articleId: number, number: number, hidden: Flag): Promise<void> {
  await all(
    db,
    sql`update revisions set hidden = ${hidden} where article_id = ${articleId} and number = ${number}`,
  );
}

export async function hiddenNumbers(db: Db, articleId: number): Promise<number[]> {
  const rows = await all<{ number: number }>(
    db,
    sql`select number from revisions where article_id = ${articleId} and hidden = 1 order by number`,
  );
  return rows.map(({ number }) => number);
}

export function findChange(db: Db, articleId: number, number: number): Promise<Change | undefined> {
  return first(
    db,
    sql`select ${CHANGE} from revisions r where article_id = ${articleId} and number = ${number}`,
  );
}

export function findRevision(db: Db, articleId: number, number: number): Promise<Revision | undefined> {
  return first(
    db,
    sql`select ${CHANGE}, r.source from revisions r where article_id = ${articleId} and number = ${number}`,
  );
}

export function changesAfter(db: Db, articleId: number, number: number, limit: number): Promise<Change[]> {
  return all(
    db,
    sql`select ${CHANGE} from revisions r where article_id = ${articleId} and number > ${number} order by number limit ${limit}`,
  );
}

export async function sourcesOf({ kysely }: Db, ids: number[]): Promise<Map<number, string>> {
  if (ids.length === 0) return new Map();
  const rows = await kysely.selectFrom('revisions').select(['id', 'source']).where('id', 'in', ids).execute();
  return new Map(rows.map(({ id, source }) => [id, source]));
}

/** The number of the nearest earlier revision; with `standing`, of one that is neither hidden nor by that author. */
export async function numberBefore(
  db: Db,
  articleId: number,
  number: number,
  standing?: { notBy?: string },
): Promise<number | undefined> {
  const visible = standing ? sql`and hidden = 0` : sql``;
  const others = standing?.notBy === undefined ? sql`` : sql`and author <> ${standing.notBy}`;
  const row = await first<{ number: number }>(
    db,
    sql`select number from revisions where article_id = ${articleId} and number < ${number} ${visible} ${others}
        order by number desc limit 1`,
  );
  return row?.number;
}

/** The number of the first later revision that has this source. */
export async function numberWithSource(
  db: Db,
  articleId: number,
  after: number,
  source: string,
): Promise<number | undefined> {
  const row = await first<{ number: number }>(
    db,
    sql`select number from revisions where article_id = ${articleId} and number > ${after} and digest = ${digestOf(source)}
        order by number limit 1`,
  );
  return row?.number;
}

/** The title that the article had at this revision, if it has been renamed since. */
export async function titleAt(db: Db, articleId: number, number: number): Promise<string | undefined> {
  const row = await first<{ title: string }>(
    db,
    sql`select renamed_from as title from revisions
        where article_id = ${articleId} and number > ${number} and renamed_from is not null order by number limit 1`,
  );
  return row?.title;
}

/** The offset is walked in the index alone, and only the rows of the page are read. */
function listChanges(
  db: Db,
  filter: RawBuilder<unknown>,
  by: 'number' | 'time',
  span: Span,
): Promise<ListedChange[]> {
  const order = by === 'number' ? sql`r.number desc` : sql`r.time desc, r.id desc`;
  return all(
    db,
    sql`select ${CHANGE}, a.title, a.feed_id as "feedId", a.latest,
          p.number as previous, p.id as "previousId", p.hidden as "previousHidden", p.digest as "previousDigest"
        from (select r.id from revisions r ${filter} order by ${order} ${within(span)}) page
        join revisions r on r.id = page.id
        join articles a on a.id = r.article_id
        left join revisions p on p.id =
          (select id from revisions where article_id = r.article_id and number < r.number order by number desc limit 1)
        order by ${order}`,
  );
}

export function historyOf(db: Db, articleId: number, span: Span): Promise<ListedChange[]> {
  return listChanges(db, sql`where article_id = ${articleId}`, 'number', span);
}

export function recentChanges(db: Db, span: Span): Promise<ListedChange[]> {
  return listChanges(db, sql``, 'time', span);
}

export function changesBy(db: Db, author: string, span: Span): Promise<ListedChange[]> {
  return listChanges(db, sql`where author = ${author}`, 'time', span);
}

export function articlesLastEditedBy(db: Db, author: string): Promise<Article[]> {
  return all(
    db,
    sql`select ${ARTICLE} from revisions r cross join articles a
        where r.author = ${author} and a.id = r.article_id and a.latest = r.number order by a.key`,
  );
}

export async function hasEdits(db: Db): Promise<boolean> {
  return (await first(db, sql`select 1 from revisions where starter = 0 limit 1`)) !== undefined;
}
