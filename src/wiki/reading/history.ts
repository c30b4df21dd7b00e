import { authorNamed } from '../../accounts/accounts.js';
import { rangeOf } from '../../accounts/addresses.js';
import { banOnAddress } from '../../accounts/bans.js';
import type { Comparison } from '../../diff/compare.js';
import { runJobFor } from '../../jobs/run.js';
import type { Article } from '../../store/articles.js';
import { type Ban, findBan } from '../../store/bans.js';
import type { Span } from '../../store/db.js';
import { changesAfter, changesBy, historyOf, numberBefore } from '../../store/revisions.js';
import type { Role } from '../../store/tables.js';
import type { Roots } from '../../urls.js';
import { type Actor, outranks, readAs } from '../permissions.js';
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
  of: { article: Article } | { author: string },
  span: Span,
): Promise<Placed<view.ListedChangeView>[]> {
  const changes = await listAs(wiki, actor, span, (db) =>
    'article' in of ? historyOf(db, of.article.id, span) : changesBy(db, of.author, span),
  );
  return changes.map((change) => ({
    ...view.listedChangeView(change, view.audienceOf(actor)),
    position: change.position,
  }));
}

export interface Author {
  name: string;
  role?: Role;
  /** False for an imported name, which is no account, address or range. */
  bannable: boolean;
  isRange: boolean;
  /** Whether the actor may set or lift this ban. */
  mayBan: boolean;
  ban?: Ban;
  /** For an address, the ban on a range that holds it. */
  widerBan?: Ban;
}

export async function describeAuthor(wiki: Wiki, actor: Actor, typed: string): Promise<Author> {
  const { read } = await readAs(wiki, actor);
  const { name, account } = await authorNamed(read, typed);
  const range = account ? undefined : rangeOf(name);
  const bannable = !!(account ?? range);
  const isRange = range?.low !== range?.high;
  const covering = range && !isRange ? await banOnAddress(read, name) : undefined;
  return {
    name,
    role: account?.role,
    bannable,
    isRange,
    mayBan: outranks(actor, account?.role) && name !== actor.account?.name,
    ban: await findBan(read, name),
    widerBan: covering?.name === name ? undefined : covering,
  };
}

/** A moderator gets a hidden revision too, to decide whether to show it again. */
export async function renderRevision(
  wiki: Wiki,
  actor: Actor,
  { article, number, roots }: { article: Article; number: number; roots: Roots },
): Promise<{ revision: view.ChangeView; previous?: number; html: string }> {
  const store = await readAs(wiki, actor);
  const { source, ...revision } = await view.readableRevision(
    store.read,
    article,
    number,
    view.audienceOf(actor),
  );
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
      older: view.changeView(older, view.audienceOf(actor)),
      newer: view.changeView(newer, view.audienceOf(actor)),
      comparison: shown ? await compare(actor, older.source, newer.source) : undefined,
      earlier: await numberBefore(read, article.id, old),
      later: (await changesAfter(read, article.id, diff, 1))[0]?.number,
    };
  };
  return { isOneStep: (await numberBefore(read, article.id, diff)) === old, run };
}
