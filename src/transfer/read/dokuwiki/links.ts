import { escapeHtml } from '../../../markup/escape.js';
import { percentEncode } from '../../../text.js';
import { isPicture } from '../to-markup/pictures.js';
import { absoluteId, cleanId, type PageIds, withoutAccents } from './ids.js';

export interface Place {
  /** The id of the page being read. */
  id: string;
  pages: PageIds;
  note: (reason: string) => void;
}

/** Carries the title of a wiki link from here to the source. */
export const TITLE_ATTRIBUTE = 'data-article';

const URL_START = /^[a-z][a-z\d+.-]*:\/\/|^mailto:/i;
const EMAIL = /^[^\s@:]+@[^\s@:]+\.\w+$/;
const INTERWIKI = /^([a-z\d.]+)>(.*)/is;
const SHORTCUTS = new Map([
  ['doku', 'https://www.dokuwiki.org/'],
  ['google', 'https://www.google.com/search?q='],
  ['phpfn', 'https://www.php.net/'],
  ['rfc', 'https://www.rfc-editor.org/rfc/rfc'],
  ['wp', 'https://en.wikipedia.org/wiki/'],
  ...['de', 'es', 'fr', 'pl'].map((code) => [`wp${code}`, `https://${code}.wikipedia.org/wiki/`] as const),
]);

/** What stands between `[[` and `]]`. Without a label, DokuWiki shows the last part of the id. */
export function splitLink(inner: string): { target: string; label: string } {
  const [target, label] = splitAt(inner.replace(/\s+/g, ' '), '|');
  if (label !== '' || URL_START.test(target) || EMAIL.test(target)) return { target, label: label || target };
  const [id, section] = splitAt(target, '#');
  return {
    target,
    label: INTERWIKI.exec(target)?.[2] || section || id.split(':').findLast(Boolean) || target,
  };
}

export function linkHtml(inner: string, place: Place): string {
  const { target, label } = splitLink(inner);
  const picture = /^\{\{(.+)\}\}$/.exec(label)?.[1];
  const shown = picture ? mediaHtml(picture, place, true) : escapeHtml(label);
  if (URL_START.test(target)) return anchor('href', target, shown);
  if (EMAIL.test(target)) return anchor('href', `mailto:${target}`, shown);

  const [, shortcut, name = ''] = INTERWIKI.exec(target) ?? [];
  const root = SHORTCUTS.get(shortcut?.toLowerCase() ?? '');
  if (root) return anchor('href', root + encodeURI(name.trim()), shown);
  if (shortcut || target.startsWith('\\\\')) {
    place.note(`The link to ${target} became text, since its address is unknown.`);
    return shown;
  }

  const [id, section] = splitAt(target, '#');
  if (id === '' && section !== '') return anchor('href', `#${cleanId(section)}`, shown);
  return anchor(
    TITLE_ATTRIBUTE,
    place.pages.resolve(id.replace(/\?\w+=.*/, '') || `:${place.id}`, place.id),
    shown,
  );
}

/** What stands between `{{` and `}}`. */
export function mediaHtml(inner: string, place: Place, isInLink = false): string {
  const [target, caption] = splitAt(inner, '|');
  const [id, options] = splitAt(target, '?');
  if (INTERWIKI.test(id)) {
    place.note(`{{${target}}} needs a DokuWiki plugin, and stays as it was typed.`);
    return escapeHtml(`{{${inner}}}`);
  }
  const isRemote = URL_START.test(id);
  const steps = withoutAccents(cleanId(absoluteId(id, place.id))).split(':');
  const address = isRemote ? id : `/media/${steps.map(percentEncode).join('/')}`;
  const label = escapeHtml(caption || (isRemote ? id : steps.at(-1)!));
  if (isPicture(id) && !options.includes('linkonly')) {
    const [, width, height] = /(?:^|&)(\d+)(?:x(\d+))?(?:&|$)/.exec(options) ?? [];
    const size = (Number(width) ? ` width="${width}"` : '') + (Number(height) ? ` height="${height}"` : '');
    return `<img src="${escapeHtml(address)}" alt="${escapeHtml(caption)}"${size}>`;
  }
  if (isInLink) return label;
  if (isRemote || isPicture(id)) return anchor('href', address, label);
  place.note(
    `${id} is no picture, and was not copied. Its link will work once it is static/${steps.join('/')}.`,
  );
  return anchor('href', address.replace('/media/', '/static/'), label);
}

export function anchor(attribute: string, value: string, html: string): string {
  return `<a ${attribute}="${escapeHtml(value)}">${html}</a>`;
}

function splitAt(text: string, sign: string): [string, string] {
  const at = text.indexOf(sign);
  return at < 0 ? [text.trim(), ''] : [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}
