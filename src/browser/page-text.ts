import { countWhile, ShownText, type Side, withoutSpace } from './shown-text.js';

interface TextNode {
  node: Text;
  text: string;
}

/** The text of a rendered article, or of its part from one heading up to another. */
export class PageText extends ShownText<TextNode> {
  constructor(article: Element, from?: Element, until?: Element) {
    super(textNodes(article, from, until));
  }

  /** The offset of a point of the document, as a selection gives one. */
  offsetOf(container: Node, offset: number): number {
    const point = new Range();
    point.setStart(container, offset);
    const index = countWhile(this.pieces, ({ node }) => point.comparePoint(node, node.length) < 0);
    return this.offsetIn(index, this.pieces[index]?.node === container ? offset : 0);
  }

  /** The word on this side of an offset. Opens the folds that hide it. */
  revealWord(offset: number, side: Side): Range | undefined {
    const found = this.characterAt(offset, side);
    if (!found) return undefined;
    const { node, text } = found.piece;
    const isInWord = (at: number): boolean =>
      Math.abs(at - found.index) < 30 && withoutSpace(text.charAt(at)) !== '';
    let [start, end] = [found.index, found.index + 1];
    while (isInWord(start - 1)) start--;
    while (isInWord(end)) end++;
    for (let inner: Node = node; inner.parentNode; inner = inner.parentNode) {
      if (inner.parentNode instanceof HTMLDetailsElement && inner.nodeName !== 'SUMMARY')
        inner.parentNode.open = true;
    }
    const word = new Range();
    word.setStart(node, start);
    word.setEnd(node, end);
    return word;
  }
}

function textNodes(article: Element, from?: Element, until?: Element): TextNode[] {
  const walker = document.createTreeWalker(article, NodeFilter.SHOW_TEXT);
  walker.currentNode = from ?? article;
  const found: TextNode[] = [];
  for (let node; (node = walker.nextNode() as Text | null);) {
    if (until && until.compareDocumentPosition(node) & Node.DOCUMENT_POSITION_FOLLOWING) break;
    // Such classes are the wiki's own, as on the button that copies code.
    if (!node.parentElement?.className.startsWith('ui-')) found.push({ node, text: node.data });
  }
  return found;
}
