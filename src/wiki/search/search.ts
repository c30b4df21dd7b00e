import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { Outline } from '../../jobs/analyse.js';
import { runJobFor } from '../../jobs/run.js';
import { normalizeTitle, titleKey } from '../../markup/title.js';
import { type Hit, hitIn } from '../../search/excerpt.js';
import { mark } from '../../search/marks.js';
import { isFiltered, MAX_QUERY_LENGTH, parseQuery, type Query } from '../../search/query.js';
import { findArticle } from '../../store/articles.js';
import type { Db, Span } from '../../store/db.js';
import { findOutline } from '../../store/reading.js';
import { hasMembers } from '../../store/search.js';
import { isLongerThan } from '../../text.js';
import { type Actor, readAs } from '../permissions.js';
import type { Wiki } from '../wiki.js';
import { correct } from './correct.js';
import { type Matches, MAX_RANKED } from './rank.js';
import { SearchReader } from './reader.js';

/** How much text is searched for excerpts before other requests get a turn. */
const CHARACTERS_AT_ONCE = 50_000;

export interface Results {
  results: (Hit & { title: string })[];
  total: number;
  /** There are more than `total`. */
  capped: boolean;
  /** The query is an article's title. */
  exact?: boolean;
  /** The query names a topic or leaves something out, and so is not meant as a title. */
  filtered?: boolean;
  /** The query that was run, if the typed one found nothing. */
  corrected?: string;
  /** The part of the query that says what to mark. */
  sought?: string;
  /** A topic of the query that has no members. */
  emptyTopic?: string;
  /** Why nothing was searched for. */
  fault?: string;
}

const NOTHING: Results = { results: [], total: 0, capped: false };

interface Request {
  typed: string;
  /** A query that finds nothing is not to be corrected. */
  asTyped: boolean;
  /** The wiki's generation, if the caller has just read it. */
  generation?: number;
}

export async function search(
  wiki: Wiki,
  actor: Actor,
  { typed, asTyped, generation }: Request,
  span: Span,
): Promise<Results> {
  const store = await readAs(wiki, actor, 'searches');
  if (isLongerThan(typed, MAX_QUERY_LENGTH))
    return { ...NOTHING, fault: `A query can have at most ${MAX_QUERY_LENGTH} characters.` };
  const query = parseQuery(typed);
  const limit = span.offset + span.limit;
  const reader = SearchReader.at(store, generation);
  const found = await resultsOf(reader, typed, query, await reader.matches(query, limit), span);
  if (found.total > 0) return found;

  for (const topic of query.topics)
    if (!(await hasMembers(store.read, titleKey(topic))))
      return { ...NOTHING, filtered: true, emptyTopic: topic };
  const correction = !asTyped && query.required.length > 0 && (await correct(reader, typed, query, limit));
  if (!correction) return found;
  const { typed: corrected, matches } = correction;
  return {
    ...(await resultsOf(reader, corrected, parseQuery(corrected), matches, span)),
    exact: false,
    corrected,
  };
}

/** One page of the matches, which the article with the query as its title leads. */
async function resultsOf(
  reader: SearchReader,
  typed: string,
  query: Query,
  matches: Matches,
  { offset, limit }: Span,
): Promise<Results> {
  const { store } = reader;
  const sought = query.sought.map(({ text }) => text).join(' ');
  let exact = await articleTitled(store.read, typed);
  if (!exact && isFiltered(query)) {
    const titled = await articleTitled(store.read, sought);
    exact = matches.ids.find((id) => id === titled);
  }
  const all = [...new Set([...(exact ? [exact] : []), ...matches.ids])];
  const ids = all.slice(offset, Math.min(offset + limit, MAX_RANKED));
  // An old title, or one that is all signs, finds an article that the words alone may not.
  const isExtra =
    exact &&
    !matches.ids.includes(exact) &&
    (new Set(matches.ids).size === matches.total || !(await holds(store.search, exact, query)));

  const results: Results['results'] = [];
  let characters = 0;
  for (const { id, title, text, layout } of await reader.texts(ids)) {
    characters += text.length;
    if (characters > CHARACTERS_AT_ONCE) {
      await yieldToEventLoop();
      characters = text.length;
    }
    const summary = id === exact && (await summaryOf(store.read, title));
    const hit = summary ? { excerpt: mark(summary, query) } : hitIn(text, layout, query);
    results.push({ title, ...hit });
  }
  const capped = matches.total >= MAX_RANKED;
  return {
    results,
    total: capped ? MAX_RANKED : matches.total + (isExtra ? 1 : 0),
    capped,
    exact: exact !== undefined,
    filtered: isFiltered(query),
    sought,
  };
}

async function articleTitled(db: Db, typed: string): Promise<number | undefined> {
  const article = await findArticle(db, titleKey(normalizeTitle(typed.replace(/^\s*"(.*)"\s*$/, '$1'))));
  return article?.live ? article.id : undefined;
}

async function holds(db: Db, articleId: number, { required, excluded }: Query): Promise<boolean> {
  return (
    required.length > 0 && db.dialect.matches(db, articleId, { phrases: required, excluded, inTitle: false })
  );
}

async function summaryOf(db: Db, title: string): Promise<string | undefined> {
  const found = await findOutline(db, titleKey(title));
  return found && (JSON.parse(found.outline) as Outline).description;
}

/** A rendered article with the words of a query marked. It counts as a search. */
export async function markMatches(wiki: Wiki, actor: Actor, html: string, typed: string): Promise<string> {
  await readAs(wiki, actor, 'searches');
  return isLongerThan(typed, MAX_QUERY_LENGTH) ? html : runJobFor(actor, 'markHtml', html, typed);
}
