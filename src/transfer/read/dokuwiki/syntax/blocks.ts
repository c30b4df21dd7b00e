// DokuWiki's markup to HTML. How a line starts decides its kind, and lines of one kind make a block.
import { sectionId } from '../ids.js';
import { indentedHtml } from './code.js';
import { Cursor, type Page } from './cursor.js';
import { readLine } from './inline.js';
import { anchor, type PageContext } from './links.js';
import { tableHtml } from './tables.js';
import { startsWithBlockTag } from './tags.js';
import { inline, type Token, writeTokens } from './tokens.js';

type Kind = 'blank' | 'heading' | 'rule' | 'list' | 'indented' | 'table' | 'quotation' | 'paragraph';

const LIST_MARKER = /([ \t]+)([*-])/y;
const QUOTATION_MARKS = />+/y;
/** Lists and quotations nest no deeper, since an article cannot. */
const MAX_LEVELS = 15;

export function dokuwikiToHtml(text: string, context: PageContext): string {
  const page: Page = { ...context, footnotes: [], readBlocks };
  // The pageredirect plugin also takes MediaWiki's spelling.
  const html = readBlocks(new Cursor(text.replace(/^#REDIRECT (.+)/i, '~~REDIRECT>$1~~'), page));
  const notes = page.footnotes.map((note, at) => `<li>${anchor('name', `note-${at + 1}`, '')}${note}</li>\n`);
  return notes.length > 0 ? `${html}\n<hr>\n<ol>\n${notes.join('')}</ol>` : html;
}

function readBlocks(cursor: Cursor, isTight = false): string {
  const blocks: string[] = [];
  for (let kind = kindAt(cursor); kind; kind = kindAt(cursor)) blocks.push(readBlock(cursor, kind, isTight));
  return blocks.filter(Boolean).join('\n');
}

function kindAt(cursor: Cursor): Kind | undefined {
  const { text, at } = cursor;
  if (cursor.isAtEnd) return undefined;
  if (at > 0 && text[at - 1] !== '\n') return 'paragraph';
  const line = text.slice(at, cursor.next('\\n'));
  const trimmed = line.trim();
  if (trimmed === '') return 'blank';
  if (trimmed.startsWith('==') && trimmed.endsWith('==') && /[^=\s]/.test(trimmed)) return 'heading';
  if (/^-{4,}$/.test(trimmed)) return 'rule';
  if (/^(?: {2}|\t)/.test(line)) {
    if (cursor.peek(LIST_MARKER)) return 'list';
    return startsWithBlockTag(trimmed) ? 'paragraph' : 'indented';
  }
  // A tag in the first cell may carry the row on to further lines.
  if (/^[|^]/.test(line) && /[|^<]/.test(line.slice(1))) return 'table';
  return line.startsWith('>') ? 'quotation' : 'paragraph';
}

function readBlock(cursor: Cursor, kind: Kind, isTight: boolean): string {
  function lines<Line>(read: (cursor: Cursor) => Line): Line[] {
    const all = [read(cursor)];
    while (kindAt(cursor) === kind) all.push(read(cursor));
    return all;
  }

  switch (kind) {
    case 'blank':
    case 'rule':
      cursor.takeUntil('\n');
      return kind === 'rule' ? '<hr>' : '';
    case 'heading':
      return headingHtml(cursor.takeUntil('\n').trim(), cursor.page);
    case 'indented':
      return indentedHtml(lines(() => cursor.takeUntil('\n')).join('\n'));
    case 'list':
      return listHtml(lines(readItem));
    case 'table':
      return tableHtml(lines(() => readLine(cursor, true)));
    case 'quotation':
      return quotationHtml(lines(readQuoted));
    case 'paragraph':
      return writeTokens(lines(() => [...readLine(cursor), inline('\n')]).flat(), !isTight);
  }
}

/** The signs on the left alone give the rank. */
function headingHtml(line: string, page: Page): string {
  const signs = line.search(/[^=]/);
  let end = line.length;
  while (line[end - 1] === '=') end--;
  const title = line.slice(signs, end).trim();
  const tag = `h${Math.max(1, 7 - signs)}`;
  return `<${tag} id="${sectionId(title)}">${writeTokens(readLine(new Cursor(title, page)))}</${tag}>`;
}

interface ListItem {
  indent: number;
  tag: 'ul' | 'ol';
  html: string;
}

function readItem(cursor: Cursor): ListItem {
  const [marker, spaces = '', sign] = cursor.peek(LIST_MARKER)!;
  cursor.at += marker.length;
  const indent = Math.floor(spaces.replaceAll('\t', '  ').length / 2);
  return { indent, tag: sign === '*' ? 'ul' : 'ol', html: writeTokens(readLine(cursor)) };
}

/** An item that is indented further than the one before starts a list within it, however much further. */
function listHtml(items: ListItem[]): string {
  const open: ListItem[] = [];
  let html = '';
  const close = (): void => void (html += `</li>\n</${open.pop()!.tag}>`);
  for (const item of items) {
    while (open.length > 1 && open.at(-2)!.indent >= item.indent) close();
    const isSibling = open.length >= MAX_LEVELS || (open.at(-1)?.indent ?? -1) >= item.indent;
    if (isSibling && open.at(-1)!.tag === item.tag) {
      open.pop();
      html += '</li>';
    } else {
      if (isSibling) close();
      html += `${html && '\n'}<${item.tag}>`;
    }
    open.push(item);
    html += `\n<li>${item.html}`;
  }
  while (open.length > 0) close();
  return html;
}

interface QuotedLine {
  depth: number;
  tokens: Token[];
}

function readQuoted(cursor: Cursor): QuotedLine {
  const [marks] = cursor.peek(QUOTATION_MARKS)!;
  cursor.at += marks.length;
  return { depth: Math.min(marks.length, MAX_LEVELS), tokens: readLine(cursor) };
}

/** Each line of a quotation stays a line. */
function quotationHtml(lines: QuotedLine[]): string {
  let [html, depth] = ['', 0];
  let run: Token[][] = [];
  for (const line of [...lines, { depth: 0, tokens: [] }]) {
    if (line.depth !== depth) {
      html += writeTokens(run.flat());
      html += (line.depth > depth ? '<blockquote>\n' : '\n</blockquote>').repeat(
        Math.abs(line.depth - depth),
      );
      [run, depth] = [[], line.depth];
    }
    run.push(line.tokens, [{ kind: 'break' }, inline('\n')]);
  }
  return html;
}
