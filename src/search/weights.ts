// How much a term counts in an article. Ranking is done here and not by the databases, so that both rank alike.
import type { Document } from '../markup/document.js';
import { type Occurrences, occurrencesIn } from './terms.js';

/** What one occurrence counts, where one in prose counts 1. */
const IN_HEADING = 6;
const IN_CODE = 2;
/** What a term counts that only addresses hold, however many. */
const IN_ADDRESSES = 0.2;

/** A weight rises with the count towards this, and is half of it at HALFWAY. */
const MOST_FROM_TEXT = 48;
const HALFWAY = 4;
/** A term of the title gets the first, and a share of the second. */
const IN_TITLE = 32;
const TITLE_SHARE = 12;
/** The number of words at which an article's length neither raises nor lowers its weights. */
const USUAL_LENGTH = 200;

/** What each doubling of the links to an article adds to its weight, and the most that they add. */
const PER_DOUBLING_OF_LINKS = 3;
const MOST_FROM_LINKS = 15;

/** The character of weight 0. The highest weight is still printable ASCII. */
const ZERO = '!'.charCodeAt(0);
/** A prefix is weighed by this many of its letters, since it may go on past the stem. */
const WEIGHED_PREFIX = 6;

const SIGN_OF_ADDRESS = /:\/\/|\bwww\.|\.(?:com|org|net|edu|gov|io)\b/g;

/**
 * An article's weights as one text, such as `+5Elisp:3Vcar:`. The character before a term's `weightKey` is its
 * weight, and the first character that of every term not listed. A database reads one without parsing the rest.
 */
export function weightsOf(
  title: string,
  { searchText, textLayout, codeText }: Pick<Document, 'searchText' | 'textLayout' | 'codeText'>,
  inText: Occurrences,
): string {
  const counts = new Map<string, number>();
  const add = (terms: string[], each: number): void => {
    for (const term of terms) counts.set(term, (counts.get(term) ?? 0) + each);
  };
  const addAll = ({ stems, names }: Occurrences, each: number): void => {
    add(stems, each);
    add(names, each);
  };
  const inTitle = occurrencesIn(title);
  const headings = textLayout.headings.map(([start, length]) => searchText.slice(start, start + length));
  const addresses = occurrencesIn(addressesIn(searchText, textLayout.addresses));
  addAll(inTitle, 1);
  addAll(inText, 1);
  addAll(addresses, -1);
  addAll(occurrencesIn(headings.join('\n')), IN_HEADING - 1);
  addAll(occurrencesIn(codeText), IN_CODE - 1);
  // Nearly every address is a name, and its words weigh it well enough.
  for (const name of addresses.names) if ((counts.get(name) ?? 0) <= 0) counts.delete(name);

  // Length counts less than is usual: a long chapter that keeps using a word is a better hit than a stub that has it.
  const length = 0.75 + 0.25 * Math.sqrt(inText.stems.length / USUAL_LENGTH);
  const weigh = (count: number): number => Math.round((MOST_FROM_TEXT * count) / (count + HALFWAY * length));
  const titleTerms = new Set([...inTitle.stems, ...inTitle.names]);
  const fromTitle = IN_TITLE + Math.round(TITLE_SHARE / Math.max(1, inTitle.stems.length));
  const unlisted = weigh(1);
  const entries = [String.fromCharCode(ZERO + unlisted)];
  for (const [term, count] of counts) {
    const weight = weigh(Math.max(count, IN_ADDRESSES)) + (titleTerms.has(term) ? fromTitle : 0);
    if (weight !== unlisted) entries.push(String.fromCharCode(ZERO + weight), weightKey(term, false));
  }
  return entries.join('');
}

/** The addresses that the text shows, such as a link labelled "example.org", and all that follow `unshown`. */
function addressesIn(text: string, unshown: number): string {
  const isPart = (at: number): boolean => text.charCodeAt(at) > 0x20 && text.charCodeAt(at) < 0x7f;
  const found = [text.slice(unshown)];
  SIGN_OF_ADDRESS.lastIndex = 0;
  for (let match; (match = SIGN_OF_ADDRESS.exec(text)) && match.index < unshown;) {
    let [start, end] = [match.index, match.index];
    while (isPart(start - 1)) start--;
    while (isPart(end)) end++;
    found.push(text.slice(start, end));
    SIGN_OF_ADDRESS.lastIndex = end;
  }
  return found.join('\n');
}

/** What to look for in `weightsOf` an article, to find the weight of a term or of the first that starts so. */
export function weightKey(term: string, isPrefix: boolean): string {
  // No term has a capital. With one that varies, most entries differ from the key in their first byte.
  const capital = String.fromCharCode(0x41 + (term.charCodeAt(0) % 26));
  return isPrefix ? capital + [...term].slice(0, WEIGHED_PREFIX).join('') : `${capital}${term}:`;
}

/** What the links from other articles add to each weight of an article. */
export function weightOfLinks(referrers: number): number {
  return Math.min(MOST_FROM_LINKS, PER_DOUBLING_OF_LINKS * Math.log2(1 + referrers));
}
