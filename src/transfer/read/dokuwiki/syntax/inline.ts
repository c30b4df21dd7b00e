// Cuts a line into tokens. As in DokuWiki, the construct that starts first wins, and it may run over several lines.
import { escapeHtml } from '../../../../markup/escape.js';
import { BLANK_LINE } from '../../../../markup/scan/finder.js';
import type { Cursor } from './cursor.js';
import { anchor, linkHtml } from './links.js';
import { bracesHtml, macroHtml } from './macros.js';
import { readTag } from './tags.js';
import { inline, type Token } from './tokens.js';

const SIGN =
  /[\n<|^]|\*\*|\/\/|__|''|\\\\|%%|\[\[|\{\{|\(\(|\)\)|~~|(?<![a-z\d])(?:(?:https?|ftp|irc):\/\/|(?<![./@-])www\.)/gi;
const LINK = /\[\[(?!\[)((?:(?!\[\[|\n\n)[^]){1,5000}?)\]\](?!\])/y;
const BRACES = /\{\{((?:(?!\{\{|\n\n)[^]){1,5000}?)\}\}/y;
const MACRO = /~~([A-Z][A-Z_]+)((?:[:> ][^~]{0,2000})?)~~/y;
const EMAIL = /<([\w.+-]+@[\w.-]+\.\w+)>/y;
const BARE_URL =
  /(?:\w+:\/\/|www\.(?=[\w-]+\.\w))(?:(?!\/\/(?!\w)|\*\*|''|\\\\|%%)[^\s<>"|^[\]()]|\([^\s()]*\)){1,5000}(?<![.,;:!?'])/iy;
/** The `//` in an address of another scheme, such as `ssh://host`. */
const IN_ADDRESS = /(?<=[a-z\d]:)\/\/[\w/]/iy;
const LINE_BREAK = /\\\\(?:[ \t]+|(?=\n|$))/y;
const MAX_UNFORMATTED = 5000;

/** Reads to the end of the line or of an open container. In a table's row, `|` and `^` part the cells. */
export function readLine(cursor: Cursor, isRow = false): Token[] {
  const reopened = (): Token[] => cursor.spans.map(({ style }) => ({ kind: 'open', style }));
  const tokens = reopened();
  for (;;) {
    const found = cursor.peek(SIGN);
    const text = cursor.takeTo(found?.index ?? Infinity);
    const endsLine = !found || found[0] === '\n' || cursor.peek(LINE_BREAK);
    if (text !== '') tokens.push(inline(escapeHtml(endsLine ? text.trimEnd() : text).replace(/ {2,}/g, ' ')));
    if (!found || cursor.isAtEnd) return tokens;
    const [sign] = found;
    if (sign === '\n') {
      cursor.at++;
      return tokens;
    }
    if (isRow && (sign === '|' || sign === '^')) {
      cursor.at++;
      tokens.push({ kind: 'cell', isHeader: sign === '^' }, ...reopened());
    } else {
      // A sign that starts nothing is text. Its second character may yet start something, as in `[[[`.
      tokens.push(readConstruct(cursor, sign) ?? inline(escapeHtml(cursor.takeTo(cursor.at + 1))));
    }
  }
}

/** Moves past the construct that starts here, if one does. */
function readConstruct(cursor: Cursor, sign: string): Token | undefined {
  const { page } = cursor;
  function read(pattern: RegExp, write: (...groups: string[]) => string | undefined): Token | undefined {
    const found = cursor.peek(pattern);
    const html = found ? write(...found) : undefined;
    if (html === undefined) return undefined;
    cursor.at += found![0].length;
    return inline(html);
  }

  switch (sign) {
    case '**':
    case '//':
    case '__':
    case "''": {
      const canOpen = !cursor.peek(IN_ADDRESS);
      cursor.at += sign.length;
      return { kind: 'switch', sign, canOpen };
    }
    case '\\\\':
      return read(LINE_BREAK, () => '') && { kind: 'break' };
    case '%%':
      return readUnformatted(cursor);
    case '((':
      return readFootnote(cursor);
    case '[[':
      return read(LINK, (_, inner) => linkHtml(inner, page));
    case '{{':
      return read(BRACES, (_, inner) => bracesHtml(inner, page));
    case '~~':
      return read(MACRO, (_, name, rest) => macroHtml(name, rest.slice(1), page));
    case '<':
      return read(EMAIL, (_, email) => anchor('href', `mailto:${email}`, email)) ?? readTag(cursor);
    default:
      return read(BARE_URL, (url) =>
        anchor('href', /^www/i.test(url) ? `http://${url}` : url, escapeHtml(url)),
      );
  }
}

function readUnformatted(cursor: Cursor): Token {
  cursor.at += 2;
  const isClosed = cursor.next('%%') - cursor.at <= MAX_UNFORMATTED;
  return inline(isClosed ? escapeHtml(cursor.takeUntil('%%')) : '%%');
}

function readFootnote(cursor: Cursor): Token | undefined {
  if (!cursor.canNest || cursor.next('\\)\\)') >= cursor.next(`${BLANK_LINE.source}|$`)) return undefined;
  cursor.at += 2;
  const html = cursor.readInside('))', true);
  if (cursor.isAt('))')) cursor.at += 2;
  const number = cursor.page.footnotes.push(html);
  return inline(`<sup>${anchor('href', `#note-${number}`, String(number))}</sup>`);
}
