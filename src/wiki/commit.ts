// The one path by which revisions are added: by saves, uploads, undos, renames, moderators and imports.
import { isFileTitle, parseContentLine } from '../file-content.js';
import { runJob } from '../jobs/run.js';
import { Refusal } from '../refusal.js';
import { type Article, findArticle, type Name, updateArticle } from '../store/articles.js';
import type { Db } from '../store/db.js';
import { type Derived, index, unindex } from '../store/derived.js';
import { indexFile } from '../store/files.js';
import { queueChange } from '../store/mail-queue.js';
import { reindex } from '../store/reindex.js';
import { type Marks, updateWithheld } from '../store/revision-marks.js';
import { appendRevisions, type NewRevision } from '../store/revisions.js';
import { attachWatches, detachWatches, noteMemberChange } from '../store/watches.js';
import { blockedLinkFault } from './blocked-links.js';
import { assertMayTakeTitle, authorName } from './permissions.js';
import {
  assertRenamable,
  claimTitle,
  freeTitleLike,
  marksOfTaking,
  moveTitle,
  releaseTitle,
} from './titles.js';
import type { Planner } from './transaction.js';
import { dueTimes } from './watching/schedule.js';

export const SECONDS_FROM_1900_TO_1970 = 2_208_988_800;

export function universalTime(time: number): number {
  return Math.floor(time / 1000) + SECONDS_FROM_1900_TO_1970;
}

export function timeOfNumber(number: number): number {
  return (number - SECONDS_FROM_1900_TO_1970) * 1000;
}

/** A revision's number is the Lisp universal time of its save, raised where needed to exceed the one before. */
export function nextNumber(time: number, previous: number): number {
  return Math.max(universalTime(time), previous + 1);
}

export interface Commit {
  /** Without one, an article is made. */
  article: Article | undefined;
  /** If it differs from the article's, the article is renamed. */
  name: Name;
  revisions: NewRevision[];
  /** Of the last revision. Undefined if that deletes the article, and for a file. */
  derived: Derived | undefined;
  columns?: Parameters<typeof updateArticle>[2];
  /** How watchers learn of the last revision: by their watchlists alone, or by mail too. An import tells nobody. */
  announce?: 'list' | 'mail';
  /** The article only makes room for another, so its watches stay with the title. */
  isDisplaced?: boolean;
}

/** The number of the commit's last revision. */
export function numberOf({ revisions }: Commit): number {
  return (revisions.at(-1) as NewRevision).number;
}

/** Stores revisions and all that is derived from them, in the caller's transaction. It compiles nothing. */
export async function commit(db: Db, commits: Iterable<Commit> | AsyncIterable<Commit>): Promise<void> {
  const toIndex = new Map<number, Parameters<typeof index>[1][number]>();
  const unindexed = new Set<number>();
  const toMail: { id: number; key: string; number: number }[] = [];
  for await (const each of commits) {
    const { article: existing, name, revisions, derived, columns, announce } = each;
    const article = existing ?? (await claimTitle(db, name));
    if (!existing) await attachWatches(db, article);
    await noteForTopicWatchers(db, each);
    if (announce === 'mail') toMail.push({ id: article.id, key: name.key, number: lastNumber(each) });
    const staysIndexed =
      derived && article.live && article.title === name.title && !unindexed.has(article.id);
    if (staysIndexed) await reindex(db, article, derived);
    else {
      if (article.live) await unindex(db, [article]);
      unindexed.add(article.id);
    }
    if (article.title !== name.title) await moveTitle(db, article, name);
    await appendRevisions(db, article, revisions);
    if (article.withheld || revisions.some(({ hidden }) => hidden)) await updateWithheld(db, article.id);
    if (columns) await updateArticle(db, article.id, columns);
    if (isFileTitle(name.key)) await indexFile(db, name.key);
    toIndex.delete(article.id);
    if (derived && !staysIndexed)
      toIndex.set(article.id, { article: { id: article.id, key: name.key }, derived });
  }
  await index(db, [...toIndex.values()]);
  for (const change of toMail) await queueChange(db, { ...change, ...dueTimes(Date.now()) });
}

