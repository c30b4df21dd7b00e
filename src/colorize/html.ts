import { lookUp } from '../clhs/lookup.js';
import { splitsPair } from '../text.js';
import { PAREN_SCOPE, STANDARD_SCOPE } from './lisp-grammars.js';
import type { Boundary } from './scopes.js';

/** Pieces of HTML, each well-formed, and the standard symbols between them, whose `text` is not escaped. */
export type Colored = (string | { symbol: string; page: string; text: string })[];

const PAREN_COLORS = 6;
/** About what the tags of a link to the HyperSpec come to. */
const LINK_SIZE = 110;
const END_TAG = '</span>';

export function escapeText(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

/** The code as HTML, with the size of the tags added to it; undefined if that would pass `room`. */
export function writeHtml(
  code: string,
  boundaries: Boundary[],
  room: number,
): { colored: Colored; tagSize: number } | undefined {
  const colored: Colored = [];
  const parenClass = createParenCounter();
  let html = '';
  let written = 0;
  let tagSize = 0;
  let inSymbol = false;

  for (const { at, scope } of boundaries) {
    // A pattern for "any one character" takes half of an emoji, which a tag must not split.
    const text = code.slice(written, splitsPair(code, at) ? at + 1 : at);
    written += text.length;

    if (inSymbol) {
      const { symbol = '', page = '' } = lookUp(text) ?? {};
      if (html) colored.push(html);
      colored.push({ symbol, page, text });
      html = '';
      tagSize += LINK_SIZE;
    } else if (scope === STANDARD_SCOPE) {
      html += escapeText(text);
    } else {
      const classes = scope === PAREN_SCOPE ? parenClass(code[at]) : scope && scopeClasses(scope);
      const tag = classes ? `<span class="${classes}">` : END_TAG;
      html += escapeText(text) + tag;
      tagSize += tag.length;
    }
    if (tagSize > room) return undefined;
    inSymbol = scope === STANDARD_SCOPE;
  }

  html += escapeText(code.slice(written));
  if (html) colored.push(html);
  return { colored, tagSize };
}

/** Gives each parenthesis the class of its depth. An unmatched `)` counts as outermost. */
function createParenCounter(): (paren: string | undefined) => string {
  let depth = 0;
  return (paren) => {
    if (paren === ')') depth = Math.max(0, depth - 1);
    const color = (depth % PAREN_COLORS) + 1;
    if (paren === '(') depth++;
    return `paren-${color}`;
  };
}

/** A scope's classes, as in highlight.js: `title.class.inherited` is `hljs-title class_ inherited__`. */
function scopeClasses(scope: string): string {
  const classes = scope.split('.').map((name, level) => name + '_'.repeat(level));
  return `hljs-${classes.join(' ')}`;
}
