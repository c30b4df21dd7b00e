// Links that are written as addresses: `[https://example.org label]`, and bare ones.
import { LINK_SCHEMES } from '../../../../markup/sanitize/whitelist.js';
import { percentDecode, percentEncode } from '../../../../text.js';
import type { Context } from './context.js';
import { decodeEntities, escapeText, startTag } from './html.js';
import { withoutMarkers } from './markers.js';
import { NAMESPACE } from './site.js';
import { fullTitle, sectionOf } from './titles.js';

/** What `{{fullurl:…}}` starts with. The old wiki's address is of no use, and such a link leads within the new one. */
const OWN = 'this-wiki://';
const SCHEME = `(?:(?:https?|ftps?|sftp|ircs?|git|svn|ssh|gopher|telnet|nntp|this-wiki)://|(?:mailto|news|tel|xmpp|urn|geo|magnet):)`;
const ADDRESS = '(?:(?!&[lg]t;|&nbsp;)[^\\s[\\]<>"\\x7f])+';
const BRACKETED = new RegExp(`\\[((?:${SCHEME}|//)(?=(${ADDRESS}))\\2)([^\\]\\n]{0,2000})\\]`, 'gi');
/** An article makes links of bare http and https addresses by itself. */
const BARE = new RegExp(`(?<![\\w/])(?:(?:ftp|ircs?|this-wiki)://|mailto:)${ADDRESS}(?<![.,;:!?)])`, 'gi');
const STARTS_WITH_SCHEME = new RegExp(`^(?:${SCHEME}|//)`, 'i');

export function addressOfPage(title: string): string {
  return OWN + percentEncode(withoutMarkers(title).toWellFormed());
}

export function isAddress(text: string): boolean {
  return STARTS_WITH_SCHEME.test(text);
}

export function convertOutsideLinks(text: string, context: Context): string {
  return text
    .replace(BRACKETED, (_, address: string, __, label: string) => linkTo(address, label.trim(), context))
    .replace(BARE, (address) => linkTo(address, '', context));
}

/** The link's marker. Without a label it shows its address. */
export function linkTo(typed: string, label: string, context: Context): string {
  const { markers, site } = context;
  const href = decodeEntities(typed).replace(/^\/\//, 'https://');
  if (href.startsWith(OWN)) {
    const path = href.split(OWN).at(-1)!;
    const target = /[?&]title=([^&]*)/.exec(path)?.[1] ?? path.replace(/^\/wiki\//, '').split('?')[0]!;
    const { title, namespace, name } = fullTitle(target, site);
    const shown = label || escapeText(title);
    if (name === '' || name.startsWith('/') || namespace === NAMESPACE.special) return markers.hold(shown);
    const attributes =
      namespace === NAMESPACE.media || namespace === NAMESPACE.file
        ? { 'data-file': name }
        : { 'data-page': title, 'data-section': sectionOf(percentDecode(target)) || undefined };
    return markers.hold(`${startTag('a', attributes)}${shown}</a>`);
  }
  if (!LINK_SCHEMES.includes(href.split(':', 1)[0]!.toLowerCase()))
    return markers.hold(label ? `${label} (${escapeText(href)})` : escapeText(href));
  return markers.hold(`${startTag('a', { href })}${label || escapeText(href)}</a>`);
}
