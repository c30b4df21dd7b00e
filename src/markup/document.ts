/** HTML, or a place in it that depends on the rest of the wiki or on its addresses. */
export type Part = string | Slot;

/** Tuples, because a Document is stored as JSON and parsed again on each uncached read. */
export type Slot =
  /** `label` is HTML. Without one the link shows its title. */
  | [kind: 'link', key: string, title: string, label?: string]
  | [kind: 'topic', key: string, title: string, label?: string]
  | [kind: 'list', key: string, title: string]
  | [kind: 'clhs', page: string, label: string]
  /** A whole attribute, with the space before it, whose value is a path below the wiki's root. */
  | [kind: 'local', attribute: string, path: string];

export interface Reference {
  key: string;
  /** Normalized, and spelled as it was first typed. */
  title: string;
}

export interface Heading {
  level: number;
  id: string;
  text: string;
}

export interface Warning {
  line: number;
  message: string;
}

export interface Summary {
  parts: Part[];
  linkKeys: string[];
}

/** All that one parse of a source yields, as plain JSON data. */
export interface Document {
  parts: Part[];
  /** The `_()` forms that the page shows, distinct by key. `topics` has its `*()`, `lists` its `/()`. */
  links: Reference[];
  topics: Reference[];
  lists: Reference[];
  /** The standard symbols that `_H()` cites or coloured code links, distinct and in lower case. */
  symbols: string[];
  headings: Heading[];
  summary: Summary;
  summaryText: string;
  /** The text as it is read, a block to a line, then link addresses and the titles of labelled links. */
  searchText: string;
  /** The first valid `_P()` URL. */
  download?: string;
  /** In line order. */
  warnings: Warning[];
  /** Nested past MAX_NESTING. A save is refused, but the text still renders. */
  tooDeep: boolean;
}

export interface Member {
  title: string;
  summary: Part[];
}

export interface Facts {
  /** The stored spelling of each live article, by key. */
  titles: Map<string, string>;
  /** The sorted members of each topic, by key. One more than MAX_LISTED shows that a list is cut. */
  members: Map<string, Member[]>;
}

export interface Addresses {
  /** Without an address, the title is shown unlinked. */
  article(title: string, exists: boolean): string | undefined;
  /** `path` starts at the wiki's root, without a slash. Without an address, the attribute is dropped. */
  local(path: string): string | undefined;
  /** `page` is such as `Body/f_car_c.htm`. */
  hyperspec(page: string): string;
  /** The page that lists all members, for a list that was cut short. */
  topic(title: string): string | undefined;
}

/** The items of all topic lists on one page: a source can repeat a large list 100,000 times. */
export const MAX_LISTED = 10_000;
