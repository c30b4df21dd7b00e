import { LISP_FAMILY } from '../lisp-tokens.js';
import { type Edit, lineStart, matchAt, replacing, type Selected } from './edit.js';
import { endTagOf, isLiteral, openAt, type OpenElement } from './elements.js';
import { lispIndent } from './lisp-indent.js';

const HEADING = /^h[1-6]$/;

/** The rule for Enter, in Lisp, list items and headings. */
export function breakLine(selected: Selected): Edit | undefined {
  const { text, from } = selected;
  const open = openAt(text, from);
  const innermost = open.at(-1);
  if (innermost && isLiteral(innermost)) return inLiteral(selected, innermost);
  const isInTag = /^<\/?[a-z][^<>\n]*$/i.test(text.slice(Math.max(0, text.lastIndexOf('<', from - 1)), from));
  const index = open.findLastIndex(({ name }) => /^(?:h[1-6]|li|[uod]l|table|blockquote)$/.test(name));
  const block = open[index];
  if (!block || isInTag) return undefined;
  if (HEADING.test(block.name)) return inHeading(selected, block);
  return block.name === 'li' ? inItem(selected, block, open.slice(index + 1), open[index - 2]) : undefined;
}

function inLiteral({ text, from, to }: Selected, { name, tag, content }: OpenElement): Edit | undefined {
  if (name !== 'code' || !LISP_FAMILY.test(tag)) return undefined;
  const code = text.slice(content, from);
  const column = lispIndent(code);
  if (column === undefined) return undefined;
  const isBlank = text.slice(lineStart(text, from), from).trim() === '';
  const start = isBlank ? lineStart(text, from) : from;
  return replacing(start, to + matchAt(text, to, /^[ \t]*/).length, `\n${' '.repeat(column)}`);
}

/** At its start, the heading moves down. Elsewhere the caret goes to a new line below it. */
function inHeading({ text, from, to }: Selected, heading: OpenElement): Edit | undefined {
  const [endStart, end] = endTagOf(text, heading, to) ?? [];
  if (end === undefined) {
    const isOnItsLine = lineStart(text, from) <= heading.start;
    return isOnItsLine ? replacing(from, to, `</${heading.name}>\n`) : undefined;
  }
  if (to === heading.content && to !== endStart) return replacing(heading.start, to, `\n${heading.tag}`);
  return replacing(end, end, '\n');
}

function inItem(
  { text, from, to }: Selected,
  item: OpenElement,
  inline: OpenElement[],
  aroundList?: OpenElement,
): Edit {
  const margin = text.slice(lineStart(text, item.start), item.start);
  const indent = margin.trim() ? '' : margin;
  const isEmpty = text.slice(item.content, from).trim() === '';
  const listEnd = isEmpty && matchAt(text, to, /^\s*(?:<\/li>\s*)?<\/[uo]l>/i);
  if (listEnd) {
    const start = item.start - indent.length;
    const endTag = listEnd.slice(listEnd.lastIndexOf('<') - lastIndent(listEnd));
    const end = to + listEnd.length;
    const outerEnd = aroundList?.name === 'li' && matchAt(text, end, /^\s*<\/li>/i);
    if (outerEnd) return replacing(start, end + outerEnd.length, `${endTag}${outerEnd}\n<li>`, '', '</li>');
    return replacing(start, end, `${endTag}\n`);
  }

  // Bold and the like end with the item, and go on in the next one only if they have text left.
  const closing = inline
    .map(({ name }) => `</${name}>`)
    .reverse()
    .join('');
  const isAtEnd = text.slice(to, to + closing.length).toLowerCase() === closing;
  const reopened = isAtEnd ? '' : inline.map(({ tag }) => tag).join('');
  return replacing(from, to + (isAtEnd ? closing.length : 0), `${closing}</li>\n${indent}<li>${reopened}`);
}

/** The width of the indentation of a text's last line. */
function lastIndent(text: string): number {
  return /\n([ \t]*)<[^<]*$/.exec(text)?.[1]?.length ?? 0;
}
