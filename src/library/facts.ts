// Asks the library's options for what the wiki would read from its database.
import { compile } from '../markup/compile.js';
import {
  type Anchors,
  type Document,
  type Facts,
  type Link,
  MAX_LISTED,
  type Member,
  type Reference,
  type Warning,
} from '../markup/document.js';
import { linkedSections } from '../markup/section-links.js';
import { emptyListWarnings, sectionWarnings } from '../markup/warnings.js';
import { checkSize, parseArticle, parseMembers } from './checks.js';

interface FactOptions {
  article?: (title: string) => unknown;
  members?: (topic: string) => unknown;
}

/** Each option is asked once for a title, and another article is compiled only for its summary or its sections. */
export function factsFrom(document: Document, options: FactOptions): Facts {
  const links: Link[] = [...document.links, ...document.topics];
  const sections = linkedSections(document.parts);
  const members = new Map<string, Member[]>();
  let room = MAX_LISTED + 1;
  for (const topic of options.members ? document.lists : []) {
    const list: Member[] = [];
    members.set(topic.key, list);
    for (const member of parseMembers(options.members?.(topic.title))) {
      if (room-- <= 0) break;
      const { title, source = '' } = parseArticle(member, 'members');
      const { summary, links: own, topics } = compileOther(title, source);
      const linked = linkedSections(summary.parts);
      const shown = new Set([...summary.linkKeys, ...linked.map(({ key }) => key)]);
      links.push(...[...own, ...topics].filter(({ key }) => shown.has(key)));
      sections.push(...linked);
      list.push({ title, summary: summary.parts });
    }
  }

  const titles = new Map<string, string>();
  const anchors = new Map<string, Anchors>();
  const withSections = new Set(sections.map(({ key }) => key));
  // Where every title exists, "Guide#Use" must still mean a section of "Guide".
  const meanings = links.flatMap((link) =>
    link.base ? (options.article ? [link, link.base] : link.base) : link,
  );
  for (const { key, title } of distinct(meanings)) {
    const found = options.article ? options.article(title) : { title };
    if (found === null || found === undefined) continue;
    const article = parseArticle(found, 'article');
    titles.set(key, article.title);
    if (article.source !== undefined && withSections.has(key))
      anchors.set(key, new Map(compileOther(article.title, article.source).anchors));
  }
  return { titles, members, anchors };
}

/** The document's warnings, with those about the topics and the sections of which the options have told. */
export function warningsFrom({ warnings, listLines, sectionLines }: Document, facts: Facts): Warning[] {
  const lists = listLines.filter(({ key }) => facts.members.has(key));
  const sections = sectionLines.filter(({ section: { key } }) => key === '' || facts.anchors?.has(key));
  return [...warnings, ...emptyListWarnings(lists, facts), ...sectionWarnings(sections, facts)];
}

export function linkedTitles({ links }: Document, { titles }: Facts): string[] {
  const targets = links.map((link) => (link.base && !titles.has(link.key) ? link.base : link));
  return distinct(targets).map(({ title }) => title);
}

function compileOther(title: string, source: string): Document {
  checkSize(title, source);
  return compile(source);
}

/** The first spelling of each title. The empty title, which means the article itself, is left out. */
function distinct(references: Reference[]): Reference[] {
  const first = new Map<string, Reference>();
  for (const each of references) if (each.key !== '' && !first.has(each.key)) first.set(each.key, each);
  return [...first.values()];
}
