import type { Refusal } from '../../refusal.js';
import { rename } from '../../wiki/editing/rename.js';
import { listAliases } from '../../wiki/moderation/articles.js';
import { getArticle } from '../../wiki/reading/articles.js';
import { assertRenamable } from '../../wiki/titles.js';
import { captchaForEditor } from '../auth/captcha.js';
import type { RequestContext } from '../context.js';
import { redirect, type Response } from '../http/response.js';
import type { Handler } from '../router.js';

export async function form(context: RequestContext, refusal?: Refusal): Promise<Response> {
  const { wiki, actor, fields, urls } = context;
  const article = await getArticle(wiki, actor, fields.required('article'), fields.optionalNumber('id'));
  assertRenamable(article);
  return context.page('rename', {
    heading: `Rename ${article.title}`,
    here: urls.site('rename', { article: article.title }),
    article,
    aliases: await listAliases(wiki, actor, article),
    newTitle: fields.has('new-title') ? fields.raw('new-title') : article.title,
    summary: fields.raw('summary'),
    captcha: await captchaForEditor(context),
    message: refusal?.message,
  });
}

export const submit: Handler = async ({ wiki, actor, fields, urls }) => {
  const [title, to] = [fields.required('article'), fields.required('new-title')];
  const [id, summary] = [fields.optionalNumber('id'), fields.optional('summary') ?? ''];
  return redirect(urls.article((await rename(wiki, actor, { title, id, to, summary })).title));
};
