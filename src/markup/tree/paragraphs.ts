import { BLOCKS, HEADINGS, VOID } from '../sanitize/whitelist.js';
import type { Warn } from '../warnings.js';
import { Inlines } from './inlines.js';
import { element, NO_ATTRIBUTES } from './nodes.js';
import type { Attributes, Element, Literal, Node, ShortForm } from './nodes.js';
import type { Parsed } from './parse.js';

const VISIBLE = /[^ \t\n\r\f]/;
const LISTS = new Set(['ul', 'ol', 'dl']);
const ITEM_FAMILIES: Record<string, string> = { li: 'li', dt: 'dd', dd: 'dd' };

/** Inline content between two breaks. */
interface Run {
  kind: 'run';
  children: Node[];
  /** Whether the run shows anything, and so can be a paragraph. */
  visible: boolean;
  /** The attributes of the author's own `<p>` around the run. */
  attributes?: Attributes;
}

/** The inside of one block, while it is laid out. */
interface Flow {
  pieces: (Run | Exclude<Node, string>)[];
  run?: Run;
  authorParagraph?: Attributes;
  /** Whether all runs become paragraphs, as they do once two have only a break between them. */
  loose: boolean;
  afterText: boolean;
  inHeading: boolean;
  /** The family of the item that a browser would close on meeting another of its kind here. */
  item?: string;
}

export interface Layout {
  nodes: Node[];
  anchors: Set<string>;
}

/** Makes paragraphs, and leaves a tree that a browser reads back unchanged from its HTML. */
export function makeParagraphs(tree: Parsed[], sourceLength: number, warn: Warn): Layout {
  const inlines = new Inlines(2 * sourceLength + 100_000);
  const flow: Flow = { pieces: [], loose: true, afterText: false, inHeading: false };
  return { nodes: new ParagraphBuilder(inlines, warn).fill(flow, tree, 'p'), anchors: inlines.anchors };
}

class ParagraphBuilder {
  constructor(
    private readonly inlines: Inlines,
    private readonly warn: Warn,
  ) {}

  fill(flow: Flow, children: Parsed[], paragraphTag: string): Node[] {
    for (const child of children) this.place(flow, child);
    this.endRun(flow);
    const nodes: Node[] = [];
    for (const piece of flow.pieces) {
      if (piece.kind !== 'run') nodes.push(piece);
      else if (piece.visible && piece.attributes) {
        nodes.push(this.inlines.copy(paragraphTag, piece.attributes, piece.children));
      } else if (piece.visible && flow.loose)
        nodes.push(element(paragraphTag, NO_ATTRIBUTES, piece.children));
      else for (const child of piece.children) nodes.push(child);
    }
    return nodes;
  }

  private place(flow: Flow, node: Parsed): void {
    if (typeof node === 'string') {
      const visible = VISIBLE.test(node);
      if (visible || flow.run) this.append(flow, node, visible);
    } else if (node.kind === 'blank') this.endRun(flow);
    else if (node.kind === 'literal') this.placeLiteral(flow, node);
    else if (node.kind !== 'element') this.placeShortForm(flow, node);
    else if (node.tag === 'p') this.placeParagraph(flow, node);
    else if (BLOCKS.has(node.tag)) this.placeBlock(flow, node);
    else if (VOID.has(node.tag))
      this.append(flow, element(node.tag, node.attributes, []), node.tag === 'img');
    else this.placeInline(flow, node);
  }

  private placeParagraph(flow: Flow, { attributes, children }: Element<Parsed>): void {
    const outer = flow.authorParagraph;
    this.endRun(flow);
    flow.authorParagraph = attributes;
    for (const child of children) this.place(flow, child);
    this.endRun(flow);
    flow.authorParagraph = outer;
  }

