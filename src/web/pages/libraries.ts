import { lookUpArticle } from '../../wiki/reading/articles.js';
import * as libraries from '../../wiki/reading/libraries.js';
import { parseTitle } from '../../wiki/titles.js';
import { redirect, type Response } from '../http/response.js';
import type { Handler } from '../router.js';
import { Paging } from '../views/paging.js';

/** The table of all projects, and the two lists for editors. */
export const LIBRARY_LISTS = [
  {
    show: undefined,
    label: 'All',
    heading: 'Libraries',
    about: 'The projects of Quicklisp, with their last releases and how many others need them.',
  },
  {
    show: 'wanted',
    label: 'Without an article',
    heading: 'Libraries without an article',
    about: 'The projects of Quicklisp that no article is about yet.',
  },
  {
    show: 'left',
    label: 'Left Quicklisp',
    heading: 'Libraries that have left Quicklisp',
    about: 'The articles whose project was in an earlier dist, and is not in the latest.',
  },
] as const;

export const table: Handler = async (context) => {
  const { wiki, actor, fields } = context;
  const dist = libraries.distOf(wiki);
  const sort = fields.choice('sort', libraries.LIBRARY_SORTS);
  const show = fields.choice('show', libraries.LIBRARY_SUBSETS);
  const typed = fields.optional('topic')?.trim();
  const name = typed ? parseTitle(typed) : undefined;
  const article = name && (await lookUpArticle(wiki, actor, name.key));
  const topic = (article ?? name)?.title;
  const { heading, about } = LIBRARY_LISTS.find((list) => list.show === show) ?? LIBRARY_LISTS[0];
  const paging = new Paging(context, 'libraries', { show, topic, sort });
  const build = async (): Promise<Response> =>
    context.page('libraries', {
      ...(await paging.list((span) => libraries.listLibraries(wiki, actor, { sort, show, topic }, span))),
      heading: topic === undefined ? heading : `${heading}: ${topic}`,
      about,
      lists: LIBRARY_LISTS,
      dist,
      sort,
      show,
      topic,
    });
  // There is no end to the titles of topics without an article, so they would flush the cache.
  return name && !article ? build() : paging.cached(build);
};

export const project: Handler = async (context) => {
  const { wiki, actor, urls, wildcard } = context;
  const found = await libraries.lookUpLibrary(wiki, actor, wildcard);
  if (found && found.name !== wildcard) return redirect(urls.library(found.name), 302);
  const here = urls.library(wildcard);
  return context.cached(here, async () => {
    const library = await libraries.readLibrary(wiki, actor, wildcard);
    const { name, articles } = library;
    const newTitle = articles.length === 0 ? await libraries.titleForLibrary(wiki, actor, name) : undefined;
    return context.page('library', { heading: name, here, library, newTitle });
  });
};
