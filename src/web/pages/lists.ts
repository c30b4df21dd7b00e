import { lookUp } from '../../clhs/lookup.js';
import { isFileTitle } from '../../file-content.js';
import { MAX_TITLE_LENGTH } from '../../markup/title.js';
import { Refusal } from '../../refusal.js';
import { percentEncode } from '../../text.js';
import { queryOf } from '../../urls.js';
import { lookUpArticle } from '../../wiki/reading/articles.js';
import {
  alphabet,
  articlesFrom,
  linkList,
  type ListName,
  symbolUsers,
  titleList,
} from '../../wiki/reading/lists.js';
import { parseAnyTitle } from '../../wiki/titles.js';
import { redirect, type Response } from '../http/response.js';
import type { Handler } from '../router.js';
import { Paging } from '../views/paging.js';
import { LIBRARY_LISTS } from './libraries.js';

interface Tool {
  page: string;
  list: ListName;
  heading: string;
  about: string;
  /** What the number beside each title counts. */
  counts?: string;
}

export const TOOLS: Tool[] = [
  { page: 'all-articles', list: 'articles', heading: 'All articles', about: 'Every article, by title.' },
  {
    page: 'all-topics',
    list: 'topics',
    heading: 'All topics',
    about: 'Every topic that has members.',
    counts: 'member',
  },
  {
    page: 'uncategorized',
    list: 'uncategorized',
    heading: 'Uncategorized articles',
    about: 'Articles that are in no topic.',
  },
  {
    page: 'wanted',
    list: 'wanted',
    heading: 'Wanted articles',
    about: 'Missing articles, the most linked first.',
    counts: 'link',
  },
  {
    page: 'orphans',
    list: 'orphans',
    heading: 'Orphans',
    about: 'Articles that no other links to, or has as its topic.',
  },
  {
    page: 'deleted-articles',
    list: 'deleted',
    heading: 'Deleted articles',
    about: 'Each can be restored from its history.',
  },
];

const BACKLINK_SECTIONS = [
  { heading: 'Articles that link here', kind: 'link', inward: true },
  { heading: 'Articles in this topic', kind: 'topic', inward: true },
  { heading: 'Its topics', kind: 'topic', inward: false },
  { heading: 'Its links', kind: 'link', inward: false },
] as const;

export const tools: Handler = (context) => {
  const here = context.urls.site('tools');
  const libraries = context.wiki.dist
    ? LIBRARY_LISTS.map((list) => ({ ...list, page: `libraries${queryOf({ show: list.show })}` }))
    : [];
  return context.cached(
    here,
    () => Promise.resolve(context.page('tools', { heading: 'Tools', here, tools: [...TOOLS, ...libraries] })),
    [],
  );
};

/** `from` is a letter, or any start of a title. */
const allArticles: Handler = (context) => {
  const { wiki, actor, fields } = context;
  const from = fields.optional('from')?.slice(0, MAX_TITLE_LENGTH).toWellFormed() ?? '';
  const paging = new Paging(context, 'all-articles', { from: from || undefined });
  const build = async (): Promise<Response> => {
    const list = await paging.list((span) => articlesFrom(wiki, actor, from, span));
    return context.page('all-articles', {
      heading: 'All articles',
      from,
      ...list,
      ...(await alphabet(wiki, actor)),
    });
  };
  return /^[a-z]?$/.test(from) ? paging.cached(build) : build();
};

export function toolPage(tool: Tool): Handler {
  if (tool.list === 'articles') return allArticles;
  return (context) => {
    const paging = new Paging(context, tool.page);
    return paging.cached(async () => {
      const list = await paging.list((span) => titleList(context.wiki, context.actor, tool.list, span));
      return context.page('list', { ...tool, ...list });
    });
  };
}

export const backlinks: Handler = async (context) => {
  const { wiki, actor, fields } = context;
  const name = parseAnyTitle(fields.required('article'));
  if (isFileTitle(name.key)) return redirect(`${context.urls.article(name.title)}#uses`, 302);
  const article = await lookUpArticle(wiki, actor, name.key);
  const { key, title } = article ?? name;
  const paging = new Paging(context, 'backlinks', { article: title });
  const build = async (): Promise<Response> => {
    const sections = [];
    for (const section of BACKLINK_SECTIONS)
      sections.push({
        ...section,
        ...(await paging.list((span) => linkList(wiki, actor, { ...section, key }, span))),
      });
    const { here, pager = {} } = sections.at(-1) ?? {};
    return context.page('backlinks', {
      heading: `Backlinks of ${title}`,
      here,
      title,
      article,
      sections,
      pager,
    });
  };
  // There is no end to the titles of missing articles, so they would flush the cache.
  return article ? paging.cached(build) : build();
};

export const symbol: Handler = (context) => {
  const { page = '', symbol: name } = lookUp(context.wildcard) ?? {};
  if (name === undefined)
    throw new Refusal('missing', `"${context.wildcard}" is not a standard Common Lisp symbol.`);
  const paging = new Paging(context, `clhs/${percentEncode(name)}`);
  return paging.cached(async () => {
    const list = await paging.list((span) => symbolUsers(context.wiki, context.actor, name, span));
    return context.page('symbol', { heading: name, hyperspecPage: page, ...list });
  });
};
