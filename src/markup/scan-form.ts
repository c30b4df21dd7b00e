import { lookUp } from '../clhs/lookup.js';
import { escapeHtml } from './escape.js';
import { createFinder } from './finder.js';
import type { Token } from './nodes.js';
import { collapseSpace } from './reading.js';
import { normalizeTitle, titleFault, titleKey } from './title.js';
import { hasValidHost } from './urls.js';
import { quote, type Warn } from './warnings.js';

export const FORM_OPENER = /[*/]\(|_[HP]?\(/;

const MAX_TYPED_TITLE = 1000;

const unescape = (text: string): string => (text.includes('\\') ? text.replace(/\\([)|])/g, '$1') : text);

/** Reads the short form whose `opener`, such as `_H(`, is at `offset`. Gives nothing if it stays text. */
export function createFormReader(
  source: string,
  warn: Warn,
): (offset: number, opener: string) => { token: Token; end: number } | undefined {
  const nextClose = createFinder(source, /(?<!\\)\)/g);
  const nextBarrier = createFinder(source, /\n[ \t]*\n|<(?:pre|code)[\s/>]/gi);
  const nextOpener = createFinder(source, new RegExp(FORM_OPENER, 'g'));
  let refusedClose = -1;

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
    if (token) return { token, end: close + 1 };
    refusedClose = close;
    return undefined;
  };
}

function readArgument(opener: string, argument: string, offset: number, warn: Warn): Token | undefined {
  if (opener === '_H(') return readHyperSpecName(unescape(argument).trim(), offset, warn);
  if (opener === '_P(') return readDownload(unescape(argument).trim(), offset, warn);

  const bar = argument.search(/(?<!\\)\|/);
  const typed = unescape(bar === -1 ? argument : argument.slice(0, bar));
  const spaced = typed.length > MAX_TYPED_TITLE ? collapseSpace(typed) : typed;
  const title = normalizeTitle(spaced);
  const fault = titleFault(title);
  if (fault !== undefined) {
    warn(offset, `The form ${opener}…) stays text. ${fault}`);
    return undefined;
  }
  const key = titleKey(title);
  if (opener === '/(') return { kind: 'list', key, title, offset };
  const label = bar === -1 ? '' : unescape(argument.slice(bar + 1));
  const text = label.trim() === '' ? typed.trim() : label;
  return { kind: opener === '_(' ? 'link' : 'topic', key, title, text, offset };
}

function readHyperSpecName(name: string, offset: number, warn: Warn): Token {
  const entry = lookUp(name);
  if (entry) return { kind: 'clhs', page: entry.page, symbol: entry.symbol, text: name, offset };
  warn(offset, `The HyperSpec has no entry for ${quote(name)}.`);
  return { kind: 'text', html: escapeHtml(name) };
}

function readDownload(typed: string, offset: number, warn: Warn): Token | undefined {
  const url = typed.replace(/[\t\n]/g, '');
  if (/^(?:https?|ftp):\/\//i.test(url) && !/\p{Cc}/u.test(url) && hasValidHost(url)) {
    return { kind: 'download', url, offset };
  }
  warn(offset, `The form _P(…) stays text: ${quote(typed)} is not an http, https or ftp URL.`);
  return undefined;
}
