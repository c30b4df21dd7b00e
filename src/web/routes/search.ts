import { hyperspecNames, lookUp } from '../../clhs/lookup.js';
import { languageNames } from '../../colorize/languages.js';
import { Refusal } from '../../refusal.js';
import { MAX_QUERY_LENGTH } from '../../search/query.js';
import type { Db } from '../../store/db.js';
import { isLongerThan } from '../../text.js';
import { usableTitle } from '../../wiki/names.js';
import { search } from '../../wiki/search.js';
import { completeTitle, completeTopic, nearTitles, SUGGESTIONS } from '../../wiki/suggest.js';
import { content, type Fresh } from '../answer.js';
import type { Visit } from '../visit.js';

const RESULTS_PER_PAGE = 10;

export async function results(visit: Visit): Promise<Fresh> {
  const { fields, site } = visit;
  const query = fields.typed('query');
  const start = fields.optionalNumber('start') ?? 0;
  await site.limits.spend('searches', visit.actor);
  const found = await search(site.store, query, { offset: start, limit: RESULTS_PER_PAGE });
  const address = (offset: number): string =>
    site.urls.site('search', { query, start: offset > 0 ? offset : undefined });
  const title = found.exact ? undefined : usableTitle(query);
  return visit.page('search', {
    ...found,
    heading: query.trim() && !found.fault ? `Search for ${query}` : 'Search',
    here: found.fault ? undefined : address(start),
    query,
    start,
    creatable: title,
    near: title !== undefined && found.total === 0 ? await nearTitles(site.store.read, title) : [],
    symbol: lookUp(query.trim())?.symbol,
    pager: {
      previous: start > 0 ? address(start - RESULTS_PER_PAGE) : undefined,
      next: start + RESULTS_PER_PAGE < found.total ? address(start + RESULTS_PER_PAGE) : undefined,
    },
  });
}

function among(names: readonly string[]): (db: Db, typed: string) => string[] {
  return (_, typed) =>
    names
      .filter((name) => name.toLowerCase().startsWith(typed.toLowerCase()))
      .sort((a, b) => a.length - b.length)
      .slice(0, 2 * SUGGESTIONS);
}

const COMPLETERS = new Map<string, (db: Db, typed: string) => string[] | Promise<string[]>>([
  ['article', completeTitle],
  ['topic', completeTopic],
  ['hyperspec', among(hyperspecNames)],
  ['language', among(languageNames)],
]);

/** In the format of OpenSearch suggestions: the query, then the list. */
export async function suggestions(visit: Visit): Promise<Fresh> {
  const { fields, site } = visit;
  const complete = COMPLETERS.get(fields.optional('kind') ?? 'article');
  if (!complete)
    throw new Refusal(
      'invalid',
      `The parameter "kind" must be one of: ${[...COMPLETERS.keys()].join(', ')}.`,
    );
  await site.limits.spend('suggestions', visit.actor);
  const query = fields.typed('query');
  return content(
    'json',
    JSON.stringify([
      query,
      isLongerThan(query, MAX_QUERY_LENGTH) ? [] : await complete(site.store.read, query),
    ]),
  );
}
