// What a query that finds nothing may have meant. There is no list of words to keep: each spelling that is one error
// away is looked up in the search index, which holds only what live articles say.
import { distance } from 'fastest-levenshtein';
import { excerptOf } from '../../search/excerpt.js';
import { isFiltered, parseQuery, type Query, single } from '../../search/query.js';
import { type Word, wordOf, wordsOf } from '../../search/terms.js';
import { oneErrorFrom } from '../../search/typing-errors.js';
import { isUnspaced, wordRanges } from '../../search/words.js';
import type { Db } from '../../store/db.js';
import { countHolders, countStarting } from '../../store/search.js';
import { mistypedTitle } from '../reading/suggest.js';
import type { Matches } from './rank.js';
import type { SearchReader } from './reader.js';

const MAX_UNKNOWN_WORDS = 3;
/** The most spellings to look up, and the most corrected queries to run. */
const MAX_SPELLINGS = 2_000;
const MAX_TRIES = 4;
/** Articles are counted up to this, to choose between spellings. */
const MANY = 100;
/** A word is completed unless a correction is in this many times as many articles. */
const COMPLETION_BONUS = 10;
const SHORTEST_COMPLETED = 3;
/** How many matches are read to learn how they spell a corrected word. */
const SAMPLED = 5;

/** Puts `text` in the place of a part of the query. */
interface Change {
  start: number;
  end: number;
  text: string;
  /** The word that it corrects. A completion has none. */
  corrects?: string;
}

interface TypedWord extends Word {
  start: number;
  end: number;
  /** The changes that make it the start of a word, if it may be one. */
  completion?: Change[];
}

export interface Correction {
  typed: string;
  matches: Matches;
}

/** A query close to the typed one that finds something. */
export async function correct(
  reader: SearchReader,
  typed: string,
  query: Query,
  limit: number,
): Promise<Correction | undefined> {
  const { store } = reader;
  const attempt = (text: string): Promise<Matches> => reader.matches(parseQuery(text), limit);
  const title = !isFiltered(query) && (await mistypedTitle(store.read, typed));
  if (title) return { typed: title, matches: await attempt(title) };

  for (const changes of (await changesToTry(store.search, query)).slice(0, MAX_TRIES)) {
    const matches = await attempt(applied(typed, changes));
    if (matches.total > 0)
      return { typed: applied(typed, await asWritten(reader, changes, matches)), matches };
  }
  return undefined;
}

/** The sets of changes that may mend the query, the likeliest first. */
async function changesToTry(db: Db, query: Query): Promise<Change[][]> {
  const words = wordsIn(query);
  const stems = words.map(({ stem }) => stem);
  const counts = await countHolders(db, stems, 1);
  const unknown = words.filter((_, i) => counts[i] === 0);
  // A word that some article has may still be the start of the one meant, as in "make-inst".
  if (unknown.length === 0)
    return words.flatMap(({ completion }) => (completion ? [completion] : [])).reverse();
  if (unknown.length > MAX_UNKNOWN_WORDS) return [];

  const budget = { spellings: MAX_SPELLINGS };
  const options: Change[][][] = [];
  for (const word of unknown) {
    const own = await changesOf(db, word, budget);
    if (own.length === 0) return [];
    options.push(own);
  }
  const likeliest = options.flatMap((own) => own.slice(0, 1));
  const others = options.flatMap((own, i) => own.slice(1).map((changes, rank) => ({ rank, i, changes })));
  others.sort((a, b) => a.rank - b.rank);
  return [likeliest.flat(), ...others.map(({ i, changes }) => likeliest.with(i, changes).flat())];
}

/** The words that could be changed. One that a star follows is the start of a word already. */
function wordsIn({ sought }: Query): TypedWord[] {
  return sought.flatMap(({ text, start, isQuoted }) =>
    wordRanges(text).flatMap(([from, to], i, ranges): TypedWord[] => {
      const word = wordOf(text.slice(from, to));
      const isLast = !isQuoted && i === ranges.length - 1;
      if (word.folded === '' || isUnspaced(word.folded) || (isLast && /^[^*]+\*$/.test(text))) return [];
      const mayGoOn = isLast && to === text.length && to >= SHORTEST_COMPLETED && word.folded.length > 1;
      const completion = [{ start: start + to, end: start + to, text: '*' }];
      // With a star at each end, "*print-ba" would be a whole name.
      if (text.startsWith('*')) completion.push({ start, end: start + 1, text: '' });
      return [
        { ...word, start: start + from, end: start + to, completion: mayGoOn ? completion : undefined },
      ];
    }),
  );
}

/** What a word that no article has may stand for, the likeliest first. */
async function changesOf(db: Db, word: TypedWord, budget: { spellings: number }): Promise<Change[][]> {
  const { folded, start, end, completion } = word;
  const spellings = oneErrorFrom(folded).slice(0, budget.spellings);
  budget.spellings -= spellings.length;
  const counts = await countHolders(db, spellings, MANY);

  // Few typing errors are in the first letter.
  const corrections = spellings
    .map((text, i) => ({ text, score: (counts[i] ?? 0) / (text[0] === folded[0] ? 1 : 4) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
  const options = corrections
    .filter(
      ({ text }, i) => corrections.findIndex((other) => wordOf(other.text).stem === wordOf(text).stem) === i,
    )
    .map(({ text, score }): { changes: Change[]; score: number } => ({
      changes: [{ start, end, text, corrects: folded }],
      score,
    }));
  if (completion && options.length === 0) return [completion];
  const completed = completion ? await countStarting(db, folded, MANY) : 0;
  if (completion && completed > 0)
    options.unshift({ changes: completion, score: completed * COMPLETION_BONUS });
  return options.sort((a, b) => b.score - a.score).map(({ changes }) => changes);
}

/** The index has stems and folded words. This spells each correction as the best matches do. */
async function asWritten(reader: SearchReader, changes: Change[], { ids }: Matches): Promise<Change[]> {
  if (!changes.some(({ corrects }) => corrects)) return changes;
  const texts = await reader.texts([...new Set(ids)].slice(0, SAMPLED));
  return changes.map((change) => {
    const { corrects } = change;
    if (!corrects) return change;
    const { stem, folded } = wordOf(change.text);
    const query = { required: [single(stem)], names: [], signs: [] };
    const written = texts
      .flatMap(({ title, text }) => [...excerptOf(title, query), ...excerptOf(text, query)])
      .flatMap(({ text, marked }) => (marked && wordsOf(text).length === 1 ? [text.toLowerCase()] : []));
    const same = written.find((each) => wordOf(each).folded === folded);
    // A spelling that is not its own stem is in the index only because an article has it.
    if (same || folded !== stem) return { ...change, text: same ?? folded };
    const [nearest = folded] = written.sort((a, b) => distance(a, corrects) - distance(b, corrects));
    return { ...change, text: nearest };
  });
}

function applied(typed: string, changes: Change[]): string {
  let text = typed;
  for (const change of changes.toSorted((a, b) => b.end - a.end))
    text = text.slice(0, change.start) + change.text + text.slice(change.end);
  return text;
}
