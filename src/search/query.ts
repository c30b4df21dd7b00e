import { namesOf, nameTerm, wordsOf } from './words.js';

export const MAX_QUERY_LENGTH = 200;

/** Terms that must follow each other. A prefix is a single term. */
export interface Phrase {
  terms: string[];
  prefix: boolean;
}

/** What a database is asked: all of these phrases. */
export interface Condition {
  phrases: Phrase[];
  inTitle: boolean;
}

export interface Query {
  /** What an article must hold. */
  required: Phrase[];
  /** The Lisp names as typed. Articles that hold them whole come before those that hold their parts. */
  names: string[];
}

const PIECE = /["“”]([^"“”]*)["“”]?|[^\s"“”]+/g;

/** Any text is a query. */
export function parseQuery(typed: string): Query {
  const required = new Map<string, Phrase>();
  const names: string[] = [];
  const signs: string[] = [];
  const require = (terms: string[], prefix = false): void => {
    if (terms.length > 0) required.set(`${terms.join(' ')}${prefix ? '*' : ''}`, { terms, prefix });
  };

  for (const [piece, quoted] of typed.matchAll(PIECE)) {
    const words = wordsOf(piece);
    const ownNames = namesOf(piece);
    names.push(...ownNames);
    // The star of let* may be either, so it is taken as both. Those of *print-base* are no wildcards.
    const last = quoted === undefined && /^[^*]+\*$/.test(piece) ? words.pop() : undefined;
    require(words.map(({ stem }) => stem));
    if (last) require([last.folded], true);
    else if (words.length === 0) signs.push(...ownNames);
  }
  // Beside words, a lone "-" or "&" is more likely punctuation than a name.
  const hasWords = required.size > 0;
  for (const sign of signs) if (sign.length > 1 || !hasWords) require([nameTerm(sign)]);
  return { required: [...required.values()], names: [...new Set(names)] };
}

export function namePhrases({ names }: Query): Phrase[] {
  return names.map((name) => ({ terms: [nameTerm(name)], prefix: false }));
}
