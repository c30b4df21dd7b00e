import { getArticle } from '../../wiki/reading/articles.js';
import { lastingId } from '../../wiki/reading/feeds.js';
import { listChanges, readRevision } from '../../wiki/reading/history.js';
import type { ChangeView } from '../../wiki/revision-view.js';
import { type Article, parseTitle } from '../../wiki/titles.js';
import type { RequestContext } from '../context.js';
import { endpoint } from './endpoint.js';
import { listOf, PAGE_QUERY, pageOf } from './paging.js';
import {
  AUTHOR,
  BY_TITLE,
  CONTENT,
  DATE,
  dateOf,
  flag,
  ID,
  object,
  REVISION,
  SUMMARY,
  text,
  textOrNull,
  type Value,
} from './schemas.js';

const NEVER_THERE = 'There has never been such an article.';

const LISTED = object(
  {
    id: ID,
    title: text("The article's present title."),
    revision: REVISION,
    date: DATE,
    author: AUTHOR,
    summary: SUMMARY,
    deleted: flag('Whether it deletes the article.'),
    hidden: flag('Whether a moderator has hidden its text and summary.'),
    renamedFrom: textOrNull('The title before it, if it is a rename whose titles are not withheld.'),
  },
  { title: 'ListedRevision' },
);

function toListed({ feedId, title }: Article, change: ChangeView): Value<typeof LISTED> {
  const { number, time, author, summary, size, hidden, renamedFrom } = change;
  return {
    id: lastingId(feedId),
    title,
    revision: number,
    date: dateOf(time),
    author,
    summary,
    deleted: size === 0,
    hidden: !!hidden,
    renamedFrom,
  };
}

function articleOf({ wiki, actor }: RequestContext, typed: string): Promise<Article> {
  return getArticle(wiki, actor, parseTitle(typed).title);
}

export const list = endpoint({
  method: 'GET',
  path: '/articles/:title/revisions',
  access: 'read',
  operationId: 'listRevisions',
  summary: "Lists an article's history",
  description: 'A deleted article keeps its history.',
  params: BY_TITLE,
  query: PAGE_QUERY,
  answer: listOf(LISTED, 'The newest first.'),
  statuses: { 404: NEVER_THERE },
  costly: true,
  async handler(context, { params, query }) {
    const article = await articleOf(context, params.title);
    return pageOf(
      query,
      (span) => listChanges(context.wiki, context.actor, { article }, span),
      (change) => toListed(article, change),
    );
  },
});

export const get = endpoint({
  method: 'GET',
  path: '/articles/:title/revisions/:number',
  access: 'read',
  operationId: 'getRevision',
  summary: 'Reads one revision',
  params: object({
    ...BY_TITLE.properties,
    number: { ...REVISION, minimum: 0, maximum: Number.MAX_SAFE_INTEGER },
  }),
  answer: object({ ...LISTED.properties, content: CONTENT }, { title: 'Revision' }),
  statuses: { 403: 'A moderator has hidden it.', 404: 'There is no such article or revision.' },
  cache: 'never',
  costly: true,
  async handler(context, { params }) {
    const article = await articleOf(context, params.title);
    const revision = await readRevision(context.wiki, context.actor, article, params.number);
    return { ...toListed(article, revision), content: revision.source };
  },
});
