import { fileNameOf, isFileTitle } from '../../file-content.js';
import { Refusal } from '../../refusal.js';
import { assertMaySave } from '../../wiki/editing/drafts.js';
import { save } from '../../wiki/editing/save.js';
import { getArticle } from '../../wiki/reading/articles.js';
import { linkList } from '../../wiki/reading/lists.js';
import { captchaForEditor } from '../auth/captcha.js';
import type { RequestContext } from '../context.js';
import { redirect, type Response } from '../http/response.js';
import type { Handler } from '../router.js';

const LISTED = 20;

export async function form(context: RequestContext, refusal?: Refusal): Promise<Response> {
  const { wiki, actor, fields, urls } = context;
  const article = await getArticle(wiki, actor, fields.required('article'), fields.optionalNumber('id'));
  const { key, title, latest } = article;
  if (isFileTitle(key) || !article.live) {
    if (refusal) throw refusal;
    return redirect(
      article.live ? urls.site('delete-file', { name: fileNameOf(title) }) : urls.article(title),
      302,
    );
  }
  if (!refusal) await assertMaySave(wiki, actor, article);
  const referrers = (kind: 'link' | 'topic'): ReturnType<typeof linkList> =>
    linkList(wiki, actor, { key, kind, inward: true }, { offset: 0, limit: LISTED + 1 });
  const found = [...(await referrers('link')), ...(await referrers('topic'))];
  const links = [...new Map(found.map((row) => [row.title, row])).values()];
  const sentBase = fields.optionalNumber('base') ?? latest;
  const isOvertaken = refusal?.kind === 'conflict';
  return context.page('delete', {
    heading: `Delete ${title}`,
    here: urls.site('delete', { article: title }),
    article,
    // The base moves on only with the warning of a newer edit, and not with a wrong answer to the captcha.
    base: isOvertaken ? latest : sentBase,
    isOvertaken,
    links: links.slice(0, LISTED),
    hasMoreLinks: links.length > LISTED,
    summary: fields.raw('summary'),
    captcha: await captchaForEditor(context),
    message: refusal?.message,
  });
}

export const submit: Handler = async ({ wiki, actor, fields, urls }) => {
  const { id, title } = await getArticle(
    wiki,
    actor,
    fields.required('article'),
    fields.optionalNumber('id'),
  );
  const [summary, base] = [fields.optional('summary') ?? '', fields.number('base')];
  const saved = await save(wiki, actor, { title, id, content: '', summary, base });
  if (saved.outcome === 'conflict')
    throw new Refusal('conflict', 'Not deleted: the article has been changed since you opened this page.');
  return redirect(urls.article(saved.title));
};
