// Makes paragraphs of a run of words. Each piece carries its own formats, so those of neighbours can be joined.
import { MAX_SOURCE_BYTES } from '../../markup/source.js';
import { readBareUrl } from '../../markup/scan/bare-urls.js';
import { Refusal } from '../../refusal.js';
import * as dom from '../tree.js';

/** An inline element around a piece, such as `<b>` or a link. */
export interface Mark {
  tag: string;
  attrs: dom.Element['attrs'];
}

/** A text, or an element without text such as a picture, and its marks from the outermost in. */
export interface Piece {
  content: string | dom.Element;
  marks: Mark[];
}

const isBreak = (piece?: Piece): boolean =>
  typeof piece?.content === 'object' && piece.content.tagName === 'br';
const isBlank = ({ content }: Piece): boolean => typeof content === 'string' && content.trim() === '';

export class Paragraphs {
  /** A link around many blocks is repeated in each, so its address is counted each time. */
  private addressesLength = 0;

  /** Two line breaks in a row start a new paragraph, and those at its ends are dropped. */
  of(run: Piece[]): dom.Element[] {
    const lines: Piece[][] = [[]];
    for (const piece of run) {
      if (isBreak(piece)) lines.push([]);
      else lines.at(-1)!.push(piece);
    }
    const paragraphs: Piece[][] = [[]];
    for (const line of lines.map(withCollapsedSpace)) {
      const paragraph = paragraphs.at(-1)!;
      if (line.length === 0) paragraphs.push([]);
      else if (paragraph.length > 0) {
        const marks = paragraph
          .at(-1)!
          .marks.filter((mark) => mark.tag !== 'code' && line[0]!.marks.includes(mark));
        paragraph.push({ content: dom.createElement('br'), marks }, { content: '\n', marks });
      }
      for (const piece of line) paragraph.push(piece);
    }
    return paragraphs
      .filter((pieces) => pieces.length > 0)
      .map((pieces) => dom.createElement('p', withBareUrls(this.nested(pieces, 0))));
  }

  private nested(pieces: Piece[], depth: number): dom.Child[] {
    const nodes: dom.Child[] = [];
    for (let at = 0, end = 1; at < pieces.length; at = end++) {
      const { content, marks } = pieces[at]!;
      const [mark, last] = [marks[depth], nodes.at(-1)];
      if (mark) {
        while (end < pieces.length && isSame(pieces[end]!.marks[depth], mark)) end++;
        this.addressesLength += mark.attrs[0]?.value.length ?? 0;
        if (this.addressesLength > 2 * MAX_SOURCE_BYTES)
          throw new Refusal(
            'invalid',
            'the addresses of its links are together longer than an article can be.',
          );
        nodes.push(
          dom.createElement(mark.tag, this.nested(pieces.slice(at, end), depth + 1), [...mark.attrs]),
        );
      } else if (typeof content !== 'string') nodes.push(content);
      else if (last && 'value' in last) last.value += content;
      else nodes.push(dom.createText(content));
    }
    return nodes;
  }
}

function isSame(one: Mark | undefined, other: Mark): boolean {
  return one === other || (one?.tag === other.tag && one.attrs[0]?.value === other.attrs[0]?.value);
}

/** A line without white space at its ends, and with one space where two pieces meet. */
function withCollapsedSpace(line: Piece[]): Piece[] {
  const pieces: Piece[] = [];
  let afterSpace = true;
  for (const piece of line.slice(0, line.findLastIndex((each) => !isBlank(each)) + 1)) {
    const content: Piece['content'] =
      typeof piece.content === 'string' && afterSpace ? piece.content.trimStart() : piece.content;
    if (content === '') continue;
    afterSpace = typeof content === 'string' && /\s/.test(content.at(-1)!);
    pieces.push({ content, marks: piece.marks });
  }
  const last = pieces.at(-1);
  if (typeof last?.content === 'string') last.content = last.content.trimEnd();
  return pieces;
}

/** Leaves a link that shows its own address as text, where the markup will link just that. */
function withBareUrls(nodes: dom.Child[]): dom.Child[] {
  return nodes.map((node, at) => {
    const href = node.nodeName === 'a' ? dom.attribute(node, 'href') : undefined;
    if (
      !href ||
      !/^https?:\/\/[^\s&(<]+$/.test(href) ||
      dom.textOf(node) !== href ||
      dom.elements(node).length > 0
    )
      return node;
    const [before, after] = [nodes[at - 1], nodes[at + 1]];
    if (before && !('value' in before && /\s/.test(before.value.at(-1)!))) return node;
    const rest = after ? 'value' in after && /^[.,;:!?]?\s|^[.!?]$/.exec(after.value)?.[0] : '';
    const isAlone = typeof rest === 'string' && (/\s/.test(rest) || at + 2 >= nodes.length);
    return isAlone && readBareUrl(href + rest, 0).url === href ? dom.createText(href) : node;
  });
}
