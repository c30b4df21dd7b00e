// Everything in double brackets: links, categories and pictures.
import { percentDecode } from '../../../../text.js';
import type { Context } from './context.js';
import { decodeEntities, startTag } from './html.js';
import { interwikiAddress, isLanguageLink } from './interwiki.js';
import { isAddress } from './outside-links.js';
import { convertPicture } from './pictures.js';
import { convertQuotes } from './quotes.js';
import { NAMESPACE } from './site.js';
import { fullTitle, isValidTitle, resolveSubpage, sectionOf } from './titles.js';

/** A caption may hold links, and those a picture. */
const MAX_NESTING = 4;
/** The letters after a link that join its label, as in `[[cat]]s`. Scripts without spaces have no case. */
const TRAIL = /\p{Ll}*/uy;

/** Replaces each link by its marker, from the inside out. */
export function convertLinks(text: string, context: Context): string {
  /** The text so far, then that after each open bracket. */
  const open = [''];
  const brackets = /\[\[(?!\[)|\]\]/g;
  let at = 0;
  for (let found; (found = brackets.exec(text)); brackets.lastIndex = at) {
    open[open.length - 1] += text.slice(at, found.index);
    at = brackets.lastIndex;
    if (found[0] === '[[') {
      if (open.length > MAX_NESTING) open.splice(0, 2, `${open[0]}[[${open[1]}`);
      open.push('');
    } else if (open.length === 1) open[0] += ']]';
    else {
      let inside = open.pop()!;
      // A caption may end in an outside link.
      if (text[at] === ']' && inside.lastIndexOf('[') > inside.lastIndexOf(']'))
        [inside, at] = [`${inside}]`, at + 1];
      TRAIL.lastIndex = at;
      const trail = TRAIL.exec(text)![0];
      at += trail.length;
      open[open.length - 1] += convertLink(inside, trail, context) ?? `[[${inside}]]${trail}`;
    }
  }
  return open.join('[[') + text.slice(at);
}

function convertLink(inside: string, trail: string, context: Context): string | undefined {
  const { site, page, markers } = context;
  const bar = inside.indexOf('|');
  const typed = (bar < 0 ? inside : inside.slice(0, bar)).trim();
  const given = bar < 0 ? undefined : inside.slice(bar + 1);
  // Semantic MediaWiki writes a property before the target.
  const target = typed.replace(/^[\p{L}\d]+(?: [\p{L}\d]+)+::(?=.)/u, '');
  if (!isValidTitle(target) || isAddress(target)) return undefined;

  const resolved = resolveSubpage(target, page.title).replace(/^:?Special:MyLanguage\//i, ':');
  const { title, namespace, name } = fullTitle(resolved, site);
  const isPlain = target.startsWith(':');
  if (namespace === NAMESPACE.category && !isPlain) {
    if (name) context.categories.add(name);
    return markers.hold('', 'unseen') + trail;
  }
  if (namespace === NAMESPACE.file && !isPlain && name)
    return convertPicture(name, given ?? '', context) + trail;
  if (namespace === NAMESPACE.main && given === undefined && isLanguageLink(target)) {
    context.unconverted.push('links to other languages');
    return markers.holdComment(` ${decodeEntities(target)} `) + trail;
  }

  const label =
    convertQuotes(given?.trim() ? given.replaceAll('\n', ' ') : defaultLabel(target, given)) + trail;
  const href =
    namespace === NAMESPACE.main ? interwikiAddress(decodeEntities(percentDecode(target))) : undefined;
  if (href) return markers.hold(link({ href }, label));

  if (namespace === NAMESPACE.file || namespace === NAMESPACE.media)
    return markers.hold(link({ 'data-file': name }, label));
  const section = sectionOf(target) || undefined;
  return markers.hold(link({ 'data-page': name ? title : page.title, 'data-section': section }, label));
}

/** An empty label asks for the title without its prefix and its qualifier, which is called the pipe trick. */
function defaultLabel(target: string, given: string | undefined): string {
  const shown = target.replace(/^:/, '').replace(/^(?:\/|(?:\.\.\/)+)(.+)\/$/, '$1');
  if (given === undefined) return shown;
  const name = shown.replace(/^[^:]+:/, '');
  return name.replace(name.endsWith(')') ? / ?\([^()]*\)$/ : /, .*/, '') || shown;
}

/** An article's links have plain labels, so formatting of the whole label goes around the link. */
function link(attributes: Record<string, string | undefined>, label: string): string {
  const [, name, inner] =
    /^<(b|i|em|strong|tt|small|big|sub|sup|u|s)>(.*)<\/\1>$/.exec(label.slice(0, 1000)) ?? [];
  if (name && label.length < 1000 && !inner!.includes(`</${name}>`))
    return `<${name}>${link(attributes, inner!)}</${name}>`;
  return `${startTag('a', attributes)}${label}</a>`;
}
