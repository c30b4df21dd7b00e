import { Refusal } from '../../refusal.js';
import { countArticles, sitemapEntries } from '../../store/lists.js';
import { type Answer, content, type Fresh } from '../answer.js';
import type { Visit } from '../visit.js';
import { xml } from '../xml.js';

/** The protocol allows 50,000. Fewer keep each request short. */
const SITEMAP_SIZE = 10_000;

/** The check is the dispatcher's: it reads the state from the database before any handler runs. */
export function health(): Fresh {
  return content('text', 'ok\n');
}

export function robots({ site: { urls } }: Visit): Fresh {
  return content(
    'text',
    `User-agent: *\nDisallow: ${urls.site('')}\n\nSitemap: ${urls.absolute(urls.local('sitemap.xml'))}\n`,
  );
}

/** The articles, or for a large wiki an index of the sitemap's pages. */
export function sitemap(visit: Visit): Answer | Promise<Answer> {
  const { bulk } = visit.site.store;
  const page = visit.fields.optionalNumber('page');
  return visit.cachedForAll(`sitemap ${page}`, async () => {
    const pages = Math.max(1, Math.ceil((await countArticles(bulk)) / SITEMAP_SIZE));
    if (page === undefined && pages > 1) return xml(visit, 'xml', 'sitemap-index', { pages });
    if (page === 0 || (page ?? 1) > pages) throw new Refusal('missing', `The sitemap has no page ${page}.`);
    const entries = await sitemapEntries(bulk, {
      offset: ((page ?? 1) - 1) * SITEMAP_SIZE,
      limit: SITEMAP_SIZE,
    });
    return xml(visit, 'xml', 'sitemap', { entries });
  });
}

export function openSearch(visit: Visit): Fresh {
  return xml(visit, 'opensearch', 'opensearch', {});
}
