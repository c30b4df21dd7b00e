import type { Heading } from '../document.js';
import { HEADINGS, PAGE_IDS } from '../sanitize/whitelist.js';
import type { Node } from '../tree/nodes.js';
import { clip, MAX_HEADING_LENGTH, readBlocks } from './plain-text.js';

const MAX_ID_LENGTH = 80;

/** Gives each heading an id that neither the page nor an author's anchor has, and lists those with text. */
export function nameHeadings(nodes: Node[], anchors: Set<string>): Heading[] {
  const headings: Heading[] = [];
  const taken = new Set([...PAGE_IDS, ...anchors]);
  const lastNumbers = new Map<string, number>();

  const claim = (slug: string): string => {
    let id = slug;
    let number = lastNumbers.get(slug) ?? 1;
    while (taken.has(id)) id = `${slug}-${++number}`;
    lastNumbers.set(slug, number);
    taken.add(id);
    return id;
  };

  const visit = (node: Node): void => {
    if (typeof node === 'string' || node.kind !== 'element') return;
    if (!HEADINGS.has(node.tag)) return node.children.forEach(visit);
    const text = clip(readBlocks(node.children).join(' '), MAX_HEADING_LENGTH);
    const id = claim(slugOf(text));
    node.id = id;
    if (text) headings.push({ level: Number(node.tag[1]), id, text });
  };

  nodes.forEach(visit);
  return headings;
}

/** The id of a heading with this text, unless that id is taken. */
export function slugOf(text: string): string {
  const words = clip(text, MAX_ID_LENGTH)
    .toLowerCase()
    .normalize('NFC')
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  return words?.join('-') ?? 'section';
}
