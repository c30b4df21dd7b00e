import { defaultTreeAdapter, type DefaultTreeAdapterTypes, html, parseFragment } from 'parse5';

export type Node = DefaultTreeAdapterTypes.Node;
export type Element = DefaultTreeAdapterTypes.Element;
export type Parent = DefaultTreeAdapterTypes.ParentNode;

export function parseBody(markup: string): Parent {
  const context = defaultTreeAdapter.createElement('div', html.NS.HTML, []);
  return parseFragment(context, markup, { sourceCodeLocationInfo: true, scriptingEnabled: false });
}

export function isElement(node: Node): node is Element {
  return 'tagName' in node;
}

/** In document order, and without recursion, which a deep tree would overflow. */
function* descendants(root: Node, enters: (element: Element) => boolean = () => true): Generator<Node> {
  const stack = 'childNodes' in root ? root.childNodes.toReversed() : [];
  for (let node = stack.pop(); node; node = stack.pop()) {
    yield node;
    if (!isElement(node) || !enters(node)) continue;
    for (const child of node.childNodes.toReversed()) stack.push(child);
  }
}

export function elements(root: Node, enters?: (element: Element) => boolean): Element[] {
  return [...descendants(root, enters)].filter(isElement);
}

export function textOf(root: Node): string {
  let text = '';
  for (const node of descendants(root))
    text += 'value' in node ? node.value : node.nodeName === 'br' ? '\n' : '';
  return text;
}

/** The text on one line. */
export function wordsOf(root: Node): string {
  return textOf(root)
    .replace(/[ \t\n\f]+/g, ' ')
    .trim();
}

export function attribute(element: Element, name: string): string | undefined {
  return element.attrs.find((found) => found.name === name)?.value;
}

/** Without a value, removes the attribute. */
export function setAttribute(element: Element, name: string, value: string | undefined): void {
  const at = element.attrs.findIndex((found) => found.name === name);
  element.attrs.splice(
    at < 0 ? element.attrs.length : at,
    1,
    ...(value === undefined ? [] : [{ name, value }]),
  );
}

export function hasClass(element: Element, name: string): boolean {
  return (attribute(element, 'class') ?? '').split(/\s+/).includes(name);
}

export function isHeading(element: Element): boolean {
  return /^h[1-6]$/.test(element.tagName);
}