  private placeBlock(flow: Flow, block: Element<Parsed>): void {
    // Error recovery can put an item in an item or a heading in a heading, which HTML cannot spell.
    const misplaced = HEADINGS.has(block.tag)
      ? flow.inHeading
      : flow.item !== undefined && flow.item === ITEM_FAMILIES[block.tag];
    const tag = misplaced ? 'div' : block.tag;
    const inside: Flow = {
      pieces: [],
      loose: false,
      afterText: false,
      inHeading: flow.inHeading || HEADINGS.has(tag),
      item: tag === 'div' ? flow.item : ITEM_FAMILIES[tag],
    };
    this.endRun(flow);
    flow.pieces.push(
      element(tag, block.attributes, this.fill(inside, block.children, LISTS.has(tag) ? 'div' : 'p')),
    );
    flow.afterText = false;
  }

  private placeInline(flow: Flow, { tag, attributes, children }: Element<Parsed>): void {
    if (tag === 'a') this.endLink(flow);
    // A browser would close the outer annotation, and leave its end tag stray.
    const nested = (tag === 'rt' || tag === 'rp') && (this.inlines.find('rt') ?? this.inlines.find('rp'));
    const entry = nested ? undefined : this.inlines.enter(tag, attributes);
    for (const child of children) this.place(flow, child);
    if (!entry) return;
    // An empty anchor is still a target, and a stylesheet may draw an empty element that has a class.
    const wanted = attributes.name !== undefined || (attributes.class !== undefined && children.length === 0);
    if (wanted && !entry.shown) this.append(flow, '', false);
    this.inlines.leave(entry);
  }

  private placeLiteral(flow: Flow, { tag, attributes, content }: Literal): void {
    if (tag === 'code')
      return this.append(flow, element(tag, attributes, [content]), VISIBLE.test(content.text));
    const inLink = this.inLink();
    // An anchor that was left open should not cost the code its HyperSpec links.
    if (!inLink) this.endLink(flow);
    this.endRun(flow);
    this.append(flow, element(tag, attributes, [{ ...content, inLink }]), false);
    this.endRun(flow);
    flow.afterText = false;
  }

  private placeShortForm(flow: Flow, node: ShortForm): void {
    // `_Q()` shows code, which a link may hold.
    if (node.kind === 'library') return this.append(flow, node, true);
    const inLink = this.inLink();
    if (inLink && node.kind === 'url') return this.append(flow, node.url, true);
    if (inLink) this.warn(node.offset, 'A link cannot hold a short form, so it ends before this one.');
    this.endLink(flow);

    switch (node.kind) {
      case 'url':
        return this.append(flow, element('a', { href: node.url }, [node.url]), true);
      case 'download': {
        // The words that old pages have always shown.
        const label = `ASDF-install package (obsolete) ${node.url}`;
        return this.append(flow, element('a', { href: node.url, class: 'download' }, [label]), true);
      }
      case 'list':
        // The topic may be empty, so its list cannot be trusted to keep two runs apart.
        this.endRun(flow);
        flow.pieces.push(node);
        return;
      default:
        return this.append(flow, node, true);
    }
  }

  private inLink(): boolean {
    return this.inlines.find('a')?.attributes.href !== undefined;
  }

  /** As in a browser, a link ends where another starts. */
  private endLink(flow: Flow): void {
    const link = this.inlines.find('a');
    if (!link) return;
    if (!link.shown && link.attributes.name !== undefined) this.append(flow, '', false);
    this.inlines.leave(link);
  }

  private append(flow: Flow, node: Node, visible: boolean): void {
    if (!flow.run) {
      flow.run = { kind: 'run', children: [], visible: false, attributes: flow.authorParagraph };
      flow.pieces.push(flow.run);
    }
    this.inlines.innermost(flow.run.children).push(node);
    if (visible && !flow.run.visible) {
      flow.run.visible = true;
      flow.loose ||= flow.afterText;
      flow.afterText = true;
    }
  }

  private endRun(flow: Flow): void {
    if (flow.run) this.inlines.interrupt();
    flow.run = undefined;
  }
}
