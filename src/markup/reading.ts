import type { Node } from './nodes.js';
import { BLOCKS } from './whitelist.js';

// A source has lost its NULs before it is scanned.
const BOUNDARY = '\0';

/** The text as it is read: one string for each block, with its white space collapsed. */
export function readBlocks(nodes: Node[]): string[] {
  const pieces: string[] = [];
  const read = (node: Node): void => {
    if (typeof node === 'string') pieces.push(node);
    else if (node.kind === 'list') pieces.push(BOUNDARY);
    else if (node.kind !== 'element') pieces.push(node.text);
    else if (node.tag === 'br') pieces.push(' ');
    else if (!BLOCKS.has(node.tag)) node.children.forEach(read);
    else {
      pieces.push(BOUNDARY);
      node.children.forEach(read);
      pieces.push(BOUNDARY);
    }
  };
  nodes.forEach(read);
  return collapseSpace(pieces.join(''))
    .split(BOUNDARY)
    .map((block) => block.trim())
    .filter(Boolean);
}

export function collapseSpace(text: string): string {
  // Leaves the many single spaces alone, which is several times faster than replacing each.
  return text.replace(/\s{2,}|[^\S ]/g, ' ');
}

/** At most `length` UTF-16 units, and never half a character. */
export function clip(text: string, length: number): string {
  return text.length <= length ? text : text.slice(0, length).replace(/[\ud800-\udbff]$/, '');
}
