import { compile } from '../markup/compile.js';
import type { Document, Heading, Link, Reference, SectionName } from '../markup/document.js';
import { hostKey, outsideLink } from '../markup/hosts.js';
import { libraryNamesIn } from '../markup/library-names.js';
import { linkedSections, sectionNames } from '../markup/section-links.js';
import { titleKey } from '../markup/title.js';
import { sortKey } from '../search/sort-key.js';
import { spellingsOf } from '../search/spellings.js';
import { occurrencesIn, termsOf } from '../search/terms.js';
import { weightsOf } from '../search/weights.js';
import type { Derived } from '../store/derived.js';

const MAX_CONTENTS = 200;
const MAX_NAMED_TOPICS = 50;

/** What a page needs to know of a document, apart from its parts. */
export interface Outline {
  /** The keys of links and topic markers. */
  linkKeys: string[];
  listKeys: string[];
  /** Absent if it uses no stored file. */
  fileKeys?: string[];
  /** Absent if it links to no section of another article. */
  sections?: SectionName[];
  topics: Reference[];
  headings: Heading[];
  description: string;
  download?: string;
  /** The name in its first `_Q()`, which may be UNTIED. */
  library?: string;
  /** The names of all the `_Q()` that it shows. Absent if there is none. */
  libraryNames?: string[];
}

/** A document as a page takes it. The parts stay JSON, which is cheap to store and to pass between threads. */
export interface Compiled {
  outline: Outline;
  parts: string;
}

function outlineOf(document: Document): Outline {
  const { parts, links, topics, lists, files, headings, summaryText, download, library } = document;
  const sections = linkedSections(parts);
  return {
    linkKeys: [...new Set([...links, ...topics].map(({ key }) => key))],
    listKeys: lists.map(({ key }) => key),
    fileKeys: files.length > 0 ? files.map(({ key }) => key) : undefined,
    sections: sections.length > 0 ? sections : undefined,
    topics: topics.slice(0, MAX_NAMED_TOPICS),
    headings: headings.slice(0, MAX_CONTENTS),
    description: summaryText,
    download,
    library,
    libraryNames: library === undefined ? undefined : libraryNamesIn(parts),
  };
}

/** The key of the host of each outside link and picture, under a name that tells it from the others. */
function outsideLinksOf({ urls, download }: Document): Map<string, string> {
  const found = new Map<string, string>();
  // `?download` leads to the first `_P()` even where the page does not show it.
  for (const [kind, list] of Object.entries({ ...urls, links: urls.links.concat(download ?? []) })) {
    for (const url of list) {
      const link = outsideLink(url);
      if (link) found.set(`${kind} ${link.host} ${link.path}`, hostKey(link.host));
    }
  }
  return found;
}

function hostsOf(document: Document): string[] {
  return [...new Set(outsideLinksOf(document).values())];
}

/** The keys of the hosts of those links and pictures that only the second text has. */
export function hostsOfAddedLinks(before: string, after: string): string[] {
  const links = outsideLinksOf(compile(after));
  for (const name of outsideLinksOf(compile(before)).keys()) links.delete(name);
  return [...new Set(links.values())];
}

/** The names by which links reach the headings and anchors of a source, in its order. */
export function listSectionNames(source: string): string[] {
  const { headings, anchors } = compile(source);
  return sectionNames(headings, new Map(anchors));
}

export function compileForPage(source: string): Compiled &
  Pick<
    Document,
    'warnings' | 'listLines' | 'fileLines' | 'libraryLines' | 'sectionLines' | 'anchors' | 'tooDeepLine'
  > & {
    hosts: string[];
  } {
  const document = compile(source);
  const { parts, warnings, listLines, fileLines, libraryLines, sectionLines, tooDeepLine } = document;
  return {
    outline: outlineOf(document),
    parts: JSON.stringify(parts),
    warnings,
    listLines,
    fileLines,
    libraryLines,
    sectionLines,
    anchors: sectionLines.length > 0 ? document.anchors : [],
    tooDeepLine,
    hosts: hostsOf(document),
  };
}

function columnsOf({ key, title, base }: Link): (string | null)[] {
  return [
    key,
    sortKey(key),
    title,
    ...(base ? [base.key, sortKey(base.key), base.title] : [null, null, null]),
  ];
}

/**
 * Everything that the derived tables hold of an article, from one parse. A release that changes what
 * this returns needs a migration with `update wiki set indexed = 0`, so that stored wikis follow.
 */
export function analyse(title: string, source: string): { derived: Derived; tooDeepLine?: number } {
  const document = compile(source);
  const key = titleKey(title);
  const sourceSort = sortKey(key);
  const rows = (values: (string | null)[][]): string => JSON.stringify(values.map((row) => [key, ...row]));
  const occurrences = occurrencesIn(document.searchText);
  const derived: Derived = {
    outline: JSON.stringify(outlineOf(document)),
    parts: JSON.stringify(document.parts),
    summary: JSON.stringify(document.summary),
    text: document.searchText,
    layout: JSON.stringify(document.textLayout),
    terms: termsOf(title, document.searchText, occurrences),
    weights: weightsOf(title, document, occurrences),
    categorized: document.topics.length > 0,
    links: rows([
      ...document.links.map((link) => [sourceSort, 'link', ...columnsOf(link)]),
      ...document.topics.map((topic) => [sourceSort, 'topic', ...columnsOf(topic)]),
    ]),
    anchors: rows(document.anchors),
    symbols: rows(document.symbols.map((symbol) => [sourceSort, symbol])),
    spellings: rows(spellingsOf(title)),
    hosts: rows(hostsOf(document).map((host) => [host])),
    file_uses: rows(document.files.map((file) => [sourceSort, file.key, sortKey(file.key), file.title])),
    library_ties: rows(document.library === undefined ? [] : [[document.library]]),
  };
  return { derived, tooDeepLine: document.tooDeepLine };
}
