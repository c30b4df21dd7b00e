import { keepAttributes } from './attributes.js';
import type { Literal } from './nodes.js';
import type { Tag } from './scan-tag.js';
import type { Warn } from './warnings.js';

const END_TAGS = {
  pre: /<\/pre(?:[\s/][^<>]*)?>/gi,
  code: /<\/code(?:[\s/][^<>]*)?>/gi,
  script: /<\/script(?:[\s/][^<>]*)?>/gi,
  style: /<\/style(?:[\s/][^<>]*)?>/gi,
};

type RawElement = keyof typeof END_TAGS;

/** Whether nothing but its own end tag means anything inside the element. */
export function isRaw(name: string): name is RawElement {
  return Object.hasOwn(END_TAGS, name);
}

/** Reads from the opening tag at `offset` to the end tag. A script or a style gives no token. */
export function readRaw(
  source: string,
  offset: number,
  name: RawElement,
  tag: Tag,
  warn: Warn,
): { token?: Literal; end: number } {
  const endTag = END_TAGS[name];
  endTag.lastIndex = tag.end;
  const closing = endTag.exec(source);
  const end = closing ? endTag.lastIndex : source.length;
  if (!closing) warn(offset, `<${name}> is not closed, and runs to the end of the article.`);
  if (name === 'script' || name === 'style') {
    warn(offset, `The element <${name}> is not allowed, and is dropped with its text.`);
    return { end };
  }

  const typed = source.slice(tag.end, closing?.index);
  const inner = name === 'pre' ? typed.search(/<code[\s>]/i) : -1;
  if (inner !== -1) {
    warn(tag.end + inner, '<code> inside <pre> is shown as typed. For colour, use <code lang="…"> alone.');
  }

  const attributes = keepAttributes(tag, warn);
  if (name === 'code' && attributes.lang === undefined) {
    const content = { kind: 'verbatim', text: typed, offset } as const;
    return { token: { kind: 'literal', tag: 'code', attributes, content }, end };
  }
  const content = { kind: 'verbatim', text: typed.replace(/^\n/, ''), offset } as const;
  if (name === 'pre') return { token: { kind: 'literal', tag: 'pre', attributes, content }, end };

  const { lang: language, class: classes, ...others } = attributes;
  const classed = { class: classes ? `code ${classes}` : 'code', ...others };
  return {
    token: { kind: 'literal', tag: 'pre', attributes: classed, content: { ...content, language } },
    end,
  };
}
