// `[[links]]` and `{{media}}`.
import { escapeHtml } from '../../../../markup/escape.js';
import { percentEncode } from '../../../../text.js';
import { isPicture } from '../../to-markup/attachments.js';
import { absoluteId, cleanId, type PageIds, sectionId, withoutAccents } from '../ids.js';
import { SWITCHED } from './tokens.js';

export interface PageContext {
  /** The id of the page being read. */
  id: string;
  ids: PageIds;
  /** The address to write for a path below `media/`. */
  addressOf: (path: string) => string;
  /** Told of each place where markup stays as it was written. */
  unconverted: (kind: string) => void;
}

/** These attributes carry the wiki's own forms through the HTML to the source. */
export const MARKS = {
  article: 'data-article',
  section: 'data-section',
  topic: 'data-topic',
  members: 'data-members',
};

const URL_START = /^[a-z][a-z\d+.-]*:\/\/|^mailto:/i;
const EMAIL = /^[^\s@:]+@[^\s@:]+\.\w+$/;
const INTERWIKI = /^([a-z\d.]+)>(.*)/is;
const SHORTCUTS = new Map([
  ['amazon', 'https://www.amazon.com/dp/'],
  ['doku', 'https://www.dokuwiki.org/'],
  ['go', 'https://www.google.com/search?q='],
  ['google', 'https://www.google.com/search?q='],
  ['man', 'https://man.cx/'],
  ['phpfn', 'https://www.php.net/'],
  ['rfc', 'https://www.rfc-editor.org/rfc/rfc'],
  ['wp', 'https://en.wikipedia.org/wiki/'],
  ['wpjp', 'https://ja.wikipedia.org/wiki/'],
  ['wpmeta', 'https://meta.wikimedia.org/wiki/'],
  ...['de', 'es', 'fr', 'it', 'nl', 'pl', 'pt', 'ru'].map(
    (code) => [`wp${code}`, `https://${code}.wikipedia.org/wiki/`] as const,
  ),
]);
const MEDIA_OPTIONS = /\?((?:&?(?:\d+(?:x\d+)?|direct|nolink|linkonly|details|(?:no|re)?cache)(?=&|$))*&?)$/i;

/** Splits the inside of `[[…]]`. Without a label, DokuWiki shows the last part of the id. */
export function splitLink(inner: string): { target: string; label: string } {
  const [target, label] = splitAt(inner.replace(/\s+/g, ' '), '|');
  if (label !== '' || URL_START.test(target) || EMAIL.test(target)) return { target, label: label || target };
  const [id, section] = splitAt(target, '#');
  return {
    target,
    label: INTERWIKI.exec(target)?.[2] || section || id.split(':').findLast(Boolean) || target,
  };
}

export function linkHtml(inner: string, page: PageContext): string {
  const { target, label } = splitLink(inner);
  // DokuWiki shows the delimiters around a label, but its author meant them for the link.
  const [, sign = '', bare] = /^(\*\*|\/\/|'')(?!\1)(.+)\1$/.exec(label) ?? [];
  if (!bare) return labelledLink(target, label, page);
  const { tag } = SWITCHED[sign]!;
  return `<${tag}>${labelledLink(target, bare, page)}</${tag}>`;
}

function labelledLink(target: string, label: string, page: PageContext): string {
  const picture = /^\{\{(.+)\}\}$/.exec(label)?.[1];
  const shown = picture ? mediaHtml(picture, page, true) : escapeHtml(label);
  if (URL_START.test(target)) return anchor('href', target, shown);
  if (EMAIL.test(target)) return anchor('href', `mailto:${target}`, shown);

  const [, shortcut, name = ''] = INTERWIKI.exec(target) ?? [];
  const root = SHORTCUTS.get(shortcut?.toLowerCase() ?? '');
  if (root) return anchor('href', root + encodeURI(name.trim().toWellFormed()), shown);
  if (shortcut || target.startsWith('\\\\')) {
    page.unconverted(shortcut ? `a link by the shortcut ${shortcut}>` : 'a link to a Windows share');
    return target.endsWith(label) ? escapeHtml(target) : `${shown} (${escapeHtml(target)})`;
  }

  const [id, section] = splitAt(target, '#');
  if (id === '' && section !== '') return anchor('href', `#${sectionId(section)}`, shown);
  const title = page.ids.resolve(id.replace(/\?\w+=.*/, '') || `:${page.id}`, page.id);
  return `<a ${MARKS.article}="${escapeHtml(title)}" ${MARKS.section}="${escapeHtml(section)}">${shown}</a>`;
}

/** Converts the inside of `{{…}}`. */
export function mediaHtml(inner: string, page: PageContext, isInLink = false): string {
  const [target, caption] = splitAt(inner, '|');
  const isRemote = URL_START.test(target);
  // A query is part of a remote address, unless it is made of DokuWiki's options.
  const [id, options] = isRemote ? splitOptions(target) : splitAt(target, '?');
  const steps = withoutAccents(
    cleanId(absoluteId(id.replace(/#.*/, '').replaceAll('/', ':'), page.id)),
  ).split(':');
  const address = isRemote ? id : page.addressOf(steps.map(percentEncode).join('/'));
  // A badge has no extension, and a link's label can be nothing but a picture.
  const isShown = isPicture(id) || (isRemote && (isInLink || isPicture(id.replace(/\?.*/, ''))));
  if (isShown && !options.includes('linkonly')) {
    const [, width, height] = /(?:^|&)(\d+)(?:x(\d+))?(?:&|$)/.exec(options) ?? [];
    const size = (Number(width) ? ` width="${width}"` : '') + (Number(height) ? ` height="${height}"` : '');
    // A link needs words for those who do not see its picture.
    const alt = caption || (isInLink ? steps.at(-1)! : '');
    return `<img src="${escapeHtml(address)}" alt="${escapeHtml(alt)}"${size}${alignmentOf(inner)}>`;
  }
  const label = escapeHtml(caption || (isRemote ? id : steps.at(-1)!));
  return isInLink ? label : anchor('href', address, label);
}

function splitOptions(address: string): [string, string] {
  const found = MEDIA_OPTIONS.exec(address);
  return found ? [address.slice(0, found.index), found[1]!] : [address, ''];
}

/** A space on one side of a picture's name pushes it to the other. */
function alignmentOf(inner: string): string {
  const [target = ''] = inner.split('|', 1);
  if (target.startsWith(' ') === target.endsWith(' ')) return '';
  return ` align="${target.startsWith(' ') ? 'right' : 'left'}"`;
}

export function anchor(attribute: string, value: string, html: string): string {
  return `<a ${attribute}="${escapeHtml(value)}">${html}</a>`;
}

export function splitAt(text: string, sign: string): [string, string] {
  const at = text.indexOf(sign);
  return at < 0 ? [text.trim(), ''] : [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}
