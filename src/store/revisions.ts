import { hash } from 'node:crypto';
import { type RawBuilder, sql } from 'kysely';
import { articleTag } from '../cache-tags.js';
import { SYSTEM_USERS } from '../system-users.js';
import { type Article, ARTICLE } from './articles.js';
import { outdate } from './cache-log.js';
import { logRemoval, logRevision } from './change-log.js';
import {
  all,
  atMost,
  type Db,
  exists,
  first,
  pluck,
  precompiledChange,
  precompiledWith,
  type Span,
} from './db.js';
import { isFileKey } from './files.js';
import { NEWEST_FIRST, type Order, pageOf, type Placed } from './paging.js';
import { MARKS, type Marks, setMarks, WITH_MARKS } from './revision-marks.js';
import type { Flag, Tables } from './tables.js';

type Written = 'number' | 'time' | 'author' | 'address' | 'summary' | 'source' | 'hidden' | 'starter';

export interface NewRevision extends Pick<Tables['revisions'], Written> {
  renamedFrom: string | null;
  renamedTo: string | null;
  marks?: Partial<Marks>;
  /** The time of the import that brought it. */
  imported?: number;
}

/** A revision without its source. */
export interface Change extends Omit<NewRevision, 'source' | 'marks' | 'imported'>, Marks {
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
  withheld: Flag;
  feedId: string;
  latest: number;
  /** The number of the revision before. */
  previous: number | null;
  previousId: number | null;
  previousHidden: Flag | null;
  previousDigest: string | null;
  /** The source, if the change is to a file. */
  fileLine: string | null;
  /** The file has had these bytes before, in a version that is not hidden. */
  restoresFile: Flag;
}

const CHANGE = sql`r.id, r.number, r.time, r.author, r.address, r.summary, r.size, r.growth, r.digest, r.hidden,
  r.starter, r.renamed_from as "renamedFrom", r.renamed_to as "renamedTo", ${MARKS}`;

export function digestOf(source: string): string {
  return hash('sha256', source, 'base64url').slice(0, 22);
}

type RevisionRow = NewRevision & { articleId: number; previous: number; size: number; digest: string };

const insertRevision = precompiledChange<RevisionRow>(
  (r) => sql`insert into revisions (article_id, number, time, author, address, summary, size, growth,
      digest, hidden, starter, renamed_from, renamed_to, source, imported)
    values (${r.articleId}, ${r.number}, ${r.time}, ${r.author}, ${r.address}, ${r.summary}, ${r.size},
      ${r.size} - coalesce((select size from revisions where ${numbered(r.articleId, r.previous)}), 0),
      ${r.digest}, ${r.hidden}, ${r.starter}, ${r.renamedFrom}, ${r.renamedTo}, ${r.source}, ${r.imported})`,
);

/** Adds revisions, oldest first, after the article's latest. */
export async function appendRevisions(db: Db, article: Article, revisions: NewRevision[]): Promise<void> {
  outdate(db, articleTag(article.id));
  let previous = article.latest;
  for (const revision of revisions) {
    const { number, source, marks, imported = 0 } = revision;
    const [size, digest] = [Buffer.byteLength(source), digestOf(source)];
    await insertRevision(db, { ...revision, articleId: article.id, previous, size, digest, imported });
    logRevision(db, 'revision', article.id, number);
    if (marks && Object.values(marks).some((mark) => mark !== undefined))
      await setMarks(db, article.id, number, marks);
    previous = number;
  }
  await setLatest(db, { id: article.id, latest: previous });
}

const setLatest = precompiledChange<{ id: number; latest: number }>(
  ({ id, latest }) => sql`update articles set latest = ${latest} where id = ${id}`,
);

/** Deletes the revisions of a starting article that an import replaces. */
export async function deleteRevisions(db: Db, article: Article): Promise<void> {
  outdate(db, articleTag(article.id));
  logRemoval(db, article);
  await all(db, sql`delete from revisions where article_id = ${article.id}`);
}

function numbered(articleId: number, number: number): RawBuilder<unknown> {
  return sql`article_id = ${articleId} and number = ${number}`;
}

export async function setHidden(db: Db, articleId: number, number: number, hidden: Flag): Promise<void> {
  outdate(db, articleTag(articleId));
  logRevision(db, 'visibility', articleId, number);
  await all(db, sql`update revisions set hidden = ${hidden} where ${numbered(articleId, number)}`);
}

/** A text that changes whenever one of the article's revisions is hidden, shown or reverted. */
export async function moderationStamp(db: Db, articleId: number): Promise<string> {
  const query = sql`select r.number, r.hidden, m.revert from revisions r ${WITH_MARKS}
    where article_id = ${articleId} and (r.hidden = 1 or m.revert is not null) order by r.number`;
  return JSON.stringify(await all(db, query));
}

export function findChange(db: Db, articleId: number, number: number): Promise<Change | undefined> {
  return first(db, sql`select ${CHANGE} from revisions r ${WITH_MARKS} where ${numbered(articleId, number)}`);
}

export async function findRevision(db: Db, articleId: number, number: number): Promise<Revision | undefined> {
  return (await revisionNumbered(db, { articleId, number }))[0];
}

const revisionNumbered = precompiledWith<Revision, { articleId: number; number: number }>(
  ({ articleId, number }) =>
    sql`select ${CHANGE}, r.source from revisions r ${WITH_MARKS} where ${numbered(articleId, number)}`,
);

/** The latest revision that is neither a deletion nor hidden. */
export function lastVisibleText(db: Db, articleId: number): Promise<Change | undefined> {
  return first(
    db,
    sql`select ${CHANGE} from revisions r ${WITH_MARKS}
      where article_id = ${articleId} and r.hidden = 0 and r.source <> '' order by number desc limit 1`,
  );
}

