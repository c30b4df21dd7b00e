import { render } from '../../markup/render.js';
import { FRONT_PAGE } from '../../markup/title.js';
import { Refusal } from '../../refusal.js';
import { findArticle, type Name, randomTitle } from '../../store/articles.js';
import { visibleRevision } from '../../wiki/history.js';
import { nameOf } from '../../wiki/names.js';
import { factsFor, type Found, readArticle } from '../../wiki/read.js';
import { nearTitles } from '../../wiki/suggest.js';
import { type Answer, content, type Fresh, redirect } from '../answer.js';
import { renderCompiled } from '../rendering.js';
import type { Visit } from '../visit.js';

type View = '' | 'source' | 'download' | 'merged';
const VIEWS: View[] = ['source', 'download', 'merged'];

export function show(visit: Visit): Answer | Promise<Answer> {
  const name = nameOf(visit.rest || FRONT_PAGE);
  const view = (visit.request.url.includes('?') && VIEWS.find((flag) => visit.fields.has(flag))) || '';
  // The prefix keeps a title from equalling the key of another page, which is its path.
  return visit.cached(`article ${view} ${name.key}`, () => make(visit, name, view));
}

async function make(visit: Visit, name: Name, view: View): Promise<Fresh> {
  const { store, urls } = visit.site;
  const found = await readArticle(store.read, name);
  const meant = found.state === 'missing' ? await withSpacesForPluses(visit, name) : found.article;
  if (meant && meant.key !== name.key) return redirect(urls.article(meant.title) + (view && `?${view}`), 302);
  if (found.state !== 'live') return absent(visit, name, found);

  const { article, compiled, lastChange } = found;
  if (view === 'source')
    return content('text', (await visibleRevision(store.read, article, article.latest)).source);
  if (view === 'download') return download(article, compiled.outline.download);
  return visit.page('article', {
    heading: article.key === FRONT_PAGE ? visit.site.settings.description : article.title,
    here: urls.canonical(article.title),
    canonical: true,
    description: compiled.outline.description,
    article,
    lastChange,
    outline: compiled.outline,
    html: await renderCompiled(visit.site, compiled),
    merged: view === 'merged',
  });
}

function download({ title }: Name, url: string | undefined): Fresh {
  if (!url) throw new Refusal('missing', `"${title}" has no download link.`);
  return redirect(url, 302);
}

/** Not normalized again, or "C++" would lead to "C". */
function withSpacesForPluses({ site }: Visit, { key }: Name): Promise<Name | undefined> | undefined {
  return key.includes('+') ? findArticle(site.store.read, key.replaceAll('+', ' ')) : undefined;
}

async function absent(visit: Visit, name: Name, found: Exclude<Found, { state: 'live' }>): Promise<Fresh> {
  const { store, urls } = visit.site;
  const deleted = found.state === 'deleted' ? found : undefined;
  const { title } = deleted?.article ?? name;
  const facts = await factsFor(store, { linkKeys: [], listKeys: [name.key] });
  const data = {
    heading: title,
    here: urls.article(title),
    title,
    deleted,
    members: render([['list', name.key, title]], facts, urls),
    near: await nearTitles(store.read, title),
  };
  return visit.page('absent', data, 404);
}

export async function random({ site }: Visit): Promise<Fresh> {
  return redirect(site.urls.article((await randomTitle(site.store.read, Math.random())) ?? FRONT_PAGE), 302);
}

export function toFrontPage({ site }: Visit): Fresh {
  return redirect(site.urls.local(''), 302);
}

export function noSuchPage(): never {
  throw new Refusal('missing', 'The wiki has no page at this address.');
}
