import markdownIt, { type MarkdownIt, type StateBlock, type Token } from 'markdown-it';
import { MAX_NESTING, MAX_SOURCE_BYTES } from '../markup/source.js';
import { BLOCKS, VOID } from '../markup/sanitize/whitelist.js';
import { Refusal } from '../refusal.js';

/** A parser to which a reader can add its wiki's syntax. */
export function createParser(): MarkdownIt {
  // markdown-it drops what lies deeper than its limit. With ours the lower, such a page is reported.
  return markdownIt({ html: true, maxNesting: MAX_NESTING + 10 });
}

const plain = createParser();
plain.block.ruler.before('reference', 'footnote', footnote, { alt: ['paragraph', 'reference'] });

const TAG_NAME = /^<\/?([a-z][a-z\d-]*)/i;
const HOLDS_NO_MARKDOWN = /^\s*<(?:!--|pre|script|style|textarea)|<(?:pre|code)\b/i;
const STARTS_A_BLOCK = /^(?:```|~~~|#{1,6} )/;
const ASKS_FOR_MARKDOWN = /\smarkdown=["']?(?:1|block)["']?[^<>]*>\s*$/;
const JEKYLL_ONLY = /\{%-? *(?:end)?raw *-?%\}|^\{:[ .#][^{}]*\}$/g;
const MAX_REPARSES = 5;
/** Each use of a reference repeats its address, so a short text could ask for gigabytes of HTML. */
const MAX_ADDRESSES_LENGTH = 8 * MAX_SOURCE_BYTES;

export function markdownToHtml(markdown: string, parser = plain): string {
  const tokens = parseAsJekyllWould(markdown, parser);
  const closed = new Set(markdown.toLowerCase().match(/(?<=<\/)[a-z][a-z\d-]*/g));
  for (const [at, token] of tokens.entries()) {
    if (token.type === 'html_block') token.content = mendTags(token.content, closed);
    if (token.type === 'heading_open') takeHeadingId(token, tokens[at + 1]?.children?.at(-1));
    for (const inline of token.children ?? []) mendInline(inline, closed);
  }
  const attributes = tokens.flatMap(({ children }) => children ?? []).flatMap(({ attrs }) => attrs ?? []);
  if (attributes.reduce((sum, [, value]) => sum + String(value).length, 0) > MAX_ADDRESSES_LENGTH)
    throw new Refusal('invalid', 'the addresses of its links are together longer than an article can be.');
  return parser.renderer.render(tokens, parser.options, {});
}

/** Parses as Jekyll does, whose pages rely on HTML blocks ending before CommonMark's blank line. */
function parseAsJekyllWould(markdown: string, parser: MarkdownIt): Token[] {
  let lines = markdown.split('\n');
  for (let round = 0; ; round += 1) {
    const tokens = parser.parse(lines.join('\n'), {});
    const breaks = new Set<number>();
    for (const { type, map, content } of tokens) {
      if (type !== 'html_block' || !map) continue;
      for (let line = map[0] + 1; line < map[1]; line += 1) {
        if (!STARTS_A_BLOCK.test(lines[line]!) && !ASKS_FOR_MARKDOWN.test(lines[line - 1]!)) continue;
        if (!HOLDS_NO_MARKDOWN.test(content.split('\n', line - map[0]).join('\n'))) breaks.add(line);
        break;
      }
    }
    if (breaks.size === 0 || round === MAX_REPARSES) return tokens;
    lines = lines.flatMap((line, at) => (breaks.has(at) ? ['', line] : [line]));
  }
}

/** Makes `[^1]: text` a paragraph. CommonMark would take it for the address of a link, and show nothing. */
function footnote(state: StateBlock, start: number, end: number, silent: boolean): boolean {
  const opens = (line: number): boolean =>
    /^ {0,3}\[\^[\w-]+\]:/.test(state.getLines(line, line + 1, state.blkIndent, false));
  if (!opens(start)) return false;
  if (silent) return true;
  state.line = start + 1;
  while (state.line < end && !state.isEmpty(state.line) && !opens(state.line)) state.line += 1;
  state.push('paragraph_open', 'p', 1);
  const inline = state.push('inline', '', 0);
  inline.content = state.getLines(start, state.line, state.blkIndent, false).trim().replace(']:', '] ');
  inline.children = [];
  state.push('paragraph_close', 'p', -1);
  return true;
}

function takeHeadingId(heading: Token, last: Token | undefined): void {
  const id = last?.type === 'text' ? /\{:? ?#([\w:-]+)\}$/.exec(last.content) : null;
  if (!id || !last) return;
  heading.attrSet('id', id[1]!);
  last.content = last.content.slice(0, id.index).trimEnd();
}

function mendInline(token: Token, closed: Set<string>): void {
  if (token.type === 'html_inline') token.content = mendTags(token.content, closed);
  if (token.type !== 'text') return;
  token.type = 'html_inline';
  token.content = plain.utils
    .escapeHtml(token.content.replace(JEKYLL_ONLY, ''))
    .replace(/\[\^([\w-]+)\]/g, '<sup>$1</sup>');
}

/** Escapes text such as `#<FUNCTION FOO>` and `<your-name>`, which a browser would hide as tags. */
function mendTags(markup: string, closed: Set<string>): string {
  return markup.replace(/<!--[^]*?(?:-->|$)|<\/?[a-z](?:[^<>"']|"[^"<]*"|'[^'<]*')*>/gi, (tag) => {
    const name = TAG_NAME.exec(tag)?.[1]?.toLowerCase();
    if (name === undefined) return tag;
    const hasAttributes = /=["']/.test(tag);
    // Left open, an <iframe> or a <script> would take the rest of the page for its own text.
    const isLeftOpen = tag.endsWith('/>') || (hasAttributes && !closed.has(name));
    if (isLeftOpen && /^(?:iframe|script|style|textarea|video)$/.test(name)) return `${tag}</${name}>`;
    const isMarkup = hasAttributes || closed.has(name) || BLOCKS.has(name) || VOID.has(name);
    return isMarkup ? tag : plain.utils.escapeHtml(tag);
  });
}
