import { distance } from 'fastest-levenshtein';
import { normalizeTitle, titleKey } from '../markup/title.js';
import { reversed, spellingOf } from '../search/spellings.js';
import type { Db } from '../store/db.js';
import { liveNames } from '../store/reading.js';
import { spellingsAround, titlesStarting, topicsStarting } from '../store/spellings.js';

export const SUGGESTIONS = 10;
const NEIGHBOURS = 40;

/** Titles that start as typed, then those with a later word that does. */
export async function completeTitle(db: Db, typed: string): Promise<string[]> {
  const prefix = spellingOf(normalizeTitle(typed));
  const whole = await titlesStarting(db, 'whole', prefix, SUGGESTIONS);
  const tails = whole.length < SUGGESTIONS ? await titlesStarting(db, 'tail', prefix, SUGGESTIONS) : [];
  return [...new Set([...whole, ...tails])].slice(0, SUGGESTIONS);
}

/** Topics in use, then articles that could become one. */
export async function completeTopic(db: Db, typed: string): Promise<string[]> {
  const topics = await topicsStarting(db, titleKey(normalizeTitle(typed)), SUGGESTIONS);
  return [...new Set([...topics, ...(await completeTitle(db, typed))])].slice(0, SUGGESTIONS);
}

/**
 * Titles that may have been meant, the nearest first. A typing error leaves either the start or the end
 * of a title intact, so the one meant sorts near it, forwards or backwards, however large the wiki.
 */
export async function nearTitles(db: Db, title: string): Promise<string[]> {
  const spelling = spellingOf(title);
  const tolerated = spelling.length < 4 ? 1 : Math.max(2, spelling.length / 4);
  const errorsByKey = new Map<string, number>();
  for (const [kind, sought] of [
    ['whole', spelling],
    ['reversed', reversed(spelling)],
  ] as const) {
    for (const neighbour of await spellingsAround(db, kind, sought, NEIGHBOURS)) {
      const errors = distance(sought, neighbour.spelling);
      if (errors <= tolerated && errors < spelling.length) errorsByKey.set(neighbour.key, errors);
    }
  }
  const nearest = [...errorsByKey].sort(([, a], [, b]) => a - b).slice(0, SUGGESTIONS / 2);
  const near = await liveNames(
    db,
    nearest.map(([key]) => key),
  );
  return [...new Set([...near.map((name) => name.title), ...(await completeTitle(db, title))])].slice(
    0,
    SUGGESTIONS,
  );
}
