import { keepAttributes } from '../sanitize/attributes.js';
import type { Literal, Verbatim } from '../tree/nodes.js';
import type { Warn } from '../warnings.js';
import type { Tag } from './tags.js';

const END_TAGS = {
  pre: /<\/pre(?:[ \t/]*(?:\n[ \t]*)?(>)|(?=\s))/gi,
  code: /<\/code(?:[ \t/]*(?:\n[ \t]*)?(>)|(?=\s))/gi,
};

type LiteralElement = keyof typeof END_TAGS;

/** Whether the element holds raw text, in which only its own end tag is markup. */
export function isLiteral(name: string): name is LiteralElement {
  return Object.hasOwn(END_TAGS, name);
}

/** Reads from the opening tag at `offset` to the end tag. One that lacks its `>` ends the literal too, and stays text. */
export function readLiteral(
  source: string,
  offset: number,
  name: LiteralElement,
  tag: Tag,
  warn: Warn,
): { token: Literal; end: number } {
  const endTag = END_TAGS[name];
  endTag.lastIndex = tag.end;
  const closing = endTag.exec(source);
  const end = closing?.[1] ? endTag.lastIndex : (closing?.index ?? source.length);
  if (!closing) warn(offset, `<${name}> is not closed, and runs to the end of the article.`);

  const typed = source.slice(tag.end, closing?.index);
  const inner = name === 'pre' ? typed.search(/<code[\s>]/i) : -1;
  if (inner !== -1) {
    warn(tag.end + inner, '<code> inside <pre> is shown as typed. For colour, use <code lang="…"> alone.');
  }

  const attributes = keepAttributes(tag, warn);
  const { lang: language, class: classes, ...others } = attributes;
  const inline = name === 'code' && language === undefined;
  const content: Verbatim = { kind: 'verbatim', text: inline ? typed : typed.replace(/^\n/, ''), offset };
  if (inline || name === 'pre') return { token: { kind: 'literal', tag: name, attributes, content }, end };

  content.language = language;
  const classed = { class: classes ? `code ${classes}` : 'code', ...others };
  return { token: { kind: 'literal', tag: 'pre', attributes: classed, content }, end };
}
