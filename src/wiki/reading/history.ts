import type { Comparison } from '../../diff/compare.js';
import { runJobFor } from '../../jobs/run.js';
import type { Article } from '../../store/articles.js';
import type { Span } from '../../store/db.js';
import { changesAfter, changesBy, historyOf, numberBefore } from '../../store/revisions.js';
import type { Roots } from '../../urls.js';
import { type Actor, readAs } from '../permissions.js';
import * as view from '../revision-view.js';
import type { Wiki } from '../wiki.js';
import { renderSource } from './articles.js';
import { listAs, type Placed } from './lists.js';

/** What a page can show without holding up other visitors. */
const PAGE_LIMITS = { maxRows: 3_000, maxCharacters: 500_000 };

/** Changes, the newest first: an article's or an author's. */
export async function listChanges(
  wiki: Wiki,
  actor: Actor,
  of: { article: Article } | { authors: string[] },
  span: Span,
): Promise<Placed<view.ListedChangeView>[]> {
  const changes = await listAs(wiki, actor, span, (db) =>
    'article' in of ? historyOf(db, of.article.id, span) : changesBy(db, of.authors, span),
  );
  return changes.map((change) => ({
    ...view.listedChangeView(change, view.viewerOf(wiki, actor)),
    position: change.position,
  }));
}

/** A moderator gets a hidden revision too, to decide whether to show it again. */
export async function readRevision(
  wiki: Wiki,
  actor: Actor,
  article: Article,
  number: number,
): Promise<view.RevisionView> {
  return view.readableRevision((await readAs(wiki, actor)).read, article, number, view.viewerOf(wiki, actor));
}

export async function renderRevision(
  wiki: Wiki,
  actor: Actor,
  { article, number, roots }: { article: Article; number: number; roots: Roots },
): Promise<{ revision: view.ChangeView; previous?: number; html: string }> {
  const store = await readAs(wiki, actor);
  const { source, ...revision } = await readRevision(wiki, actor, article, number);
  const previous = await numberBefore(store.read, article.id, number);
  return { revision, previous, html: (await renderSource(store, actor, source, roots)).html };
}

export function compare(actor: Actor, before: string, after: string): Promise<Comparison> {
  return runJobFor(actor, 'compareTexts', before, after, PAGE_LIMITS);
}

export interface ComparedRevisions {
  older: view.ChangeView;
  newer: view.ChangeView;
  /** Absent if either is hidden. */
  comparison?: Comparison;
  /** The numbers of the revisions before the older and after the newer. */
  earlier?: number;
  later?: number;
}

/** Counts a comparison against its rate limit, and tells whether no revision lies between the two. */
export async function prepareComparison(
  wiki: Wiki,
  actor: Actor,
  { article, old, diff }: { article: Article; old: number; diff: number },
): Promise<{ isOneStep: boolean; run: () => Promise<ComparedRevisions> }> {
  const { read } = await readAs(wiki, actor, 'comparisons');
  const run = async (): Promise<ComparedRevisions> => {
    const older = await view.existingRevision(read, article, old);
    const newer = await view.existingRevision(read, article, diff);
    const shown = view.showsText(older, 'public') && view.showsText(newer, 'public');
    return {
      older: view.changeView(older, view.viewerOf(wiki, actor)),
      newer: view.changeView(newer, view.viewerOf(wiki, actor)),
      comparison: shown ? await compare(actor, older.source, newer.source) : undefined,
      earlier: await numberBefore(read, article.id, old),
      later: (await changesAfter(read, article.id, diff, 1))[0]?.number,
    };
  };
  return { isOneStep: (await numberBefore(read, article.id, diff)) === old, run };
}
