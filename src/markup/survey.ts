import type { Document, Reference } from './document.js';
import type { Node } from './nodes.js';
import { readBlocks } from './reading.js';

/** Reads the indexes off the tree that is shown, so that they cannot disagree with the page. */
export function survey(
  nodes: Node[],
): Pick<Document, 'links' | 'topics' | 'lists' | 'symbols' | 'searchText'> {
  const references = {
    link: new Map<string, Reference>(),
    topic: new Map<string, Reference>(),
    list: new Map<string, Reference>(),
  };
  const symbols = new Set<string>();
  const unseenTargets = new Set<string>();

  const visit = (node: Node): void => {
    if (typeof node === 'string' || node.kind === 'verbatim') return;
    if (node.kind === 'element') {
      const { href } = node.attributes;
      if (href !== undefined && href !== node.children[0]) unseenTargets.add(href);
      node.children.forEach(visit);
    } else if (node.kind === 'clhs') {
      if (node.symbol !== undefined) symbols.add(node.symbol);
    } else {
      const { kind, key, title } = node;
      if (!references[kind].has(key)) references[kind].set(key, { key, title });
      if (kind !== 'list' && node.text !== title) unseenTargets.add(title);
    }
  };
  nodes.forEach(visit);

  return {
    links: [...references.link.values()],
    topics: [...references.topic.values()],
    lists: [...references.list.values()],
    symbols: [...symbols],
    searchText: [...readBlocks(nodes), ...unseenTargets].join('\n'),
  };
}
