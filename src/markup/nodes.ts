/** Only names from the whitelist are ever keys. */
export type Attributes = Readonly<Record<string, string>>;

/** `_()` or `*()`. `text` is what it shows. */
export interface WikiLink {
  kind: 'link' | 'topic';
  key: string;
  title: string;
  text: string;
  offset: number;
}

export interface TopicList {
  kind: 'list';
  key: string;
  title: string;
  offset: number;
}

export interface HyperSpecLink {
  kind: 'clhs';
  page: string;
  symbol?: string;
  text: string;
  offset: number;
}

/** A bare URL, or `_P()`. */
export interface UrlLink {
  kind: 'url' | 'download';
  url: string;
  offset: number;
}

/** The inside of a literal. */
export interface Verbatim {
  kind: 'verbatim';
  text: string;
  language?: string;
  /** Inside an author's link, where its symbols cannot be links too. */
  inLink?: boolean;
  offset: number;
}

export interface Literal {
  kind: 'literal';
  tag: 'pre' | 'code';
  attributes: Attributes;
  content: Verbatim;
}

/** What the scanner has read whole, and the HTML parser only has to put in its place. */
export type Atom = WikiLink | TopicList | HyperSpecLink | UrlLink | Literal;

export type Token =
  /** Its entities are still to be decoded. */
  | { kind: 'text'; html: string }
  | { kind: 'start'; tag: string; attributes: Attributes; offset: number }
  | { kind: 'end'; tag: string }
  | { kind: 'blank' }
  | Atom;

export interface Element {
  kind: 'element';
  tag: string;
  attributes: Attributes;
  children: Node[];
}

/** What becomes a slot, or HTML of our own making, after the sanitizer has run. */
export type Leaf = WikiLink | TopicList | HyperSpecLink | Verbatim;

/** The article as it is shown. A string is plain text. */
export type Node = string | Element | Leaf;

export const NO_ATTRIBUTES: Attributes = {};

export function element(tag: string, attributes: Attributes, children: Node[]): Element {
  return { kind: 'element', tag, attributes, children };
}
