// The page about one file, and the forms that delete and purge it.
import { fileNameOf, isPicture } from '../../file-content.js';
import { markupOf } from '../../file-markup.js';
import type { Refusal } from '../../refusal.js';
import { encodePath } from '../../text.js';
import { assertMayChangeFile, listUsers, readVersion } from '../../wiki/files/info.js';
import { deleteFile, listSharers, purgeFile } from '../../wiki/files/remove.js';
import { getArticle, lookUpArticle } from '../../wiki/reading/articles.js';
import { listChanges } from '../../wiki/reading/history.js';
import { type Article, parseFileName } from '../../wiki/titles.js';
import { isWatching } from '../../wiki/watching/watches.js';
import { captchaForEditor } from '../auth/captcha.js';
import type { RequestContext } from '../context.js';
import { asRefusal } from '../http/errors.js';
import { redirect, type Response } from '../http/response.js';
import type { Handler } from '../router.js';
import { Paging } from '../views/paging.js';
import type { Parts } from '../views/view-data.js';

/** It is not cached, because its buttons depend on whether the visitor's address is banned. */
export const show: Handler = async (context) => {
  const { wiki, actor, fields } = context;
  const typed = parseFileName(fields.required('name'));
  const article = await lookUpArticle(wiki, actor, typed.key);
  const { title } = article ?? typed;
  const [name, date] = [fileNameOf(title), fields.optionalNumber('date')];
  const paging = new Paging(context, 'file-info', { name, date });
  const { rows: users, ...paged } = await paging.list((span) => listUsers(wiki, actor, typed, span));
  const barred = await assertMayChangeFile(wiki, actor, article).then(
    () => undefined,
    (error: unknown) => asRefusal(context.services, error).message,
  );
  const watching = await isWatching(wiki, actor, typed.key);
  const common = { heading: name, name, title, users, barred, watching, ...paged };
  if (!article) return context.page('absent-file', common, 404);

  const version = await readVersion(wiki, actor, article, date);
  const path = encodePath(title);
  return context.page('file-info', {
    ...common,
    ...(await paging.list((span) => listChanges(wiki, actor, { article }, span))),
    article,
    version,
    markup: markupOf({ name, path, isPicture: !!version.content && isPicture(version.content) }, ''),
  });
};

/** The file that a form is about, with what its removal would affect. */
async function removal(context: RequestContext): Promise<Parts['file-removal'] & { article: Article }> {
  const { wiki, actor, fields } = context;
  const article = await getArticle(wiki, actor, parseFileName(fields.required('name')).title);
  const name = fileNameOf(article.title);
  const paging = new Paging(context, 'file-info', { name });
  const { rows: users, pager } = await paging.list((span) => listUsers(wiki, actor, article, span));
  const { content } = await readVersion(wiki, actor, article);
  return { article, name, content, users, moreUsers: pager.next };
}

export async function deleteForm(context: RequestContext, refusal?: Refusal): Promise<Response> {
  const { wiki, actor, fields, urls } = context;
  const about = await removal(context);
  if (!refusal) await assertMayChangeFile(wiki, actor, about.article);
  if (!refusal && !about.content) return redirect(urls.article(about.article.title), 302);
  return context.page('delete-file', {
    heading: `Delete ${about.name}`,
    here: urls.site('delete-file', { name: about.name }),
    ...about,
    summary: fields.raw('summary'),
    captcha: await captchaForEditor(context),
    message: refusal?.message,
  });
}

export const submitDeletion: Handler = async ({ wiki, actor, fields, urls }) => {
  const title = await deleteFile(wiki, actor, {
    name: fields.required('name'),
    summary: fields.optional('summary') ?? '',
    base: fields.optionalNumber('base'),
  });
  return redirect(urls.article(title));
};

export const purgeForm: Handler = async (context) => {
  const about = await removal(context);
  const sharers = await listSharers(context.wiki, context.actor, about.article);
  return context.page('purge-file', { heading: `Purge ${about.name}`, ...about, sharers });
};

export const purge: Handler = async ({ wiki, actor, fields, urls }) => {
  await purgeFile(wiki, actor, {
    name: fields.required('name'),
    reason: fields.optional('reason'),
    withhold: fields.has('withhold'),
  });
  return redirect(urls.site('moderation-log'));
};
