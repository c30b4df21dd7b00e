// The inline syntax that wikis add to Markdown. An attribute that starts with `data-` leaves the rest to a later step.
import type { MarkdownIt, StateInline, Token } from 'markdown-it';
import { isPicture } from '../../to-markup/attachments.js';
import { isAbsolute } from '../../to-markup/paths.js';
import type { Survey } from '../survey.js';

const WIKI_LINK = /(!?)\[\[(?![\d\s.]*,|\s*["'{])([^[\]\n]{1,500})\]\](?!\()/y;
const FOOTNOTE = /\[\^([^\s[\]]{1,100})\]/y;
const INLINE_FOOTNOTE = /\^\[((?:[^[\]]|\[\[?[^[\]]*\]\]?){1,2000})\]/y;
const MARK = /(?<![\w=])==(?![\s=>])([^\n]{1,1000}?)(?<![\s=])==(?![\w=])/y;
/** As in pandoc, which leaves "$5 and $6" alone. */
const FORMULA = /\$\$[^$]{1,2000}\$\$|(?<![\w$])\$(?![\s$])(?:(?!<\/)[^$\n]){1,500}(?<![\s\\])\$(?![\w$])/y;
const TAG = /(?<!\S)#(?!\d+(?![\p{L}\p{N}_/-]))([\p{L}\p{N}_][\p{L}\p{M}\p{N}_/-]{0,100})/uy;
const SPACED_ADDRESS = /(?<=\( ?)(?:[^()\n"<]|\([^()\n]{0,100}\)){1,300}?(?= *(?:"[^"\n]{0,300}" *)?\))/y;
const WEB = /^(?:https?:\/\/|mailto:)/i;
const SIZE = /^(?:width=)?(\d+)(?:px|x\d*)?$/;

export function addInlineSyntax(
  parser: MarkdownIt,
  { isGitHub, isVault, isPage }: Survey,
  isMdx: boolean,
): void {
  function add(
    name: string,
    pattern: RegExp,
    read: (state: StateInline, match: string[]) => void,
    accepts?: (match: string[]) => boolean,
  ): void {
    parser.inline.ruler.before('link', name, (state, silent) => {
      // Within a link's label, these are text.
      if (silent || state.linkLevel > 0) return false;
      pattern.lastIndex = state.pos;
      const match = pattern.exec(state.src);
      if (!match || state.pos + match[0].length > state.posMax || accepts?.(match) === false) return false;
      read(state, match);
      state.pos += match[0].length;
      return true;
    });
  }

  parser.renderer.rules.wiki_text = (tokens, at) => parser.utils.escapeHtml(tokens[at]!.content);
  add('formula', FORMULA, (state, [source]) => {
    const code = state.push('code_inline', 'code', 0);
    code.content = source!;
    code.attrSet('data-formula', '');
  });
  add('footnote', FOOTNOTE, (state, [source, name]) =>
    pushElement(state, 'sup', { 'data-note-ref': name! }, source),
  );
  // MDX has no such links of its own, so there the brackets may well be text.
  add(
    'wiki_link',
    WIKI_LINK,
    (state, [, bang, inside]) => pushWikiLink(state, inside!, bang === '!', isGitHub),
    ([, bang, inside]) => !isMdx || isVault || bang === '!' || inside!.split(/\\?\|/).some(isPage),
  );
  if (!isMdx) allowSpacesInAddresses(parser);
  if (isGitHub || isMdx) return;
  add('mark', MARK, (state, [, inside]) => pushParsed(state, 'mark', {}, inside!));
  if (!isVault) return;
  add('inline_footnote', INLINE_FOOTNOTE, (state, [, inside]) =>
    pushParsed(state, 'span', { 'data-note': '' }, inside!),
  );
  add('tag', TAG, (state, [source, name]) => pushElement(state, 'a', { 'data-topic': name! }, source));
}

function pushWikiLink(state: StateInline, inside: string, isEmbed: boolean, isLabelFirst: boolean): void {
  const parts = inside.split(/\\?\|/).map((part) => part.trim());
  const [first = '', ...rest] = parts;
  if (isPicture(first.replace(/[?#].*/, '')) && (isEmbed || (isLabelFirst && rest.every(isPictureOption)))) {
    const width = rest.map((part) => SIZE.exec(part)?.[1]).find(Boolean);
    const alt = isEmbed ? rest.find((part) => !SIZE.test(part)) : /\balt=([^,|]*)/.exec(rest.join('|'))?.[1];
    const picture = state.push('wiki_picture', 'img', 0);
    picture.attrs = [
      ['src', isAbsolute(first) ? first : encodeURI(first.toWellFormed())],
      ['alt', alt ?? ''],
    ];
    if (width) picture.attrSet('width', width);
    return;
  }
  // The wiki makes its own table of contents.
  if (/^_(?:TOC|TOSP)_$/.test(first)) return;

  const swaps = isLabelFirst && !isEmbed && rest.length > 0 && (!WEB.test(first) || WEB.test(rest.at(-1)!));
  const [target, label] = swaps ? [rest.at(-1)!, parts.slice(0, -1).join('|')] : [first, rest.join('|')];
  if (WEB.test(target)) return pushElement(state, 'a', { href: target }, label || target);
  const shown =
    label ||
    target
      .replace(/^#\^?/, '')
      .replace(/#\^.*/, '')
      .replace(/#(?=[\p{L}\p{N}])/gu, ' > ');
  pushElement(state, 'a', { 'data-wiki': target, ...(isEmbed && { 'data-embed': '' }) }, shown);
}

function isPictureOption(part: string): boolean {
  return /=|^(?:frame|float)$/.test(part);
}

function open(state: StateInline, tag: string, attributes: Record<string, string>): void {
  state.push(`wiki_${tag}_open`, tag, 1).attrs = Object.entries(attributes);
}

function pushElement(state: StateInline, tag: string, attributes: Record<string, string>, text = ''): void {
  open(state, tag, attributes);
  state.push('wiki_text', '', 0).content = text;
  state.push(`wiki_${tag}_close`, tag, -1);
}

function pushParsed(
  state: StateInline,
  tag: string,
  attributes: Record<string, string>,
  markdown: string,
): void {
  open(state, tag, attributes);
  const tokens: Token[] = [];
  state.md.inline.parse(markdown, state.md, state.env, tokens);
  for (const token of tokens) Object.assign(state.push(token.type, token.tag, 0), token);
  state.push(`wiki_${tag}_close`, tag, -1);
}

/** Reads `[text](Page Name)`, as GitHub's wikis once did. */
function allowSpacesInAddresses({ helpers, utils }: MarkdownIt): void {
  const strictly = helpers.parseLinkDestination;
  helpers.parseLinkDestination = (text, start, end) => {
    SPACED_ADDRESS.lastIndex = start;
    const address = SPACED_ADDRESS.exec(text)?.[0] ?? '';
    const hasTitle = / '.*'$/.test(address) || (isAbsolute(address) && /^\S+ +\(.*\)$/.test(address));
    if (!address.includes(' ') || hasTitle || start + address.length > end) return strictly(text, start, end);
    // Some editors write a picture's size after its address.
    const str = utils.unescapeAll(address.replace(/ =\d*x\d*$/, ''));
    return { ok: true, pos: start + address.length, str };
  };
}
