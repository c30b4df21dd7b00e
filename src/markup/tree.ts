import { defaultTreeAdapter, html, parseFragment, type DefaultTreeAdapterTypes } from 'parse5';
import { NO_ATTRIBUTES, type Atom, type Attributes, type Token } from './nodes.js';
import { MAX_NESTING } from './source.js';

/** The article as a browser would build it, before it has paragraphs. A string is plain text. */
export type Parsed = string | ParsedElement | Atom | { kind: 'blank' };

export interface ParsedElement {
  kind: 'element';
  tag: string;
  attributes: Attributes;
  children: Parsed[];
}

/** The tags are nested too deep, or so tangled that the page would far outgrow its source. */
export class Unwieldy extends Error {
  constructor(readonly reason: 'deep' | 'tangled') {
    super(`The tags are too ${reason}.`);
  }
}

// The scanner lets through neither this element nor comments, so an author can forge neither stand-in.
const ATOM = 'wbr';
const BLANK = '\n<!---->';
// HTML's empty tag. It keeps `&am` and `p;` apart once the comment between them has gone.
const SEAM = '</>';
const CONTEXT = defaultTreeAdapter.createElement('div', html.NS.HTML, []);

/** parse5 decides what is inside what. Atoms and attributes pass through it as numbers. */
export function buildTree(tokens: Token[], sourceLength: number): Parsed[] {
  const atoms: Atom[] = [];
  const attributeSets: Attributes[] = [];
  // Equal sets share a number, because HTML reopens at most three equal elements that were left open.
  const numbers = new Map<string, number>();
  const numberOf = (attributes: Attributes): number => {
    const spelling = JSON.stringify(attributes);
    const number = numbers.get(spelling) ?? attributeSets.push(attributes) - 1;
    numbers.set(spelling, number);
    return number;
  };

  const pieces = tokens.map((token, i) => {
    switch (token.kind) {
      case 'text':
        return tokens[i - 1]?.kind === 'text' ? SEAM + token.html : token.html;
      case 'blank':
        return BLANK;
      case 'start':
        return `<${token.tag}${token.attributes === NO_ATTRIBUTES ? '' : ` n=${numberOf(token.attributes)}`}>`;
      case 'end':
        return `</${token.tag}>`;
      default:
        return `<${ATOM} n=${atoms.push(token) - 1}>`;
    }
  });

  const convert = (node: DefaultTreeAdapterTypes.ChildNode, depth: number): Parsed => {
    if (defaultTreeAdapter.isTextNode(node)) return node.value;
    if (!defaultTreeAdapter.isElementNode(node)) return { kind: 'blank' };
    const number = Number(node.attrs[0]?.value ?? -1);
    const atom = node.tagName === ATOM ? atoms[number] : undefined;
    if (depth > MAX_NESTING && (!atom || atom.kind === 'literal')) throw new Unwieldy('deep');
    if (atom) return atom;
    const children = node.childNodes.map((child) => convert(child, depth + 1));
    return {
      kind: 'element',
      tag: node.tagName,
      attributes: attributeSets[number] ?? NO_ATTRIBUTES,
      children,
    };
  };

  const treeAdapter = boundedAdapter(sourceLength / 2 + 10_000);
  return parseFragment(CONTEXT, pieces.join(''), { treeAdapter }).childNodes.map((node) => convert(node, 1));
}

/** parse5's work on a tag grows with the open elements, and it reopens unclosed ones in every block. */
function boundedAdapter(maxElements: number): typeof defaultTreeAdapter {
  // The parser first opens a root of its own.
  let depth = -1;
  let opened = 0;
  return {
    ...defaultTreeAdapter,
    onItemPush() {
      if (++depth > MAX_NESTING) throw new Unwieldy('deep');
      if (++opened > maxElements) throw new Unwieldy('tangled');
    },
    onItemPop() {
      depth--;
    },
  };
}
