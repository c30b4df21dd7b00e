import type { Comparison } from '../diff/compare.js';
import { runJob } from '../jobs/run.js';
import { Refusal } from '../refusal.js';
import type { Article } from '../store/articles.js';
import type { Db } from '../store/db.js';
import { changesAfter, findRevision, numberBefore, type Revision } from '../store/revisions.js';

/** What a page can show without holding up other visitors. */
const PAGE_LIMITS = { maxRows: 3_000, maxCharacters: 500_000 };

export function noSuchRevision(article: Article, number: number): Refusal {
  return new Refusal('missing', `"${article.title}" has no revision ${number}.`);
}

export async function visibleRevision(
  db: Db,
  article: Article,
  number: number,
  evenHidden = false,
): Promise<Revision> {
  const revision = await findRevision(db, article.id, number);
  if (!revision) throw noSuchRevision(article, number);
  if (revision.hidden && !evenHidden) {
    throw new Refusal('forbidden', `A moderator has hidden revision ${number} of "${article.title}".`);
  }
  return revision;
}

export function compare(before: string, after: string): Promise<Comparison> {
  return runJob('compareTexts', before, after, PAGE_LIMITS);
}

export interface ComparedRevisions {
  older: Revision;
  newer: Revision;
  /** Absent if either is hidden. */
  comparison?: Comparison;
  /** The numbers of the revisions before the older and after the newer. */
  earlier?: number;
  later?: number;
  /** No revision lies between the two. */
  isOneStep: boolean;
}

export async function compareRevisions(
  db: Db,
  article: Article,
  one: number,
  other: number,
): Promise<ComparedRevisions> {
  const older = await visibleRevision(db, article, Math.min(one, other), true);
  const newer = await visibleRevision(db, article, Math.max(one, other), true);
  return {
    older,
    newer,
    comparison: older.hidden || newer.hidden ? undefined : await compare(older.source, newer.source),
    earlier: await numberBefore(db, article.id, older.number),
    later: (await changesAfter(db, article.id, newer.number, 1))[0]?.number,
    isOneStep: (await numberBefore(db, article.id, newer.number)) === older.number,
  };
}
