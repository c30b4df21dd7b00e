import { distance } from 'fastest-levenshtein';
import { hyperspecNames } from '../../clhs/lookup.js';
import { languageNames } from '../../colorize/languages.js';
import { isLibraryName } from '../../markup/library-names.js';
import { normalizeTitle, titleKey } from '../../markup/title.js';
import { MAX_QUERY_LENGTH } from '../../search/query.js';
import { reversed, spellingOf } from '../../search/spellings.js';
import { mistypedAmong } from '../../search/typing-errors.js';
import type { Db } from '../../store/db.js';
import { libraryNamesLike } from '../../store/library-names.js';
import { liveNames } from '../../store/reading.js';
import { spellingsAround, titlesStarting, topicsStarting } from '../../store/spellings.js';
import { isLongerThan } from '../../text.js';
import { type Actor, readAs } from '../permissions.js';
import type { Wiki } from '../wiki.js';

const SUGGESTIONS = 10;
const NEIGHBOURS = 40;

const COMPLETERS = {
  article: completeTitle,
  topic: completeTopic,
  hyperspec: (_: Db, typed: string) => namesStarting(hyperspecNames, typed),
  library: completeLibrary,
  language: (_: Db, typed: string) => namesStarting(languageNames, typed),
};
export const SUGGESTION_KINDS = Object.keys(COMPLETERS) as (keyof typeof COMPLETERS)[];

export async function suggest(
  wiki: Wiki,
  actor: Actor,
  kind: keyof typeof COMPLETERS,
  typed: string,
): Promise<string[]> {
  const { read } = await readAs(wiki, actor, 'suggestions');
  return isLongerThan(typed, MAX_QUERY_LENGTH) ? [] : COMPLETERS[kind](read, typed);
}

function namesStarting(names: readonly string[], typed: string): string[] {
  const found = names.filter((name) => name.toLowerCase().startsWith(typed.toLowerCase()));
  return found.sort((a, b) => a.length - b.length).slice(0, 2 * SUGGESTIONS);
}

/** Titles that start as typed, then those with a later word that does. */
async function completeTitle(db: Db, typed: string): Promise<string[]> {
  const prefix = spellingOf(normalizeTitle(typed));
  const whole = await titlesStarting(db, 'whole', prefix, SUGGESTIONS);
  const tails = whole.length < SUGGESTIONS ? await titlesStarting(db, 'tail', prefix, SUGGESTIONS) : [];
  return [...new Set([...whole, ...tails])].slice(0, SUGGESTIONS);
}

/** Topics in use, then articles that could become one. */
async function completeTopic(db: Db, typed: string): Promise<string[]> {
  const topics = await topicsStarting(db, titleKey(normalizeTitle(typed)), SUGGESTIONS);
  return [...new Set([...topics, ...(await completeTitle(db, typed))])].slice(0, SUGGESTIONS);
}

/** Projects and systems of the loaded dist. The `-` of `_Q(-)` is the start of none. */
async function completeLibrary(db: Db, typed: string): Promise<string[]> {
  const name = typed.trim().toLowerCase();
  return name === '' || isLibraryName(name) ? libraryNamesLike(db, name, SUGGESTIONS) : [];
}

/** Titles that may have been meant, the nearest first. */
export async function nearTitles(wiki: Wiki, actor: Actor, title: string): Promise<string[]> {
  const db = (await readAs(wiki, actor)).read;
  const spelling = spellingOf(title);
  const tolerated = spelling.length < 4 ? 1 : Math.max(2, spelling.length / 4);
  const nearest = (await neighboursOf(db, spelling))
    .map(({ key, spelling: other }) => ({ key, errors: distance(spelling, other) }))
    .filter(({ errors }) => errors <= tolerated && errors < spelling.length)
    .sort((a, b) => a.errors - b.errors);
  const near = await liveNames(
    db,
    nearest.slice(0, SUGGESTIONS / 2).map(({ key }) => key),
  );
  return [...new Set([...near.map((name) => name.title), ...(await completeTitle(db, title))])].slice(
    0,
    SUGGESTIONS,
  );
}

/** The title of a live article that one typing error turns into this text. */
export async function mistypedTitle(db: Db, typed: string): Promise<string | undefined> {
  const spelling = spellingOf(normalizeTitle(typed));
  const meant = mistypedAmong(spelling, await neighboursOf(db, spelling));
  return meant && (await liveNames(db, [meant.key]))[0]?.title;
}

/**
 * The articles whose titles sort near a spelling. A typing error leaves either the start or the end of a
 * title intact, so the one meant is among them, forwards or backwards, however large the wiki.
 */
async function neighboursOf(db: Db, spelling: string): Promise<{ key: string; spelling: string }[]> {
  const forwards = await spellingsAround(db, 'whole', spelling, NEIGHBOURS);
  const backwards = await spellingsAround(db, 'reversed', reversed(spelling), NEIGHBOURS);
  const all = [...forwards, ...backwards.map((row) => ({ ...row, spelling: reversed(row.spelling) }))];
  return [...new Map(all.map((row) => [row.key, row])).values()];
}
