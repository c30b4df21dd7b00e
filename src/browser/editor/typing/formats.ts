// The rules of the toolbar's buttons. Each but the table takes its markup away where it is there already.
import { escapeArgument, unescapeArgument } from '../short-form-arguments.js';
import { type Edit, lineEnd, lineStart, replacing, type Rule, type Selected } from './edit.js';
import { endTagOf, openAt } from './elements.js';

interface Enclosing {
  name: string;
  from: number;
  to: number;
  inner: string;
}

/** The innermost element with such a name that holds the selection, or that is the selection. */
function enclosing({ text, from, to }: Selected, names: string): Enclosing | undefined {
  const startTag = new RegExp(`^<(?:${names})(?:\\s[^<>]*)?>`, 'i').exec(text.slice(from, to));
  const at = from + (startTag?.[0].length ?? 0);
  const wanted = new RegExp(`^(?:${names})$`);
  const element = openAt(text, at).findLast(({ name }) => wanted.test(name));
  const end = element && endTagOf(text, element, at);
  if (!element || !end || end[1] < to) return undefined;
  return { name: element.name, from: element.start, to: end[1], inner: text.slice(element.content, end[0]) };
}

/** The selection without the spaces at its ends, which a double click may include. */
function trimmed({ text, from, to }: Selected): Selected {
  const inner = text.slice(from, to);
  const start = to - inner.trimStart().length;
  return { text, from: start, to: start + inner.trim().length };
}

/** The selection, or the caret's line if that is plain text. */
function orLine(selected: Selected): Selected {
  const { text, from, to } = selected;
  const line = { text, from: lineStart(text, from), to: lineEnd(text, to) };
  const hasBlocks = /<\/?(?:h\d|li|[uod]l|t[dhr]|table|p|pre|div|blockquote)\b/i.test(textOf(line));
  return trimmed(from === to && !hasBlocks ? line : selected);
}

const textOf = ({ text, from, to }: Selected): string => text.slice(from, to);

/** Puts a block in place of the selection, on lines of its own. */
function asBlock({ text, from, to }: Selected, before: string, inner: string, after: string): Edit {
  const above = from === lineStart(text, from) ? '' : '\n';
  const below = to === lineEnd(text, to) ? '' : '\n';
  return replacing(from, to, above + before, inner, after + below);
}

/** `names` are the elements that count as this format, as in `b|strong`. The first is the one written. */
export const inline =
  (names: string): Rule =>
  (selected) => {
    const words = trimmed(selected);
    const found = enclosing(words, names);
    const [name] = names.split('|');
    if (!found) return replacing(words.from, words.to, `<${name}>`, textOf(words), `</${name}>`);
    // At the end of the words just typed, the button ends the format, as in a word processor.
    const isAtEnd = words.from === found.to - found.name.length - 3 && found.inner !== '';
    return isAtEnd ? replacing(found.to, found.to, '') : replacing(found.from, found.to, '', found.inner);
  };

export const block =
  (names: string, before: string, after: string): Rule =>
  (selected) => {
    const found = enclosing(trimmed(selected), names);
    if (found) return replacing(found.from, found.to, '', found.inner.replace(/^\n|\n$/g, ''));
    const lines = orLine(selected);
    return asBlock(lines, before, textOf(lines), after);
  };

export const list =
  (name: 'ul' | 'ol'): Rule =>
  (selected) => {
    const found = enclosing(trimmed(selected), 'ul|ol');
    if (!found) {
      const lines = orLine(selected);
      const items = textOf(lines).replace(/\n\s*/g, '</li>\n<li>');
      return asBlock(lines, `<${name}>\n<li>`, items, `</li>\n</${name}>`);
    }
    if (found.name !== name) return replacing(found.from, found.to, '', `<${name}>${found.inner}</${name}>`);
    let depth = 0;
    const lines = found.inner.replace(/<(\/?)(li|[uo]l)(?:\s[^<>]*)?>\n?/gi, (tag, slash, kind: string) => {
      if (kind.toLowerCase() !== 'li') depth += slash ? -1 : 1;
      else if (depth === 0) return slash ? '\n' : '';
      return tag;
    });
    return replacing(found.from, found.to, '', lines.trim());
  };

/** Selected lines become rows, with cells between tabs or bars. Inside a table, adds a row. */
export const table: Rule = (selected) => {
  const row = enclosing(selected, 'tr');
  if (row) {
    const more = Math.max(0, row.inner.split(/<t[dh][\s>]/i).length - 2);
    return replacing(row.to, row.to, '\n<tr><td>', '', `</td>${'<td></td>'.repeat(more)}</tr>`);
  }
  const lines = trimmed(selected);
  const rows = (textOf(lines) || 'Heading\tHeading\n\t').split(/\n+/).map((line) => line.split(/\t| \| /));
  const written = rows.map((cells, index) => {
    const name = index === 0 ? 'th' : 'td';
    return `<tr>${cells.map((cell) => `<${name}>${cell.trim()}</${name}>`).join('')}</tr>\n`;
  });
  const before = '<table>\n<tr><th>';
  const first = rows[0]?.[0]?.trim() ?? '';
  return asBlock(lines, before, first, `<table>\n${written.join('')}</table>`.slice((before + first).length));
};

/** The match of a global pattern in the caret's line that holds the selection. */
function matchAround({ text, from, to }: Selected, pattern: RegExp): Selected | undefined {
  const start = lineStart(text, from);
  for (const { 0: match, index } of text.slice(start, lineEnd(text, to)).matchAll(pattern)) {
    const found = { text, from: start + index, to: start + index + match.length };
    const isInside = from === to ? found.from < from && to < found.to : found.from <= from && to <= found.to;
    if (isInside) return found;
  }
  return undefined;
}

export const shortForm =
  (sign: '_' | '*' | '_H'): Rule =>
  (selected) => {
    const words = trimmed(selected);
    const found = matchAround(
      words,
      new RegExp(`[${sign[0]}]${sign.slice(1)}\\((?:\\\\.|[^)\\\\]){0,500}\\)`, 'g'),
    );
    if (!found) return replacing(words.from, words.to, `${sign}(`, escapeArgument(textOf(words)), ')');
    return replacing(found.from, found.to, '', unescapeArgument(textOf(found).slice(sign.length + 1, -1)));
  };

/** An address becomes an outside link with its label selected. Other words become a link to an article. */
export const link: Rule = (selected) => {
  const words = trimmed(selected);
  const found = enclosing(words, 'a');
  if (found) return replacing(found.from, found.to, '', found.inner);
  const around = words.from === words.to && matchAround(words, /https?:\/\/[^\s<>"]*[^\s<>".,;:!?)]/gi);
  const target = around || words;
  const address = textOf(target);
  if (!/^(?:(?:https?|ftp):\/\/|mailto:|www\.)[^\s<>"]+$/i.test(address)) return shortForm('_')(words);
  const href = address.replace(/^www\./i, 'https://$&');
  return replacing(target.from, target.to, `<a href="${href}">`, address, '</a>');
};
