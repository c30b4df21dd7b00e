import { decodeEntities } from './entities.js';
import { NO_ATTRIBUTES, type Attributes } from './nodes.js';
import type { Tag } from './scan-tag.js';
import { cleanUrl } from './urls.js';
import { quote, type Warn } from './warnings.js';
import { ALLOWED_ATTRIBUTES, LINK_SCHEMES, PAGE_IDS, URL_ATTRIBUTES, WEB_SCHEMES } from './whitelist.js';

const CLASS_OF_A_CONTROL = /^(?:ui|cm)-/i;
const CLASS_OF_A_FORM = /^(?:internal|category|new|hyperspec|download)$/i;

/** The attributes that an author's tag may keep, decoded. Warns of the others. */
export function keepAttributes(tag: Tag, warn: Warn): Attributes {
  if (tag.attributes.length === 0 && tag.name !== 'img') return NO_ATTRIBUTES;
  const kept: Record<string, string> = {};
  const seen = new Set<string>();
  for (const { name, value, offset } of tag.attributes) {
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
    const reserved = CLASS_OF_A_CONTROL.test(name) || (tag === 'a' && CLASS_OF_A_FORM.test(name));
    if (reserved) warn(`The class ${quote(name)} is reserved for the site, and is dropped.`);
    else kept.push(name);
  }
  return kept.join(' ') || undefined;
}
