import { parseFragment, type DefaultTreeAdapterTypes } from 'parse5';
import type { Tag } from '../scan/tags.js';
import { NO_ATTRIBUTES, type Attributes } from '../tree/nodes.js';
import { quote, type Warn } from '../warnings.js';
import { cleanUrl } from './urls.js';
import { ALLOWED_ATTRIBUTES, LINK_SCHEMES, PAGE_IDS, URL_ATTRIBUTES, WEB_SCHEMES } from './whitelist.js';

const CONTROL_CLASS = /^(?:ui|cm)-/i;
const SHORT_FORM_CLASS = /^(?:internal|category|new|hyperspec|download)$/i;

/** The attributes that an author's tag may keep, decoded. Warns of the others. */
export function keepAttributes(tag: Tag, warn: Warn): Attributes {
  if (tag.attributes.length === 0 && tag.name !== 'img') return NO_ATTRIBUTES;
  const kept: Record<string, string> = {};
  const seen = new Set<string>();
  for (const { name, value, offset, openQuote } of tag.attributes) {
    if (openQuote) warn(offset, `The quote after ${quote(name)} is not closed.`);
    // As in HTML, the first of two attributes with one name wins.
    if (seen.has(name)) continue;
    seen.add(name);
    const checked = check(tag.name, name, value, (message) => warn(offset, message));
    if (checked !== undefined) kept[name] = checked;
  }
  if (tag.name === 'img') kept.alt ??= '';
  return kept;
}

function check(tag: string, name: string, raw: string, warn: (message: string) => void): string | undefined {
  if (!ALLOWED_ATTRIBUTES['*']?.includes(name) && !ALLOWED_ATTRIBUTES[tag]?.includes(name)) {
    warn(`The attribute ${quote(name)} is not allowed on <${tag}>, and is dropped.`);
    return undefined;
  }
  const value = decodeEntities(raw);
  if (name === 'class') return keepClasses(tag, value, warn);
  if (name === 'name' && (PAGE_IDS.has(value) || value.includes(':'))) {
    warn(`The anchor name ${quote(value)} is reserved for the site, and is dropped.`);
    return undefined;
  }
  if (!URL_ATTRIBUTES.has(name)) return value;

  const schemes = name === 'href' ? LINK_SCHEMES : WEB_SCHEMES;
  const url = cleanUrl(value, schemes);
  if (url === undefined) {
    warn(`The URL ${quote(value)} is dropped: it must be relative, or one of ${schemes.join(', ')}.`);
  }
  return url || undefined;
}

function keepClasses(tag: string, value: string, warn: (message: string) => void): string | undefined {
  const kept: string[] = [];
  for (const name of value.match(/\S+/g) ?? []) {
    const reserved = CONTROL_CLASS.test(name) || (tag === 'a' && SHORT_FORM_CLASS.test(name));
    if (reserved) warn(`The class ${quote(name)} is reserved for the site, and is dropped.`);
    else kept.push(name);
  }
  return kept.join(' ') || undefined;
}

/** Decodes entities as HTML does in an attribute, where a URL's `&copy=1` stays as it is. */
export function decodeEntities(value: string): string {
  if (!/&(?:#|[a-z]{2})/i.test(value)) return value;
  const [parsed] = parseFragment(`<br a="${value.replaceAll('"', '&quot;')}">`).childNodes;
  return (parsed as DefaultTreeAdapterTypes.Element).attrs[0]?.value ?? value;
}
