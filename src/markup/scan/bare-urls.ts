import { decodeEntities } from '../sanitize/attributes.js';
import { hasValidHost } from '../sanitize/urls.js';

export const URL_OPENER = /(?<![A-Za-z\d])[Hh][Tt][Tt][Pp][Ss]?:\/\//;

// Beyond ASCII, stops, commas, brackets and quotes end a URL at once, since some scripts put no space after them.
// So do the marks of direction. Apostrophes, hyphens and middle dots belong to words, and may stand inside one.
const BRACKET_OR_END =
  /[()[\]\s<>"\p{Cc}]|(?![\p{ASCII}’])[\p{Term}\p{Ps}\p{Pe}\p{Pi}\p{Pf}\p{Bidi_C}—]|&(?:lt|gt|quot|nbsp);|$/gu;
const MAX_ENTITY = 40;
const PUNCTUATION = /[.,;:!?'`*]|(?!\p{ASCII})\p{P}/u;

/**
 * Reads the bare URL at `offset`. It runs to `end`. What follows it up to `scanned` is text, and is
 * not to be read again: `http://a(http://a(…` would cost quadratic time.
 */
export function readBareUrl(source: string, offset: number): { url?: string; end: number; scanned: number } {
  let scanned: number;
  let depth = 0;
  let outermost = offset;
  BRACKET_OR_END.lastIndex = offset;
  for (;;) {
    const match = BRACKET_OR_END.exec(source);
    const sign = match?.[0];
    scanned = match?.index ?? source.length;
    if (sign === '(' || sign === '[') {
      if (depth++ === 0) outermost = scanned;
    } else if ((sign === ')' || sign === ']') && depth > 0) depth--;
    else break;
  }

  let end = depth > 0 ? outermost : scanned;
  while (PUNCTUATION.test(source.charAt(end - 1))) end--;
  // A semicolon that closes an entity is no punctuation.
  if (source[end] === ';' && endsInEntity(source.slice(Math.max(offset, end - MAX_ENTITY), end))) end++;
  const url = decodeEntities(source.slice(offset, end));
  return hasValidHost(url) ? { url, end, scanned } : { end: offset, scanned };
}

function endsInEntity(text: string): boolean {
  const entity = /&#?\w+$/.exec(text)?.[0];
  return entity !== undefined && !decodeEntities(`${entity};`).endsWith(';');
}
