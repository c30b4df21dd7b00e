import { compile } from '../markup/compile.js';
import type { Document, Heading, Reference, Warning } from '../markup/document.js';
import { titleKey } from '../markup/title.js';
import { spellingsOf } from '../search/spellings.js';
import { termsOf } from '../search/terms.js';
import type { Derived } from '../store/derived.js';

const MAX_CONTENTS = 200;
const MAX_NAMED_TOPICS = 50;

/** What a page needs to know of a document, apart from its parts. */
export interface Outline {
  /** Of links and topic markers. */
  linkKeys: string[];
  listKeys: string[];
  topics: Reference[];
  headings: Heading[];
  description: string;
  download?: string;
}

/** A document as a page takes it. The parts stay JSON, which is cheap to store and to pass between threads. */
export interface Compiled {
  outline: Outline;
  parts: string;
}

function outlineOf({ links, topics, lists, headings, summaryText, download }: Document): Outline {
  return {
    linkKeys: [...new Set([...links, ...topics].map(({ key }) => key))],
    listKeys: lists.map(({ key }) => key),
    topics: topics.slice(0, MAX_NAMED_TOPICS),
    headings: headings
      .filter(({ text }) => text !== '')
      .slice(0, MAX_CONTENTS)
      .map((heading) => ({ ...heading, text: heading.text.slice(0, 200).toWellFormed() })),
    description: summaryText,
    download,
  };
}

export function compileForPage(source: string): Compiled & { warnings: Warning[]; tooDeep: boolean } {
  const document = compile(source);
  const { parts, warnings, tooDeep } = document;
  return { outline: outlineOf(document), parts: JSON.stringify(parts), warnings, tooDeep };
}

/**
 * Everything that the derived tables hold of an article, from one parse. A release that changes what
 * this returns needs a migration with `update wiki set indexed = 0`, so that stored wikis follow.
 */
export function analyse(title: string, source: string): { derived: Derived; tooDeep: boolean } {
  const document = compile(source);
  const key = titleKey(title);
  const rows = (values: string[][]): string => JSON.stringify(values.map((row) => [key, ...row]));
  const derived: Derived = {
    outline: JSON.stringify(outlineOf(document)),
    parts: JSON.stringify(document.parts),
    summary: JSON.stringify(document.summary),
    text: document.searchText,
    terms: termsOf(title, document.searchText),
    categorized: document.topics.length > 0,
    links: rows([
      ...document.links.map((link) => ['link', link.key, link.title]),
      ...document.topics.map((topic) => ['topic', topic.key, topic.title]),
    ]),
    symbols: rows(document.symbols.map((symbol) => [symbol])),
    spellings: rows(spellingsOf(title)),
  };
  return { derived, tooDeep: document.tooDeep };
}
