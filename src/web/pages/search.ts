import { lookUp } from '../../clhs/lookup.js';
import { MATCH_ID } from '../../search/mark-html.js';
import { percentEncode } from '../../text.js';
import { lookUpLibrary } from '../../wiki/reading/libraries.js';
import { nearTitles, suggest, SUGGESTION_KINDS } from '../../wiki/reading/suggest.js';
import { search } from '../../wiki/search/search.js';
import { usableTitle } from '../../wiki/titles.js';
import { content } from '../http/response.js';
import type { Handler } from '../router.js';
import type { Pages } from '../views/view-data.js';

const RESULTS_PER_PAGE = 10;
const NEAR_PAGES = 9;

export const results: Handler = async (context) => {
  const { wiki, actor, fields, urls } = context;
  const query = fields.raw('query');
  const start = fields.optionalNumber('start') ?? 0;
  const asTyped = fields.has('as-typed');
  const found = await search(
    wiki,
    actor,
    { typed: query, asTyped, generation: context.version.generation },
    { offset: start, limit: RESULTS_PER_PAGE },
  );
  const title = found.exact || found.filtered ? undefined : usableTitle(query);
  return context.page('search', {
    ...found,
    heading: query.trim() && !found.fault ? `Search for ${query}` : 'Search',
    here: found.fault
      ? undefined
      : urls.site('search', { query, start: start || undefined, 'as-typed': asTyped ? 1 : undefined }),
    query,
    start,
    markParameter: `?mark=${percentEncode(found.sought ?? '')}`,
    matchId: MATCH_ID,
    creatable: title,
    near: title !== undefined && found.total === 0 ? await nearTitles(wiki, actor, title) : [],
    symbol: lookUp((found.corrected ?? query).trim())?.symbol,
    project: (await lookUpLibrary(wiki, actor, query))?.name,
    pages: pageLinks(query, start, found.total),
  });
};

/** CLiki2's clients read these links with regular expressions, so their "&" is not escaped. Nothing else in them needs it. */
function pageLinks(query: string, start: number, total: number): Pages['search']['pages'] {
  const encoded = percentEncode(query);
  const link = (offset: number): string => `?query=${encoded}&start=${offset}`;
  const [current, count] = [Math.floor(start / RESULTS_PER_PAGE), Math.ceil(total / RESULTS_PER_PAGE)];
  if (count <= 1 && start === 0) return [];
  const near: number[] = [];
  for (let page = Math.max(0, current - NEAR_PAGES); page < count && page <= current + NEAR_PAGES; page++)
    near.push(page);
  return [
    ...(start > 0 ? [{ label: '← Previous', query: link(Math.max(0, start - RESULTS_PER_PAGE)) }] : []),
    ...near.map((page) => ({
      label: String(page + 1),
      query: page === current ? undefined : link(page * RESULTS_PER_PAGE),
    })),
    ...(start + RESULTS_PER_PAGE < total ? [{ label: 'Next →', query: link(start + RESULTS_PER_PAGE) }] : []),
  ];
}

/** Answers in the format of OpenSearch suggestions: the query, then the list. */
export const suggestions: Handler = async ({ wiki, actor, fields }) => {
  const [kind = 'article', query] = [fields.choice('kind', SUGGESTION_KINDS), fields.raw('query')];
  return content('json', JSON.stringify([query, await suggest(wiki, actor, kind, query)]));
};
