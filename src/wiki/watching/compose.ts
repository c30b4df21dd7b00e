// Makes one watcher's mail from queued changes. All is read as it is now, so what has been hidden since stays out.
import { hash } from 'node:crypto';
import type { Mail } from '../../mailer.js';
import { findAccount } from '../../store/accounts.js';
import { changesWithIds, watchedTitles } from '../../store/mail-queue.js';
import { findWatcher } from '../../store/watches.js';
import type { Urls } from '../../urls.js';
import { differencesOf } from '../reading/feeds.js';
import { listedChangeView, publicViewer, showsArticle, showsText } from '../revision-view.js';
import { isPrivate, type Wiki, withPresentSettings } from '../wiki.js';
import { obstacleToMail } from './mail-choice.js';
import { type MailedChange, mailText } from './mail-text.js';

/** One mail lists so many changes, and shows the differences of the first. That keeps it below about 500 kB. */
const MAX_CHANGES = 500;
const MAX_DIFFERENCES = 50;

/** Undefined if there is nothing to tell, or the account must not be told. Moderators too get what the public sees. */
export async function composeMail(
  started: Wiki,
  urls: Urls,
  accountId: number,
  revisionIds: number[],
): Promise<Mail | undefined> {
  const wiki = await withPresentSettings(started);
  const { read, bulk } = wiki.store;
  const [account, watcher] = [await findAccount(read, accountId), await findWatcher(read, accountId)];
  if (!account || !watcher || watcher.mail === 'none' || obstacleToMail(account)) return undefined;
  if (account.closed !== null || (account.banned && isPrivate(wiki))) return undefined;

  const shown = (await changesWithIds(bulk, revisionIds)).filter(
    (change) => showsText(change, 'public') && showsArticle(change, 'public'),
  );
  const ids = shown.map(({ id }) => id);
  const watched = await watchedTitles(bulk, accountId, ids);
  if (watched.length === 0) return undefined;
  const differences = await differencesOf(bulk, shown.slice(0, MAX_DIFFERENCES));
  const changes = shown.slice(0, MAX_CHANGES).map(
    (change) =>
      ({
        ...listedChangeView(change, publicViewer(wiki)),
        comparison: differences.get(change),
      }) as MailedChange,
  );
  const unsubscribe = urls.absolute(urls.site('unsubscribe', { token: watcher.token }));
  const news = {
    wikiName: wiki.settings.name,
    isDigest: watcher.mail === 'daily',
    changes,
    more: shown.length - changes.length,
    watched,
    unsubscribe,
  };
  const name = hash(
    'sha256',
    JSON.stringify([watcher.token, shown.map(({ feedId, number }) => [feedId, number])]),
  );
  return {
    to: account.email,
    ...mailText(news, urls),
    messageId: `<${name.slice(0, 32)}@${new URL(urls.roots.origin).hostname}>`,
    unsubscribe,
  };
}
