import { parseBody, textOf } from '../../../../convert/tree.js';

const COMMON: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"' };

/** Decodes the entities that end in a semicolon, which are the only ones that MediaWiki reads. */
export function decodeEntities(text: string): string {
  return text.replace(/&#?\w{1,32};/g, (entity) => {
    const decoded = COMMON[entity] ?? textOf(parseBody(entity));
    // A browser reads "&notes;" as "¬es;".
    return decoded.length > 1 && decoded.endsWith(';') ? entity : decoded;
  });
}

export function escapeText(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

/** A start tag. An attribute without a value is left out. */
export function startTag(name: string, attributes: Record<string, string | undefined>): string {
  let tag = `<${name}`;
  for (const [key, value] of Object.entries(attributes))
    if (value !== undefined) tag += ` ${key}="${escapeText(value).replaceAll('"', '&quot;')}"`;
  return `${tag}>`;
}

/** The attributes in a tag or at the start of a table's line, by their lower-cased names. */
export function parseAttributes(text: string): Map<string, string> {
  const attributes = new Map<string, string>();
  for (const [, name, ...values] of text.matchAll(/([\w:-]+)(?:\s*=\s*(?:"([^"]*)"?|'([^']*)'?|(\S*)))?/g))
    attributes.set(name!.toLowerCase(), decodeEntities(values.find(Boolean) ?? '').trim());
  return attributes;
}

/** The text of HTML that the converter made, in which each "<" starts a tag or a comment. */
export function plainText(html: string): string {
  return decodeEntities(html.replace(/<br>/g, ' ').replace(/<!--[^]*?-->|<[^<>]*>/g, ''));
}

export function names(list: string): Set<string> {
  return new Set(list.trim().split(/\s+/));
}
