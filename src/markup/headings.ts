import type { Heading } from './document.js';
import type { Node } from './nodes.js';
import { clip, readBlocks } from './reading.js';
import { HEADINGS, PAGE_IDS } from './whitelist.js';

// An unclosed heading holds the rest of the article.
const MAX_TEXT_LENGTH = 200;
const MAX_ID_LENGTH = 80;

/** Gives each heading an id that neither the page nor an author's anchor has, and lists those with text. */
export function nameHeadings(nodes: Node[], anchors: Set<string>): Heading[] {
  const headings: Heading[] = [];
  const taken = new Set([...PAGE_IDS, ...anchors]);
  const lastNumbers = new Map<string, number>();

  const claim = (stem: string): string => {
    let id = stem;
    let number = lastNumbers.get(stem) ?? 1;
    while (taken.has(id)) id = `${stem}-${++number}`;
    lastNumbers.set(stem, number);
    taken.add(id);
    return id;
  };

  const visit = (node: Node): void => {
    if (typeof node === 'string' || node.kind !== 'element') return;
    if (!HEADINGS.has(node.tag)) return node.children.forEach(visit);
    const text = clip(readBlocks(node.children).join(' '), MAX_TEXT_LENGTH);
    const id = claim(stemOf(text));
    node.attributes = { id, ...node.attributes };
    if (text) headings.push({ level: Number(node.tag[1]), id, text });
  };

  nodes.forEach(visit);
  return headings;
}

function stemOf(text: string): string {
  const words = clip(text, MAX_ID_LENGTH)
    .toLowerCase()
    .normalize('NFC')
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  return words?.join('-') ?? 'section';
}
