import { lookUp } from '../../clhs/lookup.js';
import { SHORT_FORM_MARKER } from '../../short-form-marker.js';
import { escapeHtml } from '../escape.js';
import { collapseSpace } from '../extract/plain-text.js';
import { isLibraryName, quickloadForm, UNTIED } from '../library-names.js';
import { hasValidHost } from '../sanitize/urls.js';
import { splitSection } from '../section-links.js';
import { normalizeTitle, titleFault, titleKey } from '../title.js';
import type { Token } from '../tree/nodes.js';
import { quote, type Warn } from '../warnings.js';
import { createFinder } from './finder.js';

export const SHORT_FORM_OPENER = new RegExp(`${SHORT_FORM_MARKER}\\(`);

const MAX_TYPED_TITLE = 1000;
/** What a formula has before an operator. Other scripts may put no space before a form. */
const OPERAND = /[\p{sc=Latin}\p{sc=Greek}\d)\]]/u;
/** The index in `x_(i)` or `x_(n+1)`, which tells it from a link inside a word. */
const SUBSCRIPT = /^\w(?: ?[-+*/,] ?\w{1,2}){0,3}$/;
const MEANINGS: Record<string, string> = {
  '*(': 'a topic marker',
  '/(': 'a topic list',
  '_(': 'a link',
  '_Q(': 'a Quicklisp project',
};

const unescape = (text: string): string => (text.includes('\\') ? text.replace(/\\([)|])/g, '$1') : text);

/** Makes a reader of the short form whose `opener`, such as `_H(`, is at `offset`. No result means text. */
export function createShortFormReader(
  source: string,
  warn: Warn,
): (offset: number, opener: string) => { token: Token; end: number } | undefined {
  const nextClose = createFinder(source, /(?<!\\)\)/g);
  const nextBarrier = createFinder(source, /\n[ \t]*\n|<(?:pre|code)[\s/>]/gi);
  const nextOpener = createFinder(source, new RegExp(SHORT_FORM_OPENER, 'g'));
  let refusedClose = -1;
  let lastEnd = -1;

  return (offset, opener) => {
    const start = offset + opener.length;
    const close = nextClose(start);
    if (close === Infinity || nextBarrier(start) < close) {
      warn(offset, `The form ${opener}…) is not closed, and stays text.`);
      return undefined;
    }
    // Of the openers inside a refused argument only the last is tried, or their cost would be quadratic.
    if (close === refusedClose && nextOpener(start) < close) return undefined;

    const argument = source.slice(start, close);
    const token = argument.trim() === '' ? undefined : readArgument(opener, argument, offset, warn);
    if (!token) {
      refusedClose = close;
      return undefined;
    }
    if (offset !== lastEnd && OPERAND.test(source.charAt(offset - 1)))
      warnOfFormula(opener, argument, offset, warn);
    lastEnd = close + 1;
    return { token, end: lastEnd };
  };
}

/** Warns of a form that follows an operand without a space, as in `2*(a+b)`. */
function warnOfFormula(opener: string, argument: string, offset: number, warn: Warn): void {
  const meaning = MEANINGS[opener];
  if (meaning === undefined || (opener === '_(' && !SUBSCRIPT.test(argument))) return;
  const typed = quote(`${opener}${argument})`);
  warn(
    offset,
    `${typed} is read as ${meaning}. To show it as text, write ${opener.slice(0, -1)}<!-- -->( instead.`,
  );
}

function readArgument(opener: string, argument: string, offset: number, warn: Warn): Token | undefined {
  if (opener === '_H(') return readHyperSpecName(unescape(argument).trim(), offset, warn);
  if (opener === '_P(') return readDownload(unescape(argument).trim(), offset, warn);
  if (opener === '_Q(') return readLibraryName(unescape(argument).trim(), offset, warn);

  const bar = argument.search(/(?<!\\)\|/);
  const typed = unescape(bar === -1 ? argument : argument.slice(0, bar));
  const spaced = typed.length > MAX_TYPED_TITLE ? collapseSpace(typed) : typed;
  const title = normalizeTitle(spaced);
  const section = opener === '_(' ? splitSection(title) : undefined;
  const fault = section ? undefined : titleFault(title);
  if (fault !== undefined) {
    warn(offset, `The form ${opener}…) stays text. ${fault}`);
    return undefined;
  }
  const key = titleKey(title);
  if (opener === '/(') return { kind: 'list', key, title, offset };
  const label = bar === -1 ? '' : unescape(argument.slice(bar + 1));
  const text = label.trim() === '' ? typed.trim() : label;
  return { kind: opener === '_(' ? 'link' : 'topic', key, title, text, offset, ...(section && { section }) };
}

function readHyperSpecName(name: string, offset: number, warn: Warn): Token {
  const entry = lookUp(name);
  if (entry) return { kind: 'clhs', page: entry.page, symbol: entry.symbol, text: name, offset };
  warn(offset, `The HyperSpec has no entry for ${quote(name)}.`);
  return { kind: 'text', html: escapeHtml(name), offset };
}

function readDownload(typed: string, offset: number, warn: Warn): Token | undefined {
  const url = typed.replace(/[\t\n]/g, '');
  if (/^(?:https?|ftp):\/\//i.test(url) && !/\p{Cc}/u.test(url) && hasValidHost(url)) {
    return { kind: 'download', url, offset };
  }
  warn(offset, `The form _P(…) stays text: ${quote(typed)} is not an http, https or ftp URL.`);
  return undefined;
}

function readLibraryName(typed: string, offset: number, warn: Warn): Token | undefined {
  if (typed === UNTIED || isLibraryName(typed)) {
    const name = typed.toLowerCase();
    return { kind: 'library', name, text: quickloadForm(name), offset };
  }
  warn(
    offset,
    `The form _Q(…) stays text: ${quote(typed)} is not the name of a project or a system. Write the name alone, as in _Q(cl-ppcre).`,
  );
  return undefined;
}
