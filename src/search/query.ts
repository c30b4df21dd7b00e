import { normalizeTitle } from '../markup/title.js';
import { decodeAddress } from '../text.js';
import { namesOf, nameTerm, signTerm, wordsOf } from './terms.js';
import { signsIn } from './words.js';

export const MAX_QUERY_LENGTH = 200;

/** Terms that must follow each other. */
export interface Phrase {
  terms: string[];
  /** The last term is only the start of one. */
  prefix: boolean;
  /** The start of a name's term, which will do instead. The text has stems, which a prefix may go on past. */
  orName?: string;
}

/** A database query: all of `phrases` must match, and none of `excluded`. */
export interface Condition {
  phrases: Phrase[];
  excluded?: Phrase[];
  /** Each term of `phrases` must also be in the title. */
  inTitle: boolean;
}

/** A word, name or quoted phrase that a query asks for. */
interface Sought {
  text: string;
  /** Where it stands in the query. */
  start: number;
  isQuoted: boolean;
}

export interface Query {
  sought: Sought[];
  /** What an article must hold, and what it must not. */
  required: Phrase[];
  excluded: Phrase[];
  /** The titles of the topics that it must be in, and of those that it must not. */
  topics: string[];
  excludedTopics: string[];
  /** The Lisp names as typed. */
  names: string[];
  /** The same as terms. Articles that hold them whole come before those that hold their parts. */
  wholeNames: Phrase[];
  /** The terms of its emoji and other signs, which are also among the required. */
  signs: string[];
}

/** A minus counts only before a letter, a quote or an emoji, so that `->`, `--help` and `-1` are names. */
const PIECE = /((?<!\S)-(?=[\p{L}\p{ExtPict}"“”]))?(topic:(?=\S))?(["“”][^"“”]*["“”]?|[^\s"“”]+)/giu;
const QUOTES = /["“”]/g;
/** The star of `let*` counts as both name and wildcard. Those of `*print-base*` are no wildcards. */
const WILDCARD = /^[^*]+\*$/;

/** Any text is a query. */
export function parseQuery(typed: string): Query {
  const [sought, unwanted]: [Sought[], Sought[]] = [[], []];
  const [topics, excludedTopics]: [string[], string[]] = [[], []];
  // U+FEFF counts as white space in a pattern, but is invisible.
  for (const match of typed.replaceAll('\ufeff', '\u2060').matchAll(PIECE)) {
    const [whole, minus, topic, text = ''] = match;
    const start = match.index + whole.length - text.length;
    const unquoted = text.replace(QUOTES, '');
    if (topic) (minus ? excludedTopics : topics).push(normalizeTitle(unquoted));
    else (minus ? unwanted : sought).push({ text, start, isQuoted: unquoted !== text });
  }
  // With nothing to take it from, "-word" is a name.
  if (sought.length === 0 && topics.length === 0) {
    for (const piece of unwanted.splice(0))
      sought.push({ ...piece, text: `-${piece.text}`, start: piece.start - 1 });
  }
  return {
    sought,
    ...requirementsOf(sought),
    excluded: unwanted.flatMap(exclusionsOf),
    topics,
    excludedTopics,
  };
}

function requirementsOf(sought: Sought[]): Pick<Query, 'required' | 'names' | 'wholeNames' | 'signs'> {
  const required: Phrase[] = [];
  const wholeNames: Phrase[] = [];
  const [names, loneNames, signs]: [string[], string[], string[]] = [[], [], []];
  for (const piece of sought) {
    const { phrase, ...own } = read(piece);
    signs.push(...own.signs);
    if (phrase) required.push(phrase);
    else loneNames.push(...own.names);
    if (phrase?.orName) wholeNames.push({ terms: [phrase.orName], prefix: true });
    else {
      names.push(...own.names);
      wholeNames.push(...own.names.map(nameTerm).map(single));
    }
  }
  required.push(...signs.map(single));
  // Beside words, a lone "-" or "&" is more likely punctuation than a name.
  const hasWords = required.length > 0;
  for (const name of loneNames) if (name.length > 1 || !hasWords) required.push(single(nameTerm(name)));
  return {
    required: distinct(required),
    names: [...new Set(names)],
    wholeNames: distinct(wholeNames),
    signs,
  };
}

function exclusionsOf(piece: Sought): Phrase[] {
  const { phrase, names, signs } = read(piece);
  // Leaving out "C++" must not leave out "C".
  const isOneName = names.length > 0 && (!phrase || (phrase.terms.length === 1 && !phrase.prefix));
  return isOneName ? names.map(nameTerm).map(single) : phrase ? [phrase] : signs.map(single);
}

function read({ text, isQuoted }: Sought): { phrase?: Phrase; names: string[]; signs: string[] } {
  const decoded = text.replace(/\S+/g, decodeAddress);
  const [words, names] = [wordsOf(decoded), namesOf(decoded)];
  const signs = Array.from(signsIn(text), ([sign]) => signTerm(sign));
  const last = words.at(-1);
  if (!last) return { names, signs };
  const terms = words.map(({ stem }) => stem);
  if (isQuoted || !WILDCARD.test(decoded)) return { phrase: { terms, prefix: false }, names, signs };
  const isName = words.length > 1 && names[0] === decoded.toLowerCase();
  const orName = isName ? nameTerm(decoded.slice(0, -1).toLowerCase()) : undefined;
  return { phrase: { terms: terms.with(-1, last.folded), prefix: true, orName }, names, signs };
}

export function isFiltered({ excluded, topics, excludedTopics }: Query): boolean {
  return excluded.length + topics.length + excludedTopics.length > 0;
}

export function single(term: string): Phrase {
  return { terms: [term], prefix: false };
}

function distinct(phrases: Phrase[]): Phrase[] {
  return [
    ...new Map(phrases.map((phrase) => [`${phrase.terms.join(' ')} ${phrase.prefix}`, phrase])).values(),
  ];
}

/** Each term of a phrase as a phrase of its own. */
export function partsOf({ terms, prefix }: Phrase): Phrase[] {
  return terms.map((term, i) => ({ terms: [term], prefix: prefix && i === terms.length - 1 }));
}

/** The stems of words that are in most English texts. */
const COMMON = new Set(
  'a an and ar as at be by for from how i in is it of on or that the thi to what with'.split(' '),
);

/** The phrases that tell one match from another: all but the commonest words, unless there are no others. */
export function tellingOf(phrases: Phrase[]): Phrase[] {
  const telling = phrases.filter(({ terms }) => terms.length > 1 || !COMMON.has(terms[0] ?? ''));
  return telling.length > 0 ? telling : phrases;
}
