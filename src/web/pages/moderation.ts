import { labelOf } from '../../file-content.js';
import { Refusal } from '../../refusal.js';
import * as articles from '../../wiki/moderation/articles.js';
import * as hiding from '../../wiki/moderation/hide.js';
import { readLog } from '../../wiki/moderation/log.js';
import { previewRevert, revertAuthor } from '../../wiki/moderation/revert.js';
import { describeAuthor } from '../../wiki/reading/authors.js';
import type { RequestContext } from '../context.js';
import { getArticle } from '../../wiki/reading/articles.js';
import { redirect } from '../http/response.js';
import type { Handler } from '../router.js';
import { Paging } from '../views/paging.js';
import { ban } from './users.js';

export const log: Handler = (context) => {
  const paging = new Paging(context, 'moderation-log');
  return paging.cached(async () => {
    const list = await paging.list((span) => readLog(context.wiki, context.actor, span));
    return context.page('moderation-log', { heading: 'Moderation log', ...list });
  });
};

export const protectForm: Handler = async (context) => {
  const article = await getArticle(context.wiki, context.actor, context.fields.required('article'));
  return context.page('protect', { heading: `Protection of ${article.title}`, article });
};

export function protect(on: boolean): Handler {
  return async ({ wiki, actor, fields, urls }) => {
    const title = fields.required('article');
    await articles.protect(wiki, actor, { title, on, reason: fields.optional('reason') });
    return redirect(urls.history(title));
  };
}

export const removeAlias: Handler = async ({ wiki, actor, fields, urls }) =>
  redirect(
    urls.site('rename', { article: await articles.removeAlias(wiki, actor, fields.required('alias')) }),
  );

function hideRequest({ fields }: RequestContext): hiding.HideRequest {
  return {
    title: fields.required('article'),
    number: fields.number('date'),
    formerTitle: fields.choice('withhold', ['new', 'former']) === 'former',
    reason: fields.optional('reason'),
  };
}

export const hidePreview: Handler = async (context) => {
  const preview = await hiding.previewHiding(context.wiki, context.actor, hideRequest(context));
  return context.page('hide-revision', {
    heading: `Hide a revision of ${labelOf(preview.article.title)}`,
    ...preview,
  });
};

export const hide: Handler = async (context) => {
  const { wiki, actor, urls } = context;
  const request = hideRequest(context);
  const { title: article, clean } = await hiding.hide(wiki, actor, request);
  return redirect(
    clean ? urls.history(article) : urls.site('hide-revision', { article, date: request.number }),
  );
};

export const show: Handler = async (context) =>
  redirect(context.urls.history(await hiding.show(context.wiki, context.actor, hideRequest(context))));

/** With `changed`, this is also the page that a revert leads to. */
export const revertPreview: Handler = async (context) => {
  const { wiki, actor, fields } = context;
  const [preview, changed] = [
    await previewRevert(wiki, actor, fields.required('name')),
    fields.optionalNumber('changed'),
  ];
  const heading = `${changed === undefined ? 'Revert' : 'Reverted'} the edits by ${preview.name}`;
  const { mayBan, ban: standing } = await describeAuthor(wiki, actor, preview.name);
  return context.page('revert-author', { heading, ...preview, changed, mayBan, ban: standing });
};

export const revert: Handler = async (context) => {
  const { wiki, actor, fields, urls } = context;
  // The ban comes first, so that they cannot go on while they are being reverted.
  if (fields.optional('ban')) await ban(context);
  else if (fields.optional('reason')?.trim() || fields.optional('days'))
    throw new Refusal(
      'invalid',
      'A reason and days belong to a ban, so nothing was changed. Go back, and tick "Also ban" or empty them.',
    );
  return redirect(urls.site('revert-author', await revertAuthor(wiki, actor, fields.required('name'))));
};
