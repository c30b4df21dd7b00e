import { hash } from 'node:crypto';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import type { Comparison } from '../../diff/compare.js';
import { runJobFor } from '../../jobs/run.js';
import type { Article } from '../../store/articles.js';
import type { Db } from '../../store/db.js';
import { visibilityChanges } from '../../store/moderation-log.js';
import { recentChanges } from '../../store/recent-changes.js';
import { historyOf, type ListedChange, sourcesOf } from '../../store/revisions.js';
import { watchedChanges } from '../../store/watches.js';
import { wikiRow } from '../../store/wiki-row.js';
import { isUuid } from '../../text.js';
import { inBatches } from '../maintenance/walk.js';
import { type Actor, readAs } from '../permissions.js';
import { listedChangeView, type ListedChangeView, publicViewer, showsText } from '../revision-view.js';
import { ownAccountId } from '../watching/watches.js';
import type { Wiki } from '../wiki.js';
import { changeFilter, type Filters, isFiltered } from './recent-changes.js';

const LIMITS = { maxRows: 40, maxCharacters: 4_000 };

/** Differences by the digests of their texts. A feed is made anew after a save, with only one new entry. */
const known = new LRUCache<string, Comparison>({ max: 300 });

export interface Feed {
  id: string;
  /** `comparison` is cut short when long, and absent for a file and where it would show hidden text. */
  entries: (ListedChangeView & { id: string; updated: number; comparison?: Comparison })[];
}

export type FeedSubject = { article?: Article; filters?: Filters };

/** The latest changes to one article, or all that pass the filters. A feed shows what the public sees, whoever asks. */
export async function readFeed(
  wiki: Wiki,
  actor: Actor,
  { article, filters = {} }: FeedSubject,
): Promise<Feed> {
  const { read, bulk } = await readAs(wiki, actor);
  const changes = await (article
    ? historyOf(read, article.id, { offset: 0, limit: 20 })
    : recentChanges(isFiltered(filters) ? bulk : read, changeFilter(filters), { offset: 0, limit: 100 }));
  const entries = await entriesOf(wiki, changes);
  const id = lastingId(article?.feedId ?? (await wikiRow(read)).feed_id);
  return { id: isFiltered(filters) ? uuidOf(`${id} ${JSON.stringify(changeFilter(filters))}`) : id, entries };
}

/** The latest changes to what the actor watches. */
export async function readWatchlistFeed(wiki: Wiki, actor: Actor): Promise<Feed> {
  const { read, bulk } = wiki.store;
  const changes = await watchedChanges(bulk, await ownAccountId(wiki, actor), { offset: 0, limit: 100 });
  const id = uuidOf(`${(await wikiRow(read)).feed_id} watchlist ${actor.account?.name}`);
  return { id, entries: await entriesOf(wiki, changes) };
}

async function entriesOf(wiki: Wiki, changes: ListedChange[]): Promise<Feed['entries']> {
  const { read } = wiki.store;
  const differences = await differencesOf(read, changes);
  const acts = await visibilityChanges(read, [...new Set(changes.map(({ feedId }) => feedId))]);
  return changes.map((change) => ({
    ...listedChangeView(change, publicViewer(wiki)),
    id: entryId(change),
    updated: updatedAt(change, acts),
    comparison: differences.get(change),
  }));
}

/** Hiding moves the time of each entry that it empties, since feed readers replace their copy only then. */
function updatedAt(change: ListedChange, acts: Awaited<ReturnType<typeof visibilityChanges>>): number {
  const isRedacted =
    change.hidden || change.previousHidden || change.withheld || change.withheldTitle !== null;
  let updated = change.time;
  for (const { feedId, action, revision, time } of acts) {
    const applies =
      action === 'hide' ? isRedacted : revision === change.number || revision === change.previous;
    if (applies && feedId === change.feedId) updated = Math.max(updated, time);
  }
  return updated;
}

/** It is made from the article's feed id, which neither a rename nor a move of the wiki changes. */
function entryId({ feedId, number }: ListedChange): string {
  return uuidOf(`${feedId} ${number}`);
}

/** The UUID by which feeds and programs know an article or the wiki. Version 0.1.0 imported any text as a feed id. */
export function lastingId(feedId: string): string {
  return isUuid(feedId) ? feedId : uuidOf(feedId);
}

/** A UUID of version 8. */
function uuidOf(name: string): string {
  return hash('sha256', name).replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-8$3-a$4-$5');
}

/** What each change did to its text, cut short. A change has none if it is a file's, or if either side is hidden. */
export async function differencesOf(
  db: Db,
  changes: ListedChange[],
): Promise<Map<ListedChange, Comparison | undefined>> {
  const keyOf = ({ previousDigest, digest }: ListedChange): string => `${previousDigest}:${digest}`;
  const shown = changes.filter(
    (change) =>
      change.fileLine === null &&
      showsText(change, 'public') &&
      showsText({ hidden: change.previousHidden }, 'public'),
  );
  const found = new Map(shown.map((change) => [change, known.get(keyOf(change))]));
  const unknown = shown.filter((change) => !found.get(change));
  for (const batch of inBatches(unknown, ({ size, growth }) => size + (size - growth))) {
    const ids = batch.flatMap(({ id, previousId }) => [id, previousId ?? id]);
    const sources = await sourcesOf(db, ids);
    for (const change of batch) {
      const before = change.previousId === null ? '' : (sources.get(change.previousId) ?? '');
      const after = sources.get(change.id) ?? '';
      // Cloned, because a comparison's pieces are slices that would keep both whole sources in memory.
      const comparison = structuredClone(await runJobFor({}, 'compareTexts', before, after, LIMITS));
      known.set(keyOf(change), comparison);
      found.set(change, comparison);
      await yieldToEventLoop();
    }
  }
  return found;
}
