import { defaultTreeAdapter, html, parseFragment, type DefaultTreeAdapterTypes } from 'parse5';
import { VOID } from '../sanitize/whitelist.js';
import { MAX_NESTING } from '../source.js';
import { element, NO_ATTRIBUTES, type Atom, type Attributes, type Element, type Token } from './nodes.js';

/** The article as a browser would build it, before it has paragraphs. A string is plain text. */
export type Parsed = string | Element<Parsed> | Atom | { kind: 'blank' };

/** More elements than this would not fit in the memory of a small server. */
export const MAX_ELEMENTS = 150_000;

/** The tags are nested too deep, too many, or so tangled that the page would far outgrow its source. */
export class TreeLimitError extends Error {
  constructor(
    readonly reason: 'deep' | 'many' | 'tangled',
    /** Where in the source the limit was passed, if that is known. */
    readonly offset?: number,
  ) {
    super(`The tags are too ${reason}.`);
  }
}

// Placeholders for parse5. The scanner drops <wbr> and comments, so an author can forge neither.
const ATOM = 'wbr';
const BLANK = '\n<!---->';
// HTML's empty tag. It keeps `&am` and `p;` apart once the comment between them has gone.
const SEAM = '</>';
const CONTEXT = defaultTreeAdapter.createElement('div', html.NS.HTML, []);

/** Nests the tokens with parse5. Atoms and attributes pass through it as numbers. */
export function parseTokens(tokens: Token[], sourceLength: number): Parsed[] {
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
    if (depth > MAX_NESTING && (!atom || atom.kind === 'literal')) {
      throw new TreeLimitError('deep', atom?.content.offset);
    }
    if (atom) return atom;
    const children = node.childNodes.map((child) => convert(child, depth + 1));
    return element(node.tagName, attributeSets[number] ?? NO_ATTRIBUTES, children);
  };

  const maxElements = sourceLength / 2 + 10_000;
  let fragment: DefaultTreeAdapterTypes.DocumentFragment;
  try {
    fragment = parseFragment(CONTEXT, pieces.join(''), { treeAdapter: boundedAdapter(maxElements) });
  } catch (error) {
    if (!(error instanceof TreeLimitError) || error.reason === 'tangled') throw error;
    const culprit =
      error.reason === 'many'
        ? startTagPastLimit(tokens)
        : tokens.slice(0, pieceAtLimit(pieces, maxElements) + 1).findLast((token) => token.kind === 'start');
    throw new TreeLimitError(error.reason, culprit?.offset);
  }
  return fragment.childNodes.map((node) => convert(node, 1));
}

/** The tag near which there come to be too many elements. Those that the parser adds by itself are not counted. */
function startTagPastLimit(tokens: Token[]): { offset: number } | undefined {
  const starts = tokens.filter((token) => token.kind === 'start').filter(({ tag }) => !VOID.has(tag));
  return starts[MAX_ELEMENTS] ?? starts.at(-1);
}

/** The index of the piece at which parsing passes a limit. It parses again, because tracking positions is slow. */
function pieceAtLimit(pieces: string[], maxElements: number): number {
  let reached = 0;
  const treeAdapter: typeof defaultTreeAdapter = {
    ...boundedAdapter(maxElements),
    setNodeSourceCodeLocation(_, location) {
      reached = Math.max(reached, location?.startOffset ?? 0);
    },
  };
  try {
    parseFragment(CONTEXT, pieces.join(''), { treeAdapter, sourceCodeLocationInfo: true });
  } catch (error) {
    if (!(error instanceof TreeLimitError)) throw error;
  }
  return pieces.findIndex((piece) => (reached -= piece.length) < 0);
}

/** Limits depth and elements: parse5's work on a tag grows with depth, and each block reopens unclosed tags. */
export function boundedAdapter(maxElements: number): typeof defaultTreeAdapter {
  // The parser first opens a root of its own.
  let depth = -1;
  let opened = 0;
  return {
    ...defaultTreeAdapter,
    onItemPush() {
      if (++depth > MAX_NESTING) throw new TreeLimitError('deep');
      if (++opened > maxElements) throw new TreeLimitError('tangled');
      if (opened > MAX_ELEMENTS) throw new TreeLimitError('many');
    },
    onItemPop() {
      depth--;
    },
  };
}
