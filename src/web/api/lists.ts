import { lookUpArticle } from '../../wiki/reading/articles.js';
import { linkList, type Listed, titleList } from '../../wiki/reading/lists.js';
import { parseTitle } from '../../wiki/titles.js';
import type { RequestContext } from '../context.js';
import { endpoint } from './endpoint.js';
import { listOf, PAGE_QUERY, pageOf } from './paging.js';
import { BY_TITLE, integer, object, text, TITLED, type Value } from './schemas.js';

const TITLES = listOf(TITLED, 'By title.');
const titled = ({ title }: Listed): Value<typeof TITLED> => ({ title });

async function referrers(
  { wiki, actor }: RequestContext,
  typed: string,
  kind: 'link' | 'topic',
  query: Value<typeof PAGE_QUERY>,
): Promise<Value<typeof TITLES>> {
  const name = parseTitle(typed);
  const { key } = (await lookUpArticle(wiki, actor, name.key)) ?? name;
  return pageOf(query, (span) => linkList(wiki, actor, { key, kind, inward: true }, span), titled);
}

export const articles = endpoint({
  method: 'GET',
  path: '/articles',
  access: 'read',
  operationId: 'listArticles',
  summary: 'Lists the articles',
  query: PAGE_QUERY,
  answer: TITLES,
  handler: ({ wiki, actor }, { query }) =>
    pageOf(query, (span) => titleList(wiki, actor, 'articles', span), titled),
});

export const backlinks = endpoint({
  method: 'GET',
  path: '/articles/:title/backlinks',
  access: 'read',
  operationId: 'listBacklinks',
  summary: 'Lists the articles that link to a title',
  description: 'The article need not exist. Links to its aliases count too.',
  params: BY_TITLE,
  query: PAGE_QUERY,
  answer: TITLES,
  costly: true,
  handler: (context, { params, query }) => referrers(context, params.title, 'link', query),
});

export const topics = endpoint({
  method: 'GET',
  path: '/topics',
  access: 'read',
  operationId: 'listTopics',
  summary: 'Lists the topics that have members',
  query: PAGE_QUERY,
  answer: listOf(
    object(
      {
        title: text("The topic's name, which is also its article's title."),
        members: integer('How many articles are in it.'),
      },
      { title: 'Topic' },
    ),
    'By title.',
  ),
  handler: ({ wiki, actor }, { query }) =>
    pageOf(
      query,
      (span) => titleList(wiki, actor, 'topics', span),
      ({ title, count = 0 }) => ({ title, members: count }),
    ),
});

export const members = endpoint({
  method: 'GET',
  path: '/topics/:name',
  access: 'read',
  operationId: 'listMembers',
  summary: "Lists a topic's members",
  description: 'A topic that no article is in gives an empty list.',
  params: object({ name: text("The topic's name, as one percent-encoded segment.") }),
  query: PAGE_QUERY,
  answer: TITLES,
  handler: (context, { params, query }) => referrers(context, params.name, 'topic', query),
});
