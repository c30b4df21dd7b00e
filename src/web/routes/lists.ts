import { lookUp } from '../../clhs/lookup.js';
import { Refusal } from '../../refusal.js';
import { findArticle } from '../../store/articles.js';
import { LISTS, referencesOf, referrersOf, usersOf } from '../../store/lists.js';
import { percentEncode } from '../../text.js';
import { nameOf } from '../../wiki/names.js';
import type { Answer, Fresh } from '../answer.js';
import { Paging } from '../paging.js';
import type { Visit } from '../visit.js';

interface Tool {
  page: string;
  list: keyof typeof LISTS;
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

export function tools(visit: Visit): Answer | Promise<Answer> {
  const here = visit.site.urls.site('tools');
  return visit.cached(here, () =>
    Promise.resolve(visit.page('tools', { heading: 'Tools', here, tools: TOOLS })),
  );
}

export function list(visit: Visit, tool: Tool): Answer | Promise<Answer> {
  const paging = new Paging(visit, tool.page);
  return paging.answer(async () => {
    const rows = await paging.rows(LISTS[tool.list]);
    return visit.page('list', { ...tool, here: paging.here, rows, pager: paging.pager });
  });
}

export async function backlinks(visit: Visit): Promise<Answer> {
  const name = nameOf(visit.fields.text('article'));
  const article = await findArticle(visit.site.store.read, name.key);
  const { key, title } = article ?? name;
  const paging = new Paging(visit, 'backlinks', { article: title });
  const make = async (): Promise<Fresh> => {
    const sections = [
      {
        heading: 'Articles that link here',
        rows: await paging.rows((db, span) => referrersOf(db, key, 'link', span)),
      },
      {
        heading: 'Articles in this topic',
        rows: await paging.rows((db, span) => referrersOf(db, key, 'topic', span)),
      },
      { heading: 'Its topics', rows: await paging.rows((db, span) => referencesOf(db, key, 'topic', span)) },
      { heading: 'Its links', rows: await paging.rows((db, span) => referencesOf(db, key, 'link', span)) },
    ];
    return visit.page('backlinks', {
      heading: `Backlinks of ${title}`,
      here: paging.here,
      title,
      article,
      sections,
      pager: paging.pager,
    });
  };
  // There is no end to the titles of missing articles, so they would flush the cache.
  return article ? paging.answer(make) : make();
}

export function symbol(visit: Visit): Answer | Promise<Answer> {
  const { page, symbol: name } = lookUp(visit.rest) ?? {};
  if (name === undefined)
    throw new Refusal('missing', `"${visit.rest}" is not a standard Common Lisp symbol.`);
  const paging = new Paging(visit, `clhs/${percentEncode(name)}`);
  return paging.answer(async () => {
    const rows = await paging.rows((db, span) => usersOf(db, name, span));
    return visit.page('symbol', {
      heading: name,
      here: paging.here,
      hyperspecPage: page,
      rows,
      pager: paging.pager,
    });
  });
}
