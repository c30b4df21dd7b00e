import type { Reference, SectionReference } from '../document.js';

/** An element's attributes, all from the whitelist. */
export type Attributes = Readonly<Record<string, string>>;

/** `_()` or `*()`. `text` is what it shows. */
export interface WikiLink extends Reference {
  kind: 'link' | 'topic';
  /** What a `_()` means if no article has its whole title. */
  section?: SectionReference;
  /** The id of that section, if it is found in the same source. */
  anchor?: string;
  text: string;
  offset: number;
}

export interface TopicList extends Reference {
  kind: 'list';
  offset: number;
}

export interface HyperSpecLink {
  kind: 'clhs';
  page: string;
  symbol?: string;
  text: string;
  offset: number;
}

/** `_Q()`. `name` is in lower case, and `text` is the form that loads a system of that name. */
export interface Quickload {
  kind: 'library';
  name: string;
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

/** Bare URLs count as short forms here, since they are placed alike. */
export type ShortForm = WikiLink | TopicList | HyperSpecLink | Quickload | UrlLink;

/** A token that the scanner has read whole, and that the HTML parser only places. */
export type Atom = ShortForm | Literal;

export type Token =
  /** `html` still has its entities. Text that stands in for a tag has no `offset`. */
  | { kind: 'text'; html: string; offset?: number }
  | { kind: 'start'; tag: string; attributes: Attributes; offset: number }
  | { kind: 'end'; tag: string }
  | { kind: 'blank' }
  | Atom;

export interface Element<Child = Node> {
  kind: 'element';
  tag: string;
  attributes: Attributes;
  children: Child[];
  /** Of a heading. Authors cannot write the attribute. */
  id?: string;
}

/** A node that bypasses the sanitizer, and then becomes a slot or HTML of our own making. */
export type Leaf = WikiLink | TopicList | HyperSpecLink | Quickload | Verbatim;

/** The article as it is shown. A string is plain text. */
export type Node = string | Element | Leaf;

export const NO_ATTRIBUTES: Attributes = {};

export function element<Child>(tag: string, attributes: Attributes, children: Child[]): Element<Child> {
  return { kind: 'element', tag, attributes, children };
}
