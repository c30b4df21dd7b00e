import { FRONT_PAGE } from '../../markup/title.js';
import { Refusal } from '../../refusal.js';
import { type Parameters, queryOf } from '../../urls.js';
import { restorableRevision } from '../../wiki/editing/drafts.js';
import * as articles from '../../wiki/reading/articles.js';
import { compiledGuide } from '../../wiki/reading/guide.js';
import { hasLibraries, readBox } from '../../wiki/reading/libraries.js';
import type { Span } from '../../wiki/reading/lists.js';
import { nearTitles } from '../../wiki/reading/suggest.js';
import { markMatches } from '../../wiki/search/search.js';
import { type Name, parseTitle } from '../../wiki/titles.js';
import { isWatching } from '../../wiki/watching/watches.js';
import type { RequestContext } from '../context.js';
import type { Fields } from '../http/fields.js';
import { content, redirect, type Response } from '../http/response.js';
import type { Handler } from '../router.js';
import { FIRST_PLACE, isFirst, parametersOf, type Place, readPlace } from '../views/page-place.js';
import { lastPlace, ListPage } from '../views/paging.js';
import type { Pages } from '../views/view-data.js';
import { addressToday } from './old-addresses.js';

const FLAGS = ['source', 'download', 'merged', 'saved'];

export const show: Handler = (context) => {
  const name = parseTitle(context.wildcard || FRONT_PAGE);
  const hasQuery = context.request.url.includes('?');
  const flag = (hasQuery && FLAGS.find((each) => context.fields.has(each))) || '';
  const place = hasQuery ? placeAmongMembers(context.fields) : FIRST_PLACE;
  const marked = hasQuery ? context.fields.raw('mark') : '';
  // There is no end to these variants of a page, so they are not cached.
  if (!isFirst(place) || marked) return build(context, name, flag, place, marked);
  // The prefix keeps a title from equalling the cache key of another page, which is its path.
  return context.cached(
    `article ${flag} ${context.wildcard && name.key}`,
    () => build(context, name, flag),
    [],
  );
};

/** An article's address may carry any query, so one that names no page of members is ignored. */
function placeAmongMembers(fields: Fields): Place {
  try {
    return readPlace(fields);
  } catch (error) {
    if (error instanceof Refusal) return FIRST_PLACE;
    throw error;
  }
}

async function build(
  context: RequestContext,
  name: Name,
  flag: string,
  place = FIRST_PLACE,
  marked = '',
): Promise<Response> {
  const { wiki, actor, urls } = context;
  const stored = await articles.readArticle(wiki, actor, name.key);
  // Pluses are tried as spaces. The result is not trimmed, or "C++" would lead to "C".
  const spaced = !stored && name.key.includes('+') && name.key.replaceAll('+', ' ');
  const meant = spaced ? await articles.lookUpArticle(wiki, actor, spaced) : stored?.article;
  // The front page may be another article under that alias, which `/` shows in its place.
  if (meant && meant.key !== name.key && context.wildcard !== '')
    return redirect(urls.article(meant.title) + (flag ? `?${flag}` : queryOf(parametersOf(place))), 302);
  const moved = !stored && (await addressToday(context));
  if (moved) return redirect(moved, 302);
  if (!stored?.compiled) return absent(context, name, stored);

  const { article, compiled, lastChange } = stored;
  const { outline } = compiled;
  if (flag === 'source') return content('text', await articles.readSource(wiki, actor, article));
  if (flag === 'download') {
    if (!outline.download) throw new Refusal('missing', `"${article.title}" has no download link.`);
    return redirect(outline.download, 302);
  }
  const isFrontPage = article.key === FRONT_PAGE;
  const html = await articles.renderArticle(wiki, actor, compiled, urls.roots);
  return context.page('article', {
    heading: isFrontPage ? wiki.settings.description || 'Home' : article.title,
    title: isFrontPage ? wiki.settings.name : article.title,
    members: await membersPage(context, stored, place),
    library: await readBox(wiki, actor, article.key),
    hasLibraries: stored.memberCount > 0 && (await hasLibraries(wiki, actor, article.key)),
    here: urls.canonical(article.title),
    canonical: { description: outline.description },
    article,
    lastChange,
    outline,
    html: marked ? await markMatches(wiki, actor, html, marked) : html,
    watching: await isWatching(wiki, actor, article.key),
    merged: flag === 'merged',
    saved: flag === 'saved',
  });
}

async function membersPage(
  { wiki, actor, urls }: RequestContext,
  stored: articles.StoredArticle,
  place: Place,
): Promise<Pages['article']['members']> {
  if (!(await articles.hasUnlistedMembers(wiki, actor, stored))) return undefined;
  const { article, memberCount: count } = stored;
  const address = (other: Parameters): string =>
    `${urls.article(article.title)}${queryOf(other)}#topic:members`;
  const members = (span: Span): ReturnType<typeof articles.listMembers> =>
    articles.listMembers(wiki, actor, article, span);
  let page = await new ListPage(place, address).list(members);
  // A topic that has shrunk since the address was made shows its last page.
  if (page.rows.length === 0) page = await new ListPage(lastPlace(count), address).list(members);
  const html = await articles.renderMembers(wiki, actor, article, urls.roots, page.rows);
  return { count, html, pager: page.pager };
}

async function absent(
  context: RequestContext,
  name: Name,
  deleted?: articles.StoredArticle,
): Promise<Response> {
  const { wiki, actor, urls } = context;
  const { title } = deleted?.article ?? name;
  const members = await articles.renderMembers(wiki, actor, { key: name.key, title }, urls.roots);
  const restorable = deleted && (await restorableRevision(wiki, actor, deleted.article));
  const near = await nearTitles(wiki, actor, title);
  const watching = await isWatching(wiki, actor, name.key);
  return context.page(
    'absent',
    {
      heading: title,
      here: urls.article(title),
      title,
      deleted,
      restorable,
      members,
      near,
      watching,
      hasLibraries: members !== '' && (await hasLibraries(wiki, actor, name.key)),
    },
    404,
  );
}

/** For the card that shows when a reader points at a link. */
export const summary: Handler = async ({ wiki, actor, fields }) =>
  content(
    'json',
    JSON.stringify(await articles.readSummary(wiki, actor, parseTitle(fields.required('title')).key)),
  );

export const help: Handler = (context) => {
  const { wiki, actor, urls } = context;
  const here = urls.site('help');
  return context.cached(here, async () => {
    const guide = await compiledGuide();
    const html = await articles.renderArticle(wiki, actor, guide, urls.roots);
    return context.page('help', { heading: 'Text formatting', here, outline: guide.outline, html });
  }, []);
};

export const random: Handler = async ({ wiki, actor, urls }) =>
  redirect(urls.article((await articles.randomArticle(wiki, actor)) ?? FRONT_PAGE), 302);

export const toFrontPage: Handler = ({ urls }) => redirect(urls.local(''), 302);

export const noSuchPage: Handler = () => {
  throw new Refusal('missing', 'The wiki has no page at this address.');
};
