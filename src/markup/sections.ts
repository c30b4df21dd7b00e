import { nameHeadings } from './extract/headings.js';
import { HEADINGS } from './sanitize/whitelist.js';
import { scan } from './scan/scanner.js';
import { buildTree } from './tree/build.js';
import type { Node, Token } from './tree/nodes.js';

/** A heading, and all of the source up to the next heading of its rank or higher. */
export interface Section {
  id: string;
  /** The heading's words. */
  heading: string;
  start: number;
  /** Where its text ends. Only white space lies between `end` and `next`. */
  end: number;
  next: number;
}

/** Carries a heading's offset through the parser. It is not on the whitelist, so no author can write it. */
const OFFSET = 'source-offset';

function withOffset(token: Token): Token {
  if (token.kind !== 'start' || !HEADINGS.has(token.tag)) return token;
  return { ...token, attributes: { ...token.attributes, [OFFSET]: String(token.offset) } };
}

/** The sections of a stored source, in its order. The parse is the page's own, and so are the ids. */
export function findSections(source: string): Section[] {
  const ignore = (): void => undefined;
  const { nodes, anchors } = buildTree(scan(source, ignore).map(withOffset), source.length, ignore);
  const words = new Map(nameHeadings(nodes, anchors).map(({ id, text }) => [id, text]));

  const headings: { id: string; level: number; start: number }[] = [];
  const visit = (node: Node): void => {
    if (typeof node === 'string' || node.kind !== 'element') return;
    if (!HEADINGS.has(node.tag)) return node.children.forEach(visit);
    headings.push({ id: node.id ?? '', level: Number(node.tag[1]), start: Number(node.attributes[OFFSET]) });
  };
  nodes.forEach(visit);

  // Going backwards, this holds where a section of each level would stop.
  const stops = Array<number>(7).fill(source.length);
  return headings
    .sort((a, b) => b.start - a.start)
    .map(({ id, level, start }) => {
      const next = stops[level] ?? source.length;
      stops.fill(start, level);
      const end = start + source.slice(start, next).trimEnd().length;
      return { id, heading: words.get(id) ?? '', start, end, next };
    })
    .reverse();
}
