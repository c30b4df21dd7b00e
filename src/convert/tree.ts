import { defaultTreeAdapter, type DefaultTreeAdapterTypes, html, parseFragment } from 'parse5';

export type Node = DefaultTreeAdapterTypes.Node;
export type Element = DefaultTreeAdapterTypes.Element;
export type Child = DefaultTreeAdapterTypes.ChildNode;
export type Parent = DefaultTreeAdapterTypes.ParentNode;

export function parseBody(markup: string, treeAdapter = defaultTreeAdapter): Parent {
  const context = defaultTreeAdapter.createElement('div', html.NS.HTML, []);
  return parseFragment(context, markup, {
    sourceCodeLocationInfo: true,
    scriptingEnabled: false,
    treeAdapter,
  });
}

export function createElement(name: string, children: Child[] = [], attrs: Element['attrs'] = []): Element {
  const element = defaultTreeAdapter.createElement(name, html.NS.HTML, attrs);
  for (const child of children) defaultTreeAdapter.appendChild(element, child);
  return element;
}

export function createText(value: string): Child {
  return defaultTreeAdapter.createTextNode(value);
}

export function isElement(node: Node): node is Element {
  return 'tagName' in node;
}

/** Walks the tree in document order, without recursion, which a deep tree would overflow. */
export function* descendants(
  root: Node,
  enters: (element: Element) => boolean = () => true,
): Generator<Node> {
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

export function elementsNamed(root: Node, name: string): Element[] {
  return elements(root).filter(({ tagName }) => tagName === name);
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

/** `source` with a space on each side where the element's text has one. */
export function padLike(element: Element, source: string): string {
  const text = textOf(element);
  return `${/^\s/.test(text) ? ' ' : ''}${source}${/\s$/.test(text) ? ' ' : ''}`;
}

export function attribute(element: Element, name: string): string | undefined {
  return element.attrs.find((found) => found.name === name)?.value;
}

/** Sets an attribute, or removes it if there is no value. */
export function setAttribute(element: Element, name: string, value: string | undefined): void {
  const at = element.attrs.findIndex((found) => found.name === name);
  const added = value === undefined ? [] : [{ name, value }];
  element.attrs.splice(at < 0 ? element.attrs.length : at, 1, ...added);
}

export function hasClass(element: Element, name: string): boolean {
  return (attribute(element, 'class') ?? '').split(/\s+/).includes(name);
}

export function isHeading(element: Element): boolean {
  return /^h[1-6]$/.test(element.tagName);
}

/** Puts these nodes where `node` is. */
export function replaceNode(node: Child, nodes: Child[]): void {
  const parent = node.parentNode!;
  const at = parent.childNodes.indexOf(node);
  for (const each of nodes) each.parentNode = parent;
  if (nodes.length === 1) parent.childNodes[at] = nodes[0]!;
  else parent.childNodes = parent.childNodes.slice(0, at).concat(nodes, parent.childNodes.slice(at + 1));
}

/** The children, or those of the only child if that is a paragraph. */
export function unwrapped(parent: Parent): Child[] {
  const [only, other] = parent.childNodes.filter(isContent);
  return only && !other && isElement(only) && only.tagName === 'p' ? only.childNodes : parent.childNodes;
}

export function isContent(node: Child): boolean {
  return isElement(node) || ('value' in node && node.value.trim() !== '');
}
