import { titleKey } from '../../markup/title.js';
import { partsOf, type Phrase, type Query, tellingOf } from '../../search/query.js';
import { weightKey, weightOfLinks } from '../../search/weights.js';
import type { Db } from '../../store/db.js';
import { findMatches, findMembers } from '../../store/search.js';

/** Ranking costs time for each match. Past this many, titles and whole names still come first. */
export const MAX_RANKED = 2_000;
/** The most terms of a query that are weighed. */
const MAX_WEIGHED = 6;
/** Links from other articles reorder this many of the best matches. */
export const REORDERED = 30;

export interface Matches {
  ids: number[];
  total: number;
}

/** The best `limit` matches at least, in order. An id may come twice: its first place counts. */
export async function ranked(db: Db, query: Query, limit: number): Promise<Matches> {
  const { required, excluded, wholeNames } = query;
  const topics = { within: query.topics.map(titleKey), outside: query.excludedTopics.map(titleKey) };
  if (required.length === 0) {
    const ids = topics.within.length > 0 ? await findMembers(db, excluded, topics, MAX_RANKED) : [];
    return { ids, total: ids.length };
  }

  const find = async (phrases: Phrase[], inTitle: boolean): Promise<Matches> => {
    const weighed = tellingOf(phrases.flatMap(partsOf)).slice(-MAX_WEIGHED);
    const keys = weighed.map(({ terms: [term = ''], prefix }) => weightKey(term, prefix));
    const bounds = { limit: Math.max(limit, REORDERED), weighed: MAX_RANKED };
    const { best: matches, total } = await findMatches(
      db,
      { phrases, excluded, inTitle },
      topics,
      keys,
      bounds,
    );
    const best = matches.slice(0, REORDERED).map(({ id, weight, referrers }) => ({
      id,
      score: weight / keys.length + weightOfLinks(referrers),
    }));
    best.sort((a, b) => b.score - a.score);
    return { ids: [...best, ...matches.slice(REORDERED)].map(({ id }) => id), total };
  };

  const anywhere = await find(required, false);
  const capped = anywhere.total >= MAX_RANKED;
  const before: Promise<Matches>[] = [];
  if (wholeNames.length > 0 && anywhere.total > 1) {
    if (capped) before.push(find([...required, ...wholeNames], true));
    before.push(find([...required, ...wholeNames], false));
  }
  if (capped) before.push(find(required, true));
  const lists = [...(await Promise.all(before)), anywhere];
  return { ids: lists.flatMap(({ ids }) => ids), total: anywhere.total };
}