function lastNumber({ revisions }: Commit): number {
  return revisions.at(-1)?.number ?? 0;
}

/** Must come before the article is unindexed, or the watchers of a topic would miss the change by which it leaves. */
async function noteForTopicWatchers(db: Db, planned: Commit): Promise<void> {
  const { article, announce } = planned;
  if (announce && article?.live) await noteMemberChange(db, { ...article, number: lastNumber(planned) });
}

/** Commits renames that leave no alias. All the old titles are released first, so the articles may swap. */
export async function commitMoves(db: Db, moves: Commit[]): Promise<void> {
  const released: Commit[] = [];
  for (const move of moves) {
    await noteForTopicWatchers(db, move);
    if (move.isDisplaced && move.article) await detachWatches(db, move.article);
    released.push({ ...move, article: move.article && (await releaseTitle(db, move.article)) });
  }
  await commit(db, released);
}

/** A revision that is made now, on top of the article's latest. */
export function newRevision(
  article: Article | undefined,
  fields: Pick<NewRevision, 'author' | 'source' | 'summary'> & Partial<NewRevision>,
): NewRevision {
  const time = Date.now();
  const number = nextNumber(time, article?.latest ?? 0);
  return {
    number,
    time,
    address: null,
    hidden: 0,
    starter: 0,
    renamedFrom: null,
    renamedTo: null,
    ...fields,
  };
}

/** Plans one revision by the planner's actor. */
export async function planRevision(
  { db, actor, hasMail, costly }: Planner,
  article: Article | undefined,
  { name, source, summary, marks }: { name: Name; source: string; summary: string; marks?: Partial<Marks> },
): Promise<{ commit: Commit; write: () => Promise<void>; tooDeepLine?: number }> {
  if (article && article.title !== name.title) assertRenamable(article);
  if (isFileTitle(name.key) && source !== '' && !parseContentLine(source))
    throw new Refusal('invalid', 'A file has no text to edit. Upload a new version instead.');
  const holder = name.key === article?.key ? undefined : await findArticle(db, name.key);
  assertMayTakeTitle(holder, name, actor);
  const analysis =
    source && !isFileTitle(name.key)
      ? await costly(['analyse', name.title, source], () => runJob('analyse', name.title, source))
      : undefined;
  const renames = article && article.title !== name.title;
  const revision = newRevision(article, {
    author: authorName(actor),
    address: actor.account ? actor.address : null,
    source,
    summary,
    ...(renames && { renamedFrom: article.title, renamedTo: name.title }),
    marks: { ...((renames || !article) && (await marksOfTaking(db, name, holder))), ...marks },
  });
  const planned: Commit = {
    article,
    name,
    revisions: [revision],
    derived: analysis?.derived,
    announce: hasMail ? 'mail' : 'list',
  };
  return { commit: planned, write: () => commit(db, [planned]), tooDeepLine: analysis?.tooDeepLine };
}

/** `planRevision` for a text that an editor has chosen, which may add no link to a blocked host. */
export const planEdit: typeof planRevision = async (planner, article, version) => {
  const planned = await planRevision(planner, article, version);
  const hosts = (JSON.parse(planned.commit.derived?.hosts ?? '[]') as [string, string][]).map(
    ([, host]) => host,
  );
  const fault = await blockedLinkFault(planner, article, version.source, hosts);
  if (fault) throw new Refusal('invalid', fault);
  return planned;
};

/** Plans to move a deleted article aside with its history, for `commitMoves`, so that another can have its title. */
export async function planDisplacing(
  planner: Planner,
  deleted: Article,
  marks?: Partial<Marks>,
): Promise<Commit> {
  const name = await freeTitleLike(planner.db, deleted.title, 'deleted');
  const version = { name, source: '', summary: 'Made room for another article', marks };
  return { ...(await planRevision(planner, deleted, version)).commit, isDisplaced: true };
}
