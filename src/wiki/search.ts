import { setImmediate as breathe } from 'node:timers/promises';
import { normalizeTitle, titleKey } from '../markup/title.js';
import { excerptOf, type Piece } from '../search/excerpt.js';
import { type Condition, MAX_QUERY_LENGTH, namePhrases, parseQuery, type Query } from '../search/query.js';
import { findArticle } from '../store/articles.js';
import type { Db, Matches, Span } from '../store/db.js';
import { textsOf } from '../store/reading.js';
import type { Store } from '../store/store.js';
import { isLongerThan } from '../text.js';

/** Ranking costs time for each match. Past this many, titles and whole names still come first. */
const MAX_RANKED = 2_000;
/** Of the texts that excerpts are taken from. */
const CHARACTERS_AT_ONCE = 50_000;

export interface Results {
  results: { title: string; excerpt: Piece[] }[];
  total: number;
  /** There are more than `total`. */
  capped: boolean;
  /** The query is an article's title. */
  exact?: boolean;
  /** Why nothing was searched for. */
  fault?: string;
}

export async function search(store: Store, typed: string, { offset, limit }: Span): Promise<Results> {
  if (isLongerThan(typed, MAX_QUERY_LENGTH)) {
    return {
      results: [],
      total: 0,
      capped: false,
      fault: `A query can have at most ${MAX_QUERY_LENGTH} characters.`,
    };
  }
  const query = parseQuery(typed);
  const exact = await findArticle(
    store.read,
    titleKey(normalizeTitle(typed.replace(/^\s*"(.*)"\s*$/, '$1'))),
  );
  const matches = await ranked(store.search, query, offset + limit);
  const capped = matches.total >= MAX_RANKED;
  const all = [...new Set([...(exact?.live ? [exact.id] : []), ...matches.ids])];
  const ids = all.slice(offset, Math.min(offset + limit, MAX_RANKED));

  // An old title, or one that is all signs, finds an article that the words alone may not.
  const extra =
    exact?.live && !matches.ids.includes(exact.id) && !(await holds(store.search, exact.id, query));

  const texts = await textsOf(store.read, ids);
  const results: Results['results'] = [];
  let characters = 0;
  for (const { title, text } of texts.sort((a, b) => ids.indexOf(a.id) - ids.indexOf(b.id))) {
    characters += text.length;
    if (characters > CHARACTERS_AT_ONCE) {
      await breathe();
      characters = text.length;
    }
    results.push({ title, excerpt: excerptOf(text, query) });
  }
  return {
    results,
    total: capped ? MAX_RANKED : matches.total + (extra ? 1 : 0),
    capped,
    exact: exact?.live === 1,
  };
}

async function holds(db: Db, articleId: number, { required }: Query): Promise<boolean> {
  return required.length > 0 && db.dialect.matches(db, articleId, { phrases: required, inTitle: false });
}

/** The best `limit` matches at least, in order. An id may come twice: its first place counts. */
async function ranked(db: Db, query: Query, limit: number): Promise<Matches> {
  if (query.required.length === 0) return { ids: [], total: 0 };
  const find = (condition: Condition): Promise<Matches> =>
    db.dialect.search(db, condition, { limit, ranked: MAX_RANKED });

  const anywhere = await find({ phrases: query.required, inTitle: false });
  const before: Condition[] = [];
  const capped = anywhere.total >= MAX_RANKED;
  if (query.names.length > 0 && anywhere.total > 1) {
    const phrases = [...query.required, ...namePhrases(query)];
    if (capped) before.push({ phrases, inTitle: true });
    before.push({ phrases, inTitle: false });
  }
  if (capped) before.push({ phrases: query.required, inTitle: true });

  const ids: number[] = [];
  for (const condition of before) ids.push(...(await find(condition)).ids);
  return { ids: [...ids, ...anywhere.ids], total: anywhere.total };
}
