import { ANY_CHANGE, watchesTag } from '../../cache-tags.js';
import type { Refusal } from '../../refusal.js';
import { readWatchlistFeed } from '../../wiki/reading/feeds.js';
import * as mail from '../../wiki/watching/mail-choice.js';
import * as watches from '../../wiki/watching/watches.js';
import type { RequestContext } from '../context.js';
import { redirect, type Response } from '../http/response.js';
import type { Handler } from '../router.js';
import { Paging } from '../views/paging.js';

/** The list of watches sends `from`, to be shown again in place of the article. */
function returnTo({ fields, urls }: RequestContext, title: string): Response {
  return redirect(fields.raw('from') === 'watches' ? urls.site('watches') : urls.article(title));
}

export const watch: Handler = async (context) =>
  returnTo(context, await watches.watch(context.wiki, context.actor, context.fields.required('article')));

export const unwatch: Handler = async (context) =>
  returnTo(context, await watches.unwatch(context.wiki, context.actor, context.fields.required('article')));

export async function list(context: RequestContext, refusal?: Refusal): Promise<Response> {
  const { wiki, actor, fields } = context;
  return context.page('watches', {
    heading: 'What you watch',
    confidential: true,
    ...(await new Paging(context, 'watches').list((span) => watches.listWatches(wiki, actor, span))),
    typed: fields.raw('article'),
    message: refusal?.message,
  });
}

function feedAddress({ urls, account }: RequestContext): string {
  return urls.site('feed/watchlist.atom', { token: account?.feedToken });
}

export const changes: Handler = async (context) => {
  const { wiki, actor } = context;
  return context.page('watchlist', {
    heading: 'Watchlist',
    confidential: true,
    ...(await new Paging(context, 'watchlist').list((span) => watches.listWatchedChanges(wiki, actor, span))),
    feed: feedAddress(context),
    mail: await mail.mailStatus(wiki, actor),
  });
};

/** `until` is the time of the newest change that the page showed, so that a later one stays unseen. */
export const markSeen: Handler = async ({ wiki, actor, fields, urls }) => {
  await watches.markSeen(wiki, actor, fields.optionalNumber('until') ?? Date.now());
  return redirect(urls.site('watchlist'));
};

export const feed: Handler = (context) => {
  const { wiki, actor, urls, account } = context;
  const build = async (): Promise<Response> => {
    const { id, entries } = await readWatchlistFeed(wiki, actor);
    return context.xml('feed', {
      id,
      title: `${wiki.settings.name}: watchlist of ${account?.name}`,
      self: feedAddress(context),
      page: urls.site('watchlist'),
      entries,
      updated: Math.max(0, ...entries.map(({ updated }) => updated)),
    });
  };
  return context.cached(urls.site('feed/watchlist.atom'), build, [ANY_CHANGE, watchesTag(account?.id ?? 0)]);
};

export const chooseMail: Handler = async ({ wiki, actor, fields, urls }) => {
  fields.required('mail');
  await mail.chooseMail(wiki, actor, fields.choice('mail', mail.MAIL_CHOICES) ?? 'none');
  return redirect(urls.site('preferences', { changed: 'mail' }));
};

/** Whoever has the link sees this page, so it names no account and nothing that is watched. */
export async function unsubscribeForm(context: RequestContext): Promise<Response> {
  const token = context.fields.required('token');
  const isDone = await mail.isUnsubscribed(context.wiki, token);
  return context.page('unsubscribe', {
    heading: isDone ? 'Mail about changes is stopped' : 'Stop mail about changes',
    confidential: true,
    token,
    isDone,
  });
}

/** RFC 8058 forbids a redirect here. */
export const unsubscribe: Handler = async (context) => {
  await mail.unsubscribe(context.wiki, context.fields.required('token'));
  return unsubscribeForm(context);
};