export function changesAfter(db: Db, articleId: number, number: number, limit: number): Promise<Change[]> {
  return all(
    db,
    sql`select ${CHANGE} from revisions r ${WITH_MARKS} where article_id = ${articleId} and number > ${number} order by number ${atMost(limit)}`,
  );
}

export async function sourcesOf({ kysely }: Db, ids: number[]): Promise<Map<number, string>> {
  if (ids.length === 0) return new Map();
  const rows = await kysely.selectFrom('revisions').select(['id', 'source']).where('id', 'in', ids).execute();
  return new Map(rows.map(({ id, source }) => [id, source]));
}

export function allChanges(db: Db, articleId: number): Promise<Change[]> {
  return changesAfter(db, articleId, 0, Number.MAX_SAFE_INTEGER);
}

export function renamesOf(db: Db, articleId: number): Promise<Change[]> {
  return all(
    db,
    sql`select ${CHANGE} from revisions r ${WITH_MARKS} where article_id = ${articleId} and renamed_from is not null order by number`,
  );
}

/** The id of the article that was the last to be renamed from this title before that time. */
export async function lastRenamedFrom(db: Db, title: string, time: number): Promise<number | undefined> {
  const query = sql`select article_id from revisions where renamed_from is not null and renamed_from = ${title}
    and time + 0 < ${time} order by time + 0 desc limit 1`;
  return (await pluck<number>(db, query))[0];
}

/** The number of the nearest earlier revision, or of the nearest that is not hidden. */
export async function numberBefore(
  db: Db,
  articleId: number,
  number: number,
  onlyVisible = false,
): Promise<number | undefined> {
  const query = sql`select number from revisions where article_id = ${articleId} and number < ${number}
    ${onlyVisible ? sql`and hidden = 0` : sql``} order by number desc limit 1`;
  return (await pluck<number>(db, query))[0];
}

/** The number of the first later revision that has this source. */
export async function numberWithSource(
  db: Db,
  articleId: number,
  after: number,
  source: string,
): Promise<number | undefined> {
  const query = sql`select number from revisions where article_id = ${articleId} and number > ${after} and digest = ${digestOf(source)}
    order by number limit 1`;
  return (await pluck<number>(db, query))[0];
}

const HIGHEST_NUMBER_FIRST: Order = [{ column: 'number', type: 'number', descending: true }];

/** Lists a page of the changes that pass the filter. They are found in an index, so only that page's rows are read. */
export function listChanges(
  db: Db,
  filter: RawBuilder<unknown>,
  by: 'number' | 'time',
  span: Span,
): Promise<Placed<ListedChange>[]> {
  const ofFile = isFileKey(sql`a.key`);
  return pageOf<ListedChange>(db, span, {
    order: by === 'number' ? HIGHEST_NUMBER_FIRST : NEWEST_FIRST,
    find: (onPage) => sql`select r.id, ${sql.ref(by)} from revisions r where ${filter} and ${onPage}`,
    columns: sql`${CHANGE}, a.title, a.withheld, a.feed_id as "feedId", a.latest,
      p.number as previous, p.id as "previousId", p.hidden as "previousHidden", p.digest as "previousDigest",
      case when ${ofFile} then r.source end as "fileLine",
      case when not ${ofFile} then 0 when exists (select 1 from revisions e where e.article_id = r.article_id
        and e.number < r.number and e.digest = r.digest and e.hidden = 0) then 1 else 0 end as "restoresFile"`,
    joins: sql`join revisions r on r.id = page.id ${WITH_MARKS}
      join articles a on a.id = r.article_id
      left join revisions p on p.id =
        (select id from revisions where article_id = r.article_id and number < r.number order by number desc limit 1)`,
  });
}

/** The changes that have these ids, by id. */
export async function changesWithIds(db: Db, ids: number[]): Promise<Map<number, Placed<ListedChange>>> {
  const span = { offset: 0, limit: ids.length };
  const changes = await listChanges(db, sql`r.id in ${db.dialect.idList(ids)}`, 'time', span);
  return new Map(changes.map((change) => [change.id, change]));
}

export function historyOf(db: Db, articleId: number, span: Span): Promise<Placed<ListedChange>[]> {
  return listChanges(db, sql`article_id = ${articleId}`, 'number', span);
}

/** The changes under one name, or under any of several spellings. */
export function changesBy(db: Db, author: string | string[], span: Span): Promise<Placed<ListedChange>[]> {
  return listChanges(db, sql`author in (${sql.join([author].flat())})`, 'time', span);
}

export function allAuthors(db: Db): Promise<string[]> {
  return pluck(db, sql`select distinct author from revisions`);
}

/** The articles that these authors have edited. `standing` is 1 if one of those edits has not been reverted. */
export function articlesEditedBy(db: Db, authors: string[]): Promise<(Article & { standing: Flag })[]> {
  return all(
    db,
    sql`select ${ARTICLE}, edited.standing from (
          select r.article_id, max(case when m.revert = 'reverted' then 0 else 1 end) as standing from revisions r ${WITH_MARKS}
          where r.author in (select key from ${db.dialect.keyTable(authors)} given) group by r.article_id
        ) edited join articles a on a.id = edited.article_id order by a.sort_key`,
  );
}

export function hasEdits(db: Db): Promise<boolean> {
  return exists(db, sql`select 1 from revisions where starter = 0 limit 1`);
}

/** The present titles of the live articles that began as starting articles. */
export function starterTitles(db: Db): Promise<string[]> {
  return pluck(
    db,
    sql`select a.title from revisions r join articles a on a.id = r.article_id
      where r.author = ${SYSTEM_USERS.starter} and r.starter = 1 and a.live + 0 = 1 order by r.time, r.id`,
  );
}
