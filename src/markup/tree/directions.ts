import { directionOf, type Direction } from '../direction.js';
import { BLOCKS } from '../sanitize/whitelist.js';
import type { Node } from './nodes.js';

/** The parts of a table that follow its direction, so that the columns stay in line. */
const TABLE_PARTS = new Set(['colgroup', 'col', 'thead', 'tbody', 'tfoot', 'tr']);

/**
 * Gives `dir` to each block whose text runs against the block around it. Inside an author's own `dir` nothing
 * is changed. `dir="auto"` would not do, since a list would then pass over the text of its items.
 */
export function setDirections(nodes: Node[], inherited: Direction = 'ltr'): void {
  for (const node of nodes) {
    if (typeof node === 'string' || node.kind !== 'element' || node.attributes.dir !== undefined) continue;
    let direction = inherited;
    if (node.tag === 'pre') direction = 'ltr';
    else if (BLOCKS.has(node.tag) && !TABLE_PARTS.has(node.tag))
      direction = firstDirection(node.children) ?? inherited;
    if (direction !== inherited) node.attributes = { ...node.attributes, dir: direction };
    setDirections(node.children, direction);
  }
}

/** Code does not count: a sentence in any language may start with a symbol's name. */
function firstDirection(nodes: Node[]): Direction | undefined {
  for (const node of nodes) {
    let direction: Direction | undefined;
    if (typeof node === 'string') direction = directionOf(node);
    else if (node.kind === 'element') direction = firstDirection(node.children);
    else if (node.kind === 'link' || node.kind === 'topic') direction = directionOf(node.text);
    if (direction) return direction;
  }
  return undefined;
}
