import type { FileContent } from '../file-content.js';

/** HTML, or a place in it that depends on the rest of the wiki or on its addresses. */
export type Part = string | Slot;

/** A place that `render` fills. Slots are tuples because each uncached read parses them from JSON. */
export type Slot =
  /** `label` is HTML. Without one the link shows its title. */
  | [kind: 'link', key: string, title: string, label?: string]
  | [kind: 'topic', key: string, title: string, label?: string]
  /** A link to the section, unless an article has the whole title, whose key is `key`. `id` is for want of facts. */
  | [kind: 'section', key: string, label: string, section: SectionReference, id: string]
  | [kind: 'list', key: string, title: string]
  | [kind: 'clhs', page: string, label: string]
  /** The `ql:quickload` form for a project or a system. */
  | [kind: 'library', name: string]
  /** A whole attribute, with the space before it, whose value is a path below the wiki's root. */
  | [kind: 'local', attribute: string, path: string]
  /** The `href` and `class` of a link to a stored file, with the space before them. */
  | [kind: 'file', key: string, title: string, path: string, className: string]
  /** A whole `<img>` of a stored file, with the author's attributes but `src`. */
  | [
      kind: 'picture',
      key: string,
      title: string,
      path: string,
      attributes: Record<string, string>,
      inLink: boolean,
    ];

export interface Reference {
  key: string;
  /** Normalized, and spelled as it was first typed. */
  title: string;
}

/** What follows the `#` of a link, and the key of the title before it. That is empty for the article's own sections. */
export interface SectionName {
  key: string;
  name: string;
}

export type SectionReference = SectionName & Reference;

/** A link by its whole title. If no live article has that, it leads to `base`, the title before its `#`. */
export interface Link extends Reference {
  base?: Reference;
}

/** The ids of an article's headings and anchors, under each `#id` and under the key of each text. */
export type Anchors = Map<string, string>;

/** Where an outside link or picture leads. `path` has the query and fragment too. */
export interface OutsideLink {
  host: string;
  path: string;
}

export interface Heading {
  level: number;
  id: string;
  text: string;
}

/** Where the parts of a document's `searchText` lie. */
export interface TextLayout {
  /** An empty id stands for all the headings that are past the limit. */
  headings: [start: number, length: number, id: string][];
  /** The end of what the page shows. */
  shown: number;
  /** The start of the addresses that it does not show. */
  addresses: number;
}

export interface Warning {
  line: number;
  message: string;
}

export interface Summary {
  parts: Part[];
  linkKeys: string[];
  /** Absent if it shows no `_Q()`. */
  libraryNames?: string[];
}

/** All that one parse of a source yields, as plain JSON data. */
export interface Document {
  parts: Part[];
  /** The `_()` links that the page shows, distinct by key. `topics` has its `*()`, `lists` its `/()`. */
  links: Link[];
  topics: Reference[];
  lists: Reference[];
  /** The stored files that it shows or links to, distinct by key. */
  files: Reference[];
  /** The standard symbols that `_H()` cites or coloured code links, distinct and in lower case. */
  symbols: string[];
  /** The distinct addresses of the links and of the pictures, as the page has them. */
  urls: { links: string[]; pictures: string[] };
  headings: Heading[];
  /** The entries of its `Anchors`. */
  anchors: [name: string, id: string][];
  summary: Summary;
  summaryText: string;
  /** The text as it is read, a block to a line, then each `alt` and the titles of labelled links, then addresses. */
  searchText: string;
  textLayout: TextLayout;
  /** The parts of `searchText` that are code. */
  codeText: string;
  /** The first valid `_P()` URL. */
  download?: string;
  /** The name in the first valid `_Q()`, in lower case. It may be UNTIED. */
  library?: string;
  /** In line order. */
  warnings: Warning[];
  /** Where the first `/()` stand that may be empty, because the article is not in their topic itself. */
  listLines: (Reference & { line: number })[];
  /** Where each tag that names a stored file stands. */
  fileLines: (Reference & { line: number; isShown: boolean })[];
  /** Where each `_Q()` that shows a form stands. */
  libraryLines: { name: string; line: number }[];
  /** Where the links to sections stand, but for those to its own that are found. `key` is the whole title's. */
  sectionLines: { key: string; section: SectionReference; line: number }[];
  /** The line on which nesting passes MAX_NESTING. A save is refused, but the text still renders. */
  tooDeepLine?: number;
}

export interface Member {
  title: string;
  summary: Part[];
}

/** What `render` needs to know of the rest of the wiki. */
export interface Facts {
  /** The stored spelling of each live article, by key. */
  titles: Map<string, string>;
  /** The sorted members of each topic, by key. One more than MAX_LISTED shows that a list is cut. */
  members: Map<string, Member[]>;
  /** By an article's key, those of its anchors that the page's links may mean. */
  anchors?: Map<string, Anchors>;
  /** By key, and null for a missing file. A file that is not here is shown as the author wrote it. */
  files?: Map<string, { title: string; content: FileContent } | null>;
  /** By a name in `_Q()`, the system that it means. Absent without a dist. A name that is not here is shown as typed. */
  systems?: Map<string, string>;
}

export interface Addresses {
  /** Without an address, the title is shown unlinked. */
  article(title: string, exists: boolean): string | undefined;
  /** `path` starts at the wiki's root, without a slash. Without an address, the attribute is dropped. */
  local(path: string): string | undefined;
  /** This version of a stored file, or its smaller copy of that width. */
  file(title: string, version: FileContent, width?: number): string;
  /** Where a missing file can be uploaded, if anywhere. */
  upload(title: string): string | undefined;
  /** `page` is such as `Body/f_car_c.htm`. */
  hyperspec(page: string): string;
  /** The page that lists all members, for a list that was cut short. */
  topic(title: string): string | undefined;
}

/** The most topic list items on one page: a source can repeat a large list 100,000 times. */
export const MAX_LISTED = 10_000;
