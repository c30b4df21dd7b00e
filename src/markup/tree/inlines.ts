import { element, type Attributes, type Element, type Node } from './nodes.js';
import { TreeLimitError } from './parse.js';

interface OpenInline {
  tag: string;
  attributes: Attributes;
  /** The element's copy in the current paragraph, made when it first has content. */
  copy?: Element;
  shown: boolean;
}

/**
 * The inline elements around the present place. Each is opened again in every paragraph or block that
 * it spans, so that none holds a paragraph: `<b>one¶two</b>` gives two bold elements.
 */
export class Inlines {
  /** The `<a name>`s shown so far. */
  readonly anchors = new Set<string>();
  private readonly open: OpenInline[] = [];
  private readonly written = new Set<Attributes>();

  /** `allowance` bounds the characters of the tags that are written, and of attributes written again. */
  constructor(private allowance: number) {}

  enter(tag: string, attributes: Attributes): OpenInline {
    const entry = { tag, attributes, shown: false };
    this.open.push(entry);
    return entry;
  }

  /** Closes `entry`, even out of order. The elements inside it go on in new copies. */
  leave(entry: OpenInline): void {
    const index = this.open.lastIndexOf(entry);
    if (index === -1) return;
    this.open.splice(index, 1);
    this.interrupt(index);
  }

  find(tag: string): OpenInline | undefined {
    return this.open.find((entry) => entry.tag === tag);
  }

  /** Closes the present copies, from the `from`th inwards. */
  interrupt(from = 0): void {
    for (let i = from; i < this.open.length; i++) (this.open[i] as OpenInline).copy = undefined;
  }

  /** Returns the list that takes the next node of `run`, inside a copy of every open element. */
  innermost(run: Node[]): Node[] {
    let children = run;
    for (const entry of this.open) {
      if (!entry.copy) {
        entry.copy = this.copy(entry.tag, entry.attributes, []);
        entry.shown = true;
        children.push(entry.copy);
      }
      children = entry.copy.children;
    }
    return children;
  }

  /** Makes one more copy of a tag, and charges it to the allowance. */
  copy(tag: string, attributes: Attributes, children: Node[]): Element {
    this.allowance -= tag.length + 2;
    if (this.written.has(attributes)) {
      for (const name in attributes) this.allowance -= name.length + (attributes[name]?.length ?? 0);
    } else this.written.add(attributes);
    if (this.allowance < 0) throw new TreeLimitError('tangled');

    if (attributes.name === undefined) return element(tag, attributes, children);
    const { name, ...unnamed } = attributes;
    const repeated = this.anchors.has(name);
    this.anchors.add(name);
    return element(tag, repeated ? unnamed : attributes, children);
  }
}
