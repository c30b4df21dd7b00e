import { articleTag } from '../../cache-tags.js';
import { isFileTitle } from '../../file-content.js';
import { Refusal } from '../../refusal.js';
import { getArticle } from '../../wiki/reading/articles.js';
import { describeAuthor } from '../../wiki/reading/authors.js';
import { listChanges, prepareComparison, renderRevision } from '../../wiki/reading/history.js';
import { parseAnyTitle, usableTitle } from '../../wiki/titles.js';
import { redirect, type Response } from '../http/response.js';
import type { Handler } from '../router.js';
import { isFirst } from '../views/page-place.js';
import { Paging } from '../views/paging.js';

export const ofArticle: Handler = async (context) => {
  const { wiki, actor, fields, urls } = context;
  const article = await getArticle(wiki, actor, fields.required('article'));
  if (isFileTitle(article.key)) return redirect(urls.history(article.title), 302);
  const paging = new Paging(context, 'history', { article: article.title });
  return paging.cached(async () => {
    const list = await paging.list((span) => listChanges(wiki, actor, { article }, span));
    return context.page('history', { heading: `History of ${article.title}`, article, ...list });
  }, [articleTag(article.id)]);
};

export const revision: Handler = async (context) => {
  const { wiki, actor, fields, urls } = context;
  const article = await getArticle(wiki, actor, fields.required('article'));
  const number = fields.number('date');
  const here = urls.revision(article.title, number);
  if (isFileTitle(article.key)) return redirect(here, 302);
  return context.cached(here, async () => {
    const rendered = await renderRevision(wiki, actor, { article, number, roots: urls.roots });
    return context.page('revision', {
      heading: `${article.title}, an old revision`,
      here,
      article,
      ...rendered,
    });
  }, [articleTag(article.id)]);
};

export const comparison: Handler = async (context) => {
  const { wiki, actor, fields, urls } = context;
  const article = await getArticle(wiki, actor, fields.required('article'));
  const numbers = [fields.number('old'), fields.number('diff')];
  const [old, diff] = [Math.min(...numbers), Math.max(...numbers)];
  if (isFileTitle(article.key)) return redirect(urls.revision(article.title, diff), 302);
  const here = urls.site('compare-revisions', { article: article.title, old, diff });
  const { isOneStep, run } = await prepareComparison(wiki, actor, { article, old, diff });
  const build = async (): Promise<Response> =>
    context.page('compare', {
      heading: `Changes to ${article.title}`,
      here,
      article,
      isOneStep,
      ...(await run()),
    });
  // Pages and feeds link to single changes. All the other pairs of revisions would flush the cache.
  return isOneStep ? context.cached(here, build, [articleTag(article.id)]) : build();
};

export const toComparison: Handler = ({ fields, urls }) => {
  const article = parseAnyTitle(fields.required('article')).title;
  return redirect(
    urls.site('compare-revisions', { article, old: fields.number('old'), diff: fields.number('diff') }),
  );
};

export const byAuthor: Handler = async (context) => {
  const { wiki, actor, fields } = context;
  const { storedNames, ...author } = await describeAuthor(wiki, actor, fields.required('name'));
  const { name } = author;
  const paging = new Paging(context, 'account', { name });
  const list = await paging.list((span) => listChanges(wiki, actor, { authors: storedNames }, span));
  if (!author.bannable && list.rows.length === 0 && isFirst(paging.place))
    throw new Refusal('missing', `There is no account or editor "${name}".`);
  return context.page('account', {
    heading: author.isRange ? `The range ${name}` : `Edits by ${name}`,
    // An article with the address as its title would publish it.
    title: author.isRange || author.pseudonym ? undefined : usableTitle(name),
    ...author,
    ...list,
  });
};
