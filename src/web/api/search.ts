import { Refusal } from '../../refusal.js';
import { search as searchArticles } from '../../wiki/search/search.js';
import { badMarks } from '../views/page-place.js';
import { endpoint } from './endpoint.js';
import { cursorOf, listOf, PAGING, positionOf } from './paging.js';
import { object, text, textOrNull, TITLE } from './schemas.js';

/** Each result's whole text is read for its excerpt. */
const MAX_RESULTS = 100;

const RESULT = object(
  { title: TITLE, excerpt: text('Plain text around the match.') },
  { title: 'SearchResult' },
);

export const search = endpoint({
  method: 'GET',
  path: '/search',
  access: 'read',
  operationId: 'search',
  summary: 'Searches the articles',
  description: `An answer has at most ${MAX_RESULTS} items, and the list ends after 2,000.`,
  query: object(
    { query: text("What one would type into the wiki's search box."), ...PAGING },
    { optional: ['limit', 'after'] },
  ),
  answer: object({
    ...listOf(RESULT, 'The best first.').properties,
    corrected: textOrNull('The query that was run, if yours found nothing and was taken for mistyped.'),
  }),
  cache: 'never',
  async handler({ wiki, actor, version }, { query }) {
    const [offset] = positionOf(query.after) ?? [0];
    if (typeof offset !== 'number' || offset < 0) throw badMarks('after');
    const limit = Math.min(query.limit, MAX_RESULTS);
    const request = { typed: query.query, asTyped: false, generation: version.generation };
    const {
      results,
      total,
      corrected = null,
      fault,
    } = await searchArticles(wiki, actor, request, { offset, limit });
    if (fault) throw new Refusal('invalid', fault);
    return {
      items: results.map(({ title, excerpt }) => ({
        title,
        excerpt: excerpt.map((piece) => piece.text).join(''),
      })),
      next: offset + limit < total ? cursorOf([offset + limit]) : null,
      corrected,
    };
  },
});
