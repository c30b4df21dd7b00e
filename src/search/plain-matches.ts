// Matching in a text whose words are all ASCII. Most texts are, and there a match is found without splitting or folding them.
import type { Phrase } from './query.js';
import { wordOf } from './terms.js';
import type { Range } from './words.js';

/** Any character but ASCII, the commonest signs of Latin-1, dashes, quotes and the ellipsis. */
const NOT_PLAIN = /[^\0-\x7f\xa0-\xa9\u2010-\u2027]/;
const NOT_PLAIN_RUN = new RegExp(`${NOT_PLAIN.source}+`, 'g');

export function isPlain(text: string): boolean {
  return !NOT_PLAIN.test(text);
}

/** The characters that keep a text from being plain. */
export function notPlainIn(text: string): string {
  return text.match(NOT_PLAIN_RUN)?.join('') ?? '';
}

function isLetterOrDigit(code: number): boolean {
  return (code >= 0x61 && code <= 0x7a) || (code >= 0x30 && code <= 0x39);
}

/** The first `most` matches of a phrase in a plain text in lower case. It gives up after `looks` likely places. */
export function plainMatches(lower: string, phrase: Phrase, most = Infinity, looks = Infinity): Range[] {
  const [first = ''] = phrase.terms;
  // A stem's last letter need not be in the word: "happi" is that of "happy".
  const hint = first.length > 1 ? first.slice(0, -1) : first;
  const ranges: Range[] = [];
  for (let at = lower.indexOf(hint); at >= 0 && looks-- > 0; at = lower.indexOf(hint, at + 1)) {
    const end = isLetterOrDigit(lower.charCodeAt(at - 1)) ? undefined : endOfMatch(lower, at, phrase);
    if (end !== undefined && ranges.push([at, end]) === most) break;
  }
  return ranges;
}

function endOfMatch(lower: string, at: number, { terms, prefix }: Phrase): number | undefined {
  let end = at;
  for (const [i, term] of terms.entries()) {
    let start = end;
    while (start < lower.length && !isLetterOrDigit(lower.charCodeAt(start))) start++;
    for (end = start; isLetterOrDigit(lower.charCodeAt(end));) end++;
    const { folded, stem } = wordOf(lower.slice(start, end));
    if (prefix && i === terms.length - 1 ? !folded.startsWith(term) : stem !== term) return undefined;
  }
  return end;
}
