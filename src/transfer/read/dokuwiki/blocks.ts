import { escapeHtml } from '../../../markup/escape.js';
import type { Lifted } from './lift.js';

/** Marks that `mergeCells` acts on, since pandoc knows no spans and no headers below the first row. */
export const CELL_MARKS = { header: 'th', joinsLeft: 'left', joinsAbove: 'above' };

const HEADING = /^[ \t]*(={2,})(?!=)(.*?[^=])={2,}$/;
const LIST_ITEM = /^( {2,}|\t+)([*-])(.*)/;
const QUOTATION = /^(>+)(.*)/;
const RULE = /^[ \t]*-{4,}$/;
const TAGS: Record<string, string> = { '//': 'em', '**': 'strong', __: 'u', "''": 'code' };
const DELIMITER = /(\/\/|\*\*|__|'')/;

/** Spells each block as pandoc expects it. Its reader is far stricter than DokuWiki's, and leaves the rest raw. */
export function regularize(text: string, lifted: Lifted): string {
  const blocks: { kind: string; lines: string[] }[] = [];
  for (const line of text.split('\n').map((each) => each.trimEnd())) {
    const kind = kindOf(line);
    if (blocks.at(-1)?.kind === kind && kind !== 'heading' && kind !== 'rule')
      blocks.at(-1)!.lines.push(line);
    else blocks.push({ kind, lines: [line] });
  }
  const spelled = blocks
    .filter(({ kind }) => kind !== 'blank')
    .map(({ kind, lines }) => spell(kind, lines, lifted));
  return `${spelled.join('\n\n')}\n`;
}

function kindOf(line: string): string {
  if (line === '') return 'blank';
  if (line.endsWith('==') && HEADING.test(line)) return 'heading';
  if (RULE.test(line)) return 'rule';
  if (LIST_ITEM.test(line)) return 'list';
  if (/^[|^].*[|^]/.test(line)) return 'table';
  return QUOTATION.test(line) ? 'quotation' : 'paragraph';
}

function spell(kind: string, lines: string[], lifted: Lifted): string {
  if (kind === 'rule') return '----';
  if (kind === 'list') return spellList(lines, lifted);
  if (kind === 'table') return spellTable(lines, lifted);
  if (kind === 'paragraph') return inline(lines.map((line) => line.trim()).join('\n'), lifted);
  if (kind === 'quotation') {
    return lines
      .map((line) =>
        line.replace(
          QUOTATION,
          (_, marks: string, rest: string) => `${marks} ${inline(rest.trim(), lifted)}`,
        ),
      )
      .join('\n');
  }
  const [, signs = '', title = ''] = HEADING.exec(lines[0]!)!;
  return `${signs.slice(0, 6)} ${inline(title.trim(), lifted).replaceAll('=', lifted.hold('='))} ${signs.slice(0, 6)}`;
}

function spellList(lines: string[], lifted: Lifted): string {
  const indents: number[] = [];
  const items = lines.map((line) => {
    const [, indent = '', marker, rest = ''] = LIST_ITEM.exec(line)!;
    const level = indent.startsWith('\t') ? indent.length : Math.floor(indent.length / 2);
    while (indents.length > 0 && indents.at(-1)! >= level) indents.pop();
    return `${'  '.repeat(indents.push(level))}${marker} ${inline(rest.trim(), lifted) || lifted.hold('')}`;
  });
  return items.join('\n');
}

function spellTable(lines: string[], lifted: Lifted): string {
  const mark = (name: string): string => lifted.hold(`<wbr class="${name}">`);
  const rows = lines.map((line) =>
    [...line.replace(/[|^]$/, '').matchAll(/([|^])([^|^]*)/g)].map(([, sign, cell = '']) => {
      if (cell === '') return mark(CELL_MARKS.joinsLeft);
      if (cell.trim() === ':::') return mark(CELL_MARKS.joinsAbove);
      return (sign === '^' ? mark(CELL_MARKS.header) : '') + inline(cell.trim(), lifted);
    }),
  );
  // pandoc cuts every row to the length of the first.
  const width = rows.reduce((widest, { length }) => Math.max(widest, length), 0);
  return rows
    .map(
      (cells, at) =>
        `| ${(at === 0 ? Array.from({ length: width }, (_, column) => cells[column] ?? '') : cells).join(' | ')} |`,
    )
    .join('\n');
}

/** Each delimiter switches its style on or off, wherever the spaces are. One without a partner is text. */
function inline(text: string, lifted: Lifted): string {
  // "////" switches twice and so does nothing, unless it is a slip for the "//" that is then lacking.
  const isSlip = text.split('//').length % 2 === 0;
  const parts = (isSlip ? text.replace('////', '//') : text).replaceAll('////', '').split(DELIMITER);
  const open = new Map<string, number>();
  for (let at = 1; at < parts.length; at += 2) {
    const delimiter = parts[at]!;
    const start = open.get(delimiter);
    if (start === undefined) {
      open.set(delimiter, at);
      parts[at] = lifted.hold(delimiter);
    } else {
      open.delete(delimiter);
      parts[start] = lifted.hold(`<${TAGS[delimiter]}>`);
      parts[at] = lifted.hold(`</${TAGS[delimiter]}>`);
    }
  }
  // pandoc would read entities, which DokuWiki has not, and takes exponential time over unclosed tags.
  return parts.join('').replace(/<\/?(su[bp]|del)>|\[\[|\{\{|%%|[<&]/g, (sign, tag?: string) => {
    const isPaired = tag && text.includes(`<${tag}>`) && text.includes(`</${tag}>`);
    return lifted.hold(isPaired ? sign : escapeHtml(sign));
  });
}
