// The tags of DokuWiki and of its common plugins. Any other tag is text, as it is there.
import { escapeHtml } from '../../../../markup/escape.js';
import { sectionId } from '../ids.js';
import { exampleHtml, fileHtml, isExample } from './code.js';
import type { Cursor } from './cursor.js';
import { anchor, splitAt } from './links.js';
import { block, inline, type Token } from './tokens.js';

const TAG = /<(\/?)([a-z][a-z\d]*)((?:[\s|:/=][^<>\n]{0,1000})?)>/iy;
const BLOCKQUOTE_END = '</blockquote>|\\n={3}|$';

/** Tags whose content is not markup. `head` is what follows the name in the opening tag. */
const VERBATIM = table<(content: string, head: string) => Token>({
  'code file Code sxh codeblock': (content, head) => block(fileHtml(head, content)),
  'cli xterm konsole uml graphviz mermaid ditaa csv': (content) => block(fileHtml('', content)),
  'php PHP': (content) => block(fileHtml('php', content)),
  'latex math m': (content) =>
    content.trim().includes('\n')
      ? block(fileHtml('', content))
      : inline(`<code>${escapeHtml(content)}</code>`),
  nowiki: (content) => inline(escapeHtml(content)),
  html: inline,
  HTML: block,
});

/** Tags within a paragraph, with the element that each becomes. Colours and fonts leave only their text. */
const SPANS = table({
  sub: 'sub',
  sup: 'sup',
  del: 'del',
  'kbd key': 'kbd',
  'hi mark': 'mark',
  'wrap inline span color fc fs ff font typo text label badge btn button tooltip todo': '',
});

/** Tags around blocks. */
const CONTAINERS = table<(html: string, head: string) => string>({
  'WRAP block div': (html, head) => (BOXED.test(head) ? boxHtml('', html) : html),
  'box panel callout alert well': (html, head) => boxHtml(titleIn(head), html),
  note: (html, head) =>
    boxHtml(NOTE_LABELS.find((label) => head.toLowerCase().includes(label.toLowerCase())) ?? 'Note', html),
  'blockquote QUOTE quote': (html) => boxHtml('', html),
  'hidden spoiler': (html, head) =>
    `<details><summary>${escapeHtml(titleIn(head) || (head.includes('=') ? '' : head.trim()) || 'Details')}</summary>\n${html}\n</details>`,
  'columns sortable searchtable grid row col jumbotron lead tabs pane accordion TEXT center': (html) => html,
});
const BOXED = /\b(?:box|info|tip|important|alert|help|download|todo|danger|warning|caution|notice|safety)\b/;
/** The Wrap plugin's class for text that readers do not see. */
const HIDDEN = /\shide(?!\S)/;
const NOTE_LABELS = ['Important', 'Warning', 'Tip'];
/** Nobody means these as text, so they count without their other half. */
const ALWAYS_TAGS = /^(?:WRAP|wrap|blockquote|nowiki|code)$/;

function table<Value>(rows: Record<string, Value>): Map<string, Value> {
  return new Map(
    Object.entries(rows).flatMap(([names, value]) => names.split(' ').map((name) => [name, value])),
  );
}

/** Whether a line's text starts with a tag that is a block, however far it is indented. */
export function startsWithBlockTag(text: string): boolean {
  return /^<(?:code|file|blockquote|\/?(?:WRAP|box|note|hidden))\b/.test(text);
}

/** Moves past the tag that starts here, with its content if it holds blocks or code. */
export function readTag(cursor: Cursor): Token | undefined {
  const [whole, slash, name = '', head = ''] = cursor.peek(TAG) ?? [];
  if (whole === undefined) return undefined;
  const token = slash ? closingToken(cursor, name) : emptyToken(name, head);
  if (token) cursor.at += whole.length;
  if (token || slash) return token;

  const isKnown = VERBATIM.has(name) || SPANS.has(name) || CONTAINERS.has(name);
  if (!isKnown) {
    if (cursor.closesLater(name)) cursor.page.unconverted(`the tag <${name}>`);
    return undefined;
  }
  const counts = ALWAYS_TAGS.test(name) || cursor.closesLater(name);
  if (!counts || !(VERBATIM.has(name) || cursor.canNest)) return undefined;
  cursor.at += whole.length;
  const verbatim = VERBATIM.get(name);
  if (verbatim) return verbatim(cursor.takeUntil(`</${name}>`), head);
  if (/^(?:wrap|WRAP|block|div|inline|span)$/.test(name) && HIDDEN.test(head) && cursor.closesLater(name)) {
    skipContent(cursor, name);
    return SPANS.has(name) ? inline('') : block('');
  }
  return SPANS.has(name) ? openSpan(cursor, name, head) : readContainer(cursor, name, head);
}

/** Moves past the closing tag of this name that belongs to the open one, or else past the last. */
function skipContent(cursor: Cursor, name: string): void {
  const tags = new RegExp(`<(/?)${name}(?:\\s[^<>\\n]*)?(?<!/)>`, 'g');
  for (let depth = 1; depth > 0 && cursor.closesLater(name);) {
    const tag = cursor.peek(tags);
    if (!tag) return void cursor.takeTo(Infinity);
    cursor.at = tag.index + tag[0].length;
    depth += tag[1] ? -1 : 1;
  }
}

function emptyToken(name: string, head: string): Token | undefined {
  if (name === 'BOOKMARK') return inline(anchor('name', sectionId(head), ''));
  if (name === 'newcolumn' || (name === 'WRAP' && head.endsWith('/'))) return block('');
  return name === 'wrap' && head.endsWith('/') ? inline('') : undefined;
}

function closingToken({ spans }: Cursor, name: string): Token | undefined {
  const at = spans.findLastIndex((span) => span.name === name);
  if (at >= 0) return { kind: 'close', style: spans.splice(at, 1)[0]!.style };
  return /^(?:wrap|blockquote)$/i.test(name) ? inline('') : undefined;
}

function openSpan({ spans }: Cursor, name: string, head: string): Token {
  const wrapped = /\bhi\b/.test(head) ? 'mark' : /\bem\b/.test(head) ? 'strong' : '';
  const style = { tag: name === 'wrap' ? wrapped : SPANS.get(name)! };
  spans.push({ name, style });
  return name === 'todo' ? inline(head.includes('#') ? '☑ ' : '☐ ') : { kind: 'open', style };
}

function readContainer(cursor: Cursor, name: string, head: string): Token {
  if (name === 'blockquote') {
    // The UltraSpec's examples are quotations, which often lack their closing tag.
    const end = Math.min(cursor.next(BLOCKQUOTE_END), cursor.text.length);
    if (isExample(cursor.text.slice(cursor.at, end))) {
      const html = exampleHtml(cursor.takeTo(end));
      if (cursor.isAt('</blockquote')) cursor.takeUntil('>');
      return block(html);
    }
  }
  const html = cursor.readInside(`</${name}`);
  // A box may have a caption in its closing tag.
  const [, caption] = splitAt(cursor.isAt(`</${name}`) ? cursor.takeUntil('>') : '', '|');
  return block(CONTAINERS.get(name)!(caption ? `${html}\n<p>${escapeHtml(caption)}</p>` : html, head));
}

function titleIn(head: string): string {
  return /\btitle="([^"]*)"/.exec(head)?.[1] ?? splitAt(head, '|')[1].replaceAll('**', '');
}

function boxHtml(title: string, html: string): string {
  if (title === '' && html === '') return '';
  return `<blockquote>\n${title && `<p><strong>${escapeHtml(title)}</strong></p>\n`}${html}\n</blockquote>`;
}
