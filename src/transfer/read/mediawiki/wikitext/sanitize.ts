// Keeps the HTML tags that wikitext allows, and escapes all else. After it, each "<" in the text starts a tag.
import { ALLOWED_ATTRIBUTES } from '../../../../markup/sanitize/whitelist.js';
import { names, parseAttributes } from './html.js';
import { withoutMarkers } from './markers.js';

export const HTML_TAGS =
  names(`abbr b bdi bdo big blockquote br caption center cite code col colgroup data dd del
  dfn div dl dt em font h1 h2 h3 h4 h5 h6 hr i ins kbd li mark ol p pre q rb rp rt rtc ruby s samp small span strike
  strong sub sup table tbody td tfoot th thead time tr tt u ul var wbr a img details summary`);

const VOID = names('br hr wbr col img');

export function sanitize(text: string): string {
  /** For each open `<span>`, whether its tags are kept. Most only held a style, which an article cannot. */
  const spans: boolean[] = [];
  let isInLink = false;

  function tag(isEnd: boolean, name: string, typed: string): string | undefined {
    if (name === 'a' || name === 'img') {
      // Only wikis that allow raw HTML show these as tags, and nobody types them for another reason.
      const isTag = isEnd ? isInLink : /\b(?:href|src)\s*=\s*["']?https?:/i.test(typed);
      if (!isTag) return undefined;
      if (name === 'a') isInLink = !isEnd;
    }
    if (VOID.has(name)) return isEnd && name !== 'br' ? '' : `<${name}${keptAttributes(name, typed)}>`;
    if (isEnd) return name === 'span' && !spans.pop() ? '' : `</${name}>`;

    const attributes = keptAttributes(name, typed);
    const id =
      /\bid\s*=/i.test(typed) && /^(?:span|div|cite)$/.test(name) && parseAttributes(typed).get('id');
    const anchor = id ? `<a name="${armour(id.replace(/\s+/g, '_'))}"></a>` : '';
    if (typed.endsWith('/')) return name === 'span' ? anchor : `<${name}${attributes}>${anchor}</${name}>`;
    if (name === 'span') spans.push(attributes !== '');
    return name === 'span' && attributes === '' ? anchor : `<${name}${attributes}>${anchor}`;
  }

  return withoutHidden(text).replace(
    /<(\/?)([a-z][a-z\d]*)((?:[\s/][^<>]*)?)>|[<>]|&(?!#?\w+;)/gi,
    (typed, slash?: string, name?: string, attributes?: string) => {
      const known = name && HTML_TAGS.has(name.toLowerCase()) && !isComparison(attributes!);
      const kept = known ? tag(slash === '/', name.toLowerCase(), attributes!) : undefined;
      return (
        kept ??
        typed
          .replace(/&(?!#?\w+;)/g, '&amp;')
          .replaceAll('<', '&lt;')
          .replaceAll('>', '&gt;')
      );
    },
  );
}

/** As in `a<b and c>d`, whose words a tag would swallow. */
function isComparison(attributes: string): boolean {
  return !attributes.includes('=') && /\S\s+[^\s/]/.test(attributes);
}

/** Templates hide sort keys and data for machines so. */
function withoutHidden(text: string): string {
  return text.replace(/<(span|div)\s([^<>]*)>[^<>\n[\x7f]*<\/\1>/gi, (whole, _, attributes: string) =>
    /display\s*:\s*none/i.test(attributes) && !/\bid\s*=/i.test(attributes) ? '' : whole,
  );
}

/** The attributes that an article can hold, each after a space. */
export function keptAttributes(name: string, typed: string): string {
  if (!typed.includes('=')) return '';
  const allowed = [...ALLOWED_ATTRIBUTES['*']!, ...(ALLOWED_ATTRIBUTES[name] ?? [])];
  return [...parseAttributes(withoutMarkers(typed))]
    .filter(([key, value]) => allowed.includes(key) && value !== '')
    .map(([key, value]) => ` ${key}="${armour(value)}"`)
    .join('');
}

/** Escapes the signs that a later pass would read. */
function armour(value: string): string {
  return withoutMarkers(value).replace(/[&<>"'[\]|!:\n]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}
