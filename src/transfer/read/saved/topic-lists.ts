import { type Element, elements, type Parent, textOf, wordsOf } from '../../../convert/tree.js';
import { type WikiLink, wikiLinkOf } from './links.js';

/** A `<ul>` that may have been a `/()`. */
export interface SavedList {
  members: { link: WikiLink; summary: string; marks: WikiLink[] }[];
  /** Whether it has the line break after each dash that CLiki2 prints, and that people do not type. */
  isPrinted: boolean;
}

/** What a saved page says about topics. */
export interface TopicClues {
  title: string;
  /** Its topic markers, and its links to missing pages, which may be markers too. */
  marks: Map<string, WikiLink>;
  /** The first letters of its text, which its summary is made from. */
  opening: string;
  lists: SavedList[];
}

export interface RecoveredTopic {
  topic: WikiLink | { title: string; key: string };
  /** The keys of the listed articles that this import brings into the topic. */
  members: Set<string>;
}

const OPENING_LENGTH = 200;

export function listItems(list: Element): Element[] {
  return elements(list, ({ tagName }) => tagName !== 'li').filter(({ tagName }) => tagName === 'li');
}

/** The lists whose items are all an internal link, a dash and a summary. */
export function findLists(article: Parent, host: string | undefined): Map<Element, SavedList> {
  const lists = new Map<Element, SavedList>();
  // The walk does not enter a list that it has just taken, since a summary may hold part of another.
  elements(article, (element) => {
    const list = element.tagName === 'ul' && element.attrs.length === 0 ? toList(element, host) : undefined;
    if (list) lists.set(element, list);
    return !list?.isPrinted;
  });
  return lists;
}

function toList(element: Element, host: string | undefined): SavedList | undefined {
  const list: SavedList = { members: [], isPrinted: true };
  for (const item of listItems(element)) {
    const [link, ...others] = linksIn(elements(item), host);
    const text = textOf(item).trimStart();
    const dash =
      link && text.startsWith(link.label) ? /^\s+-(\s*)/.exec(text.slice(link.label.length)) : null;
    if (link?.kind !== 'internal' || !dash) return undefined;
    list.isPrinted &&= dash[1]!.includes('\n');
    const summary = lettersOf(text.slice(link.label.length));
    list.members.push({ link, summary, marks: others.filter(({ kind }) => kind !== 'internal') });
  }
  return list.members.length > 0 ? list : undefined;
}

export function cluesOf(title: string, article: Parent, host: string | undefined): TopicClues {
  const lists = findLists(article, host);
  const own = elements(article, (element) => !lists.get(element)?.isPrinted);
  const marks = new Map<string, WikiLink>();
  for (const link of linksIn(own, host)) if (link.kind !== 'internal') marks.set(link.key, link);
  return { title, marks, opening: lettersOf(wordsOf(article)), lists: [...lists.values()] };
}

/** The topic of each list of one page, or nothing for a list that was typed by hand. */
export function recoverTopics(
  key: string,
  pages: Map<string, TopicClues>,
  sizes: Map<string, number>,
): (RecoveredTopic | undefined)[] {
  const page = pages.get(key)!;
  const own = { title: page.title, key };
  const recovered = page.lists.map((list) => {
    const topic = looksGenerated(list, pages) ? commonTopic(list, key, pages, sizes) : undefined;
    return topic && { topic: topic.key === key ? own : topic, members: membersIn(list, topic.key, pages) };
  });
  // With no other evidence, the one list of a page is that of its own topic.
  const unknown = page.lists.findIndex(
    (list, at) => list.isPrinted && !recovered[at] && looksGenerated(list, pages),
  );
  if (unknown >= 0 && !recovered.some((found) => found?.topic.key === key)) {
    recovered[unknown] = { topic: own, members: membersIn(page.lists[unknown]!, key, pages) };
  }
  return recovered;
}

/** How many pages carry each mark. */
export function topicSizes(pages: Iterable<TopicClues>): Map<string, number> {
  const sizes = new Map<string, number>();
  for (const { marks } of pages) for (const key of marks.keys()) sizes.set(key, (sizes.get(key) ?? 0) + 1);
  return sizes;
}

/** Whether `/()` made this list. A typed one has words of its own, which `/()` would lose. */
function looksGenerated({ isPrinted, members }: SavedList, pages: Map<string, TopicClues>): boolean {
  const agreements = members.map(({ link, summary }) => pages.get(link.key)?.opening.startsWith(summary));
  // Articles change while wget runs, and some may not have been saved at all.
  return isPrinted ? agreements.includes(true) || !agreements.includes(false) : agreements.every(Boolean);
}

function commonTopic(
  list: SavedList,
  own: string,
  pages: Map<string, TopicClues>,
  sizes: Map<string, number>,
): WikiLink | undefined {
  const saved = list.members.map(({ link }) => pages.get(link.key)).filter((page) => page !== undefined);
  const evidence =
    saved.length > 0
      ? saved.map(({ marks }) => marks)
      : list.members.map(({ marks }) => new Map(marks.map((mark) => [mark.key, mark])));
  const shared = [...evidence[0]!.values()].filter(({ key }) => evidence.every((marks) => marks.has(key)));
  // Best is the topic that has just these members; then the page's own; then one that is surely a topic.
  const surplus = ({ key }: WikiLink): number => (sizes.get(key) ?? 0) - saved.length;
  const rank = (mark: WikiLink): number =>
    4 * Number(surplus(mark) > 0) + 2 * Number(mark.key !== own) + Number(mark.kind === 'new');
  return shared.sort((a, b) => rank(a) - rank(b) || surplus(a) - surplus(b))[0];
}

function membersIn(list: SavedList, topic: string, pages: Map<string, TopicClues>): Set<string> {
  return new Set(list.members.map(({ link }) => link.key).filter((key) => pages.get(key)?.marks.has(topic)));
}

function linksIn(found: Element[], host: string | undefined): WikiLink[] {
  return found.map((element) => wikiLinkOf(element, host)).filter((link) => link !== undefined);
}

export function lettersOf(text: string): string {
  return text.replace(/[^\p{L}\p{N}]/gu, '').slice(0, OPENING_LENGTH);
}
