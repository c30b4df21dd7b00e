// The addresses that pages had on MediaWiki and DokuWiki. They are tried only for a title that no article has.
import { FILE_PREFIX } from '../../file-content.js';
import { normalizeTitle, titleKey } from '../../markup/title.js';
import { lookUpArticle } from '../../wiki/reading/articles.js';
import { usableTitle } from '../../wiki/titles.js';
import type { RequestContext } from '../context.js';

/** The title follows the script's name, or is in its query. */
const MEDIAWIKI = /^(?:wiki|(?:(?:w|wiki|mediawiki)\/)?index\.php)(?:\/(.*))?$/s;
const DOKUWIKI = /^(?:(?:wiki|dokuwiki)\/)?doku\.php(?:\/(.*))?$/s;

/** Where the page of this old address is now, if the wiki has it. */
export async function addressToday(context: RequestContext): Promise<string | undefined> {
  const { wiki, actor, urls } = context;
  for (const title of titlesMeant(context)) {
    if (title === '') return urls.local('');
    const article = await lookUpArticle(wiki, actor, titleKey(normalizeTitle(title)));
    if (article) return urls.article(article.title);
  }
  // A category needs no article to be a topic.
  const [, category = ''] = /^category:(.*)/is.exec(titlesMeant(context)[0] ?? '') ?? [];
  const topic = usableTitle(category);
  return topic && urls.article(topic);
}

function titlesMeant({ wildcard, fields, urls }: RequestContext): string[] {
  const doku = DOKUWIKI.exec(wildcard);
  if (doku) {
    const id = (fields.raw('id') || (doku[1] ?? ''))
      .replace(/[/;]/g, ':')
      .replaceAll(' ', '_')
      .replace(/^:+/, '');
    return id.endsWith(':') ? [`${id}start`, id.slice(0, -1)] : [id, `${id}:start`];
  }
  const media = MEDIAWIKI.exec(wildcard);
  // Below a base path of /wiki, that part of the address is gone.
  if (!media && !urls.roots.basePath.endsWith('/wiki')) return [];
  const written = media ? fields.raw('title') || (media[1] ?? '') : wildcard;
  const title = written.replaceAll('_', ' ').trim();
  // "/wiki" by itself is a title that somebody may want to write about.
  if (title === '' && !/[/.]/.test(wildcard)) return [];
  const [, name] = /^[^:]+:(.+)/s.exec(title) ?? [];
  return name === undefined ? [title] : [title, FILE_PREFIX + name, FILE_PREFIX + name.replaceAll(' ', '_')];
}
