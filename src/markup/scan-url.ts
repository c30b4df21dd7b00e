import { decodeEntities } from './entities.js';
import { hasValidHost } from './urls.js';

export const URL_OPENER = /(?<![A-Za-z\d])[Hh][Tt][Tt][Pp][Ss]?:\/\//;

// Chinese and Japanese put no space after their punctuation.
const BRACKET_OR_END =
  /[()[\]\s<>"\p{Cc}“”«»\u3001\u3002\u3008-\u3011\uff01\uff08\uff09\uff0c\uff1a\uff1b\uff1f]|&(?:lt|gt|quot|nbsp);|$/gu;
const MAX_ENTITY = 40;
const PUNCTUATION = new Set(".,;:!?'`*…’");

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
  while (PUNCTUATION.has(source.charAt(end - 1))) end--;
  // A semicolon that closes an entity is no punctuation.
  if (source[end] === ';' && endsInEntity(source.slice(Math.max(offset, end - MAX_ENTITY), end))) end++;
  const url = decodeEntities(source.slice(offset, end));
  return hasValidHost(url) ? { url, end, scanned } : { end: offset, scanned };
}

function endsInEntity(text: string): boolean {
  const entity = /&#?\w+$/.exec(text)?.[0];
  return entity !== undefined && !decodeEntities(`${entity};`).endsWith(';');
}
