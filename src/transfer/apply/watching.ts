import { nameKey } from '../../accounts/accounts.js';
import { accountsWithKey } from '../../store/accounts.js';
import { findArticle } from '../../store/articles.js';
import type { Db } from '../../store/db.js';
import {
  addWatch,
  addWatchedMember,
  addWatcher,
  findWatchId,
  watcherWithToken,
} from '../../store/watches.js';
import type { WatchingItem } from '../items.js';
import type { Run } from './articles.js';

/** Adds what the wiki lacks. An account that has a choice of mail here keeps it. */
export async function applyWatching(db: Db, item: WatchingItem, { dryRun, report }: Run): Promise<void> {
  const account = (await accountsWithKey(db, nameKey(item.account))).find(
    ({ name }) => name === item.account,
  );
  if (item.type === 'watch') {
    // In a dry run, the dump's own accounts are missing too.
    if (account ? account.closed !== null : !dryRun)
      return report.skip(
        'watches',
        `the watch on ${item.name.title}`,
        `the wiki has no account ${item.account}`,
      );
    const isNew = !account || (await findWatchId(db, account.id, item.name.key)) === undefined;
    if (account && isNew && !dryRun) await addWatch(db, account.id, item.name, item.seen ?? Date.now());
    report.tallies.watches[isNew ? 'added' : 'unchanged']++;
  } else if (dryRun || account?.closed !== null) {
    return;
  } else if (item.type === 'watcher') {
    const isTaken = item.token !== undefined && (await watcherWithToken(db, item.token));
    await addWatcher(db, account.id, item.mail, isTaken ? undefined : item.token);
  } else {
    const [watchId, member] = [
      await findWatchId(db, account.id, item.topic.key),
      await findArticle(db, item.member.key),
    ];
    if (watchId !== undefined && member) await addWatchedMember(db, watchId, member.id, item.number);
  }
}
