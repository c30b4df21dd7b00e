// What a member watches, and the changes to that.
import { watchesTag } from '../../cache-tags.js';
import type { Account } from '../../store/accounts.js';
import type { Db, Span } from '../../store/db.js';
import * as watches from '../../store/watches.js';
import { type Actor, authorize, readAs, writeAs } from '../permissions.js';
import type { Placed } from '../reading/lists.js';
import { listedChangeView, type ListedChangeView, viewerOf } from '../revision-view.js';
import { parseAnyTitle, visibleArticle } from '../titles.js';
import type { Wiki } from '../wiki.js';

export type { ListedWatch } from '../../store/watches.js';
export type WatchedChange = ListedChangeView & { unseen: boolean };

/** The title that the typed one leads to, as far as the actor may know. */
async function titleShown(db: Db, actor: Actor, typed: string): Promise<string> {
  const { key, title } = parseAnyTitle(typed);
  return (await visibleArticle(db, actor, key))?.title ?? title;
}

/** Watches an article, a topic or a file, which need not exist. Returns its title. */
export function watch(wiki: Wiki, actor: Actor, typed: string): Promise<string> {
  return writeAs(wiki, actor, 'change-account', async (db, current) => {
    const title = await titleShown(db, current, typed);
    await watches.addWatch(db, (current.account as Account).id, parseAnyTitle(title), Date.now());
    return title;
  });
}

/** Ends a watch, with the mail that is queued for it. Returns the title. */
export function unwatch(wiki: Wiki, actor: Actor, typed: string): Promise<string> {
  return writeAs(wiki, actor, 'see-account', async (db, current) => {
    await watches.deleteWatch(db, (current.account as Account).id, parseAnyTitle(typed).key);
    return titleShown(db, current, typed);
  });
}

/** Undefined for somebody who is not logged in, and so cannot watch. */
export async function isWatching(wiki: Wiki, actor: Actor, key: string): Promise<boolean | undefined> {
  if (!actor.account) return undefined;
  const { read } = await readAs(wiki, actor);
  actor.tags?.add(watchesTag(actor.account.id));
  return (await watches.findWatchId(read, actor.account.id, key)) !== undefined;
}

/** The id of the actor's account, once they may see what belongs to it. */
export async function ownAccountId(wiki: Wiki, actor: Actor): Promise<number> {
  await authorize(wiki, actor, 'see-account');
  return (actor.account as Account).id;
}

export async function listWatches(
  wiki: Wiki,
  actor: Actor,
  span: Span,
): Promise<Placed<watches.ListedWatch>[]> {
  return watches.listWatches(wiki.store.bulk, await ownAccountId(wiki, actor), span);
}

/** The newest first. A change is unseen if somebody else made it since the watch began, and since `markSeen`. */
export async function listWatchedChanges(
  wiki: Wiki,
  actor: Actor,
  span: Span,
): Promise<Placed<WatchedChange>[]> {
  const [accountId, { bulk }] = [await ownAccountId(wiki, actor), wiki.store];
  const changes = await watches.watchedChanges(bulk, accountId, span);
  const byOthers = changes.filter(({ author }) => author !== actor.account?.name).map(({ id }) => id);
  const unseen = await watches.unseenAmong(bulk, accountId, byOthers);
  const viewer = viewerOf(wiki, actor);
  return changes.map((change) => ({
    ...listedChangeView(change, viewer),
    unseen: unseen.has(change.id),
    position: change.position,
  }));
}

/** Marks the changes up to this time as seen. */
export function markSeen(wiki: Wiki, actor: Actor, time: number): Promise<void> {
  return writeAs(wiki, actor, 'see-account', (db, { account }) =>
    watches.setSeen(db, (account as Account).id, Math.min(time, Date.now())),
  );
}
