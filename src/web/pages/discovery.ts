// Pages for programs: feed readers, search engines, browsers and monitors.
import { articleTag } from '../../cache-tags.js';
import { labelOf } from '../../file-content.js';
import { Refusal } from '../../refusal.js';
import { getArticle } from '../../wiki/reading/articles.js';
import { type FeedSubject, readFeed } from '../../wiki/reading/feeds.js';
import { assertFit } from '../../wiki/reading/health.js';
import { sitemapPage, sitemapPages } from '../../wiki/reading/lists.js';
import { isPrivate } from '../../wiki/wiki.js';
import type { RequestContext } from '../context.js';
import { content, type Response } from '../http/response.js';
import type { Handler } from '../router.js';
import { filtersOf } from './recent-changes.js';

async function feed(context: RequestContext, { article, filters = {} }: FeedSubject): Promise<Response> {
  const { wiki, actor, urls } = context;
  const self = article
    ? context.feedAddress('article', { title: article.title })
    : context.feedAddress('recent-changes', filters);
  const { id, entries } = await readFeed(wiki, actor, { article, filters });
  const narrowed = Object.entries(filters).flatMap(([name, value]) => (value ? `, ${name}: ${value}` : []));
  const subject = article ? `changes to ${labelOf(article.title)}` : `recent changes${narrowed.join('')}`;
  const page = article ? urls.article(article.title) : urls.site('recent-changes', filters);
  const updated = Math.max(0, ...entries.map((entry) => entry.updated));
  return context.xml('feed', {
    id,
    title: `${wiki.settings.name}: ${subject}`,
    self,
    page,
    entries,
    updated,
  });
}

export const recentFeed: Handler = async (context) => {
  const { filters, cacheable } = await filtersOf(context);
  const key = context.urls.site('feed/recent-changes.atom', filters);
  const build = (reader: RequestContext): Promise<Response> => feed(reader, { filters });
  return cacheable ? context.cachedForAll(key, build) : build(context);
};

export const articleFeed: Handler = async (context) => {
  const article = await getArticle(context.wiki, context.actor, context.fields.required('title'));
  const key = context.urls.site('feed/article.atom', { title: article.title });
  return context.cachedForAll(key, (reader) => feed(reader, { article }), [articleTag(article.id)]);
};

export const health: Handler = async ({ wiki }) => {
  await assertFit(wiki);
  return content('text', 'ok\n');
};

export const robots: Handler = ({ urls, wiki }) =>
  content(
    'text',
    isPrivate(wiki)
      ? `User-agent: *\nDisallow: ${urls.local('')}\n`
      : `User-agent: *\nAllow: ${urls.site('file/')}\nDisallow: ${urls.site('')}\n\nSitemap: ${urls.absolute(urls.local('sitemap.xml'))}\n`,
  );

/** The sitemap protocol's limit. One longer address makes the whole file invalid. */
const MAX_SITEMAP_URL = 2048;

/** Lists the articles or, on a large wiki, the sitemap's own pages. */
export const sitemap: Handler = (context) => {
  const page = context.fields.optionalNumber('page');
  return context.cachedForAll(`sitemap ${page}`, async (reader) => {
    const { wiki, actor, urls } = reader;
    const pages = await sitemapPages(wiki, actor);
    if (page === undefined && pages > 1) return reader.xml('sitemap-index', { pages });
    if (page === 0 || (page ?? 1) > pages) throw new Refusal('missing', `The sitemap has no page ${page}.`);
    const entries = (await sitemapPage(wiki, actor, page ?? 1))
      .map(({ title, time }) => ({ url: urls.absolute(urls.canonical(title)), time }))
      .filter(({ url }) => url.length <= MAX_SITEMAP_URL);
    return reader.xml('sitemap', { entries });
  });
};

export const openSearch: Handler = (context) => context.xml('opensearch', {});
