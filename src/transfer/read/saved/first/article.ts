import { anchorFragments } from '../../../../convert/fragments.js';
import { refuseOversized, writeSource } from '../../../../convert/source.js';
import { rewriteArticleLink, writeAttribute, writeShortForm } from '../../../../convert/syntax.js';
import * as dom from '../../../../convert/tree.js';
import type { Item } from '../../../items.js';
import { note, skipped, unconverted } from '../../remarks.js';
import type { TitleClaim } from '../../titles.js';
import type { Attachments } from '../../to-markup/attachments.js';
import type { Target } from '../../to-markup/page.js';
import { isAbsolute } from '../../to-markup/paths.js';
import { rewriteLispForm } from '../article.js';
import { ownElements, SEARCH_MARK } from './page.js';
import { keyOf } from './titles.js';
import type { RecoveredSearch } from './topics.js';

/** What the other saved pages tell about this one. */
export interface SiteContext {
  targetOf: (link: dom.Element) => Target | undefined;
  /** The titles of the topics that the page is in. */
  topics: string[];
  searches: RecoveredSearch[];
  aliases: string[];
}

export async function* articleItems(
  { subject, title }: TitleClaim,
  article: dom.Parent,
  { targetOf, topics, searches, aliases }: SiteContext,
  attachments: Attachments,
): AsyncGenerator<Item> {
  const remarks = searches.flatMap((search) => remarksOn(search, subject, title));
  const listsFor = (element: dom.Element): string =>
    writeLists(searches[Number(dom.attribute(element, SEARCH_MARK))]?.topics ?? []);
  for (const element of dom.elements(article)) if (listsFor(element)) element.childNodes = [];

  const targets = new Map<dom.Element, Target>();
  const strays = new Map<dom.Element, string>();
  for (const link of dom.elementsNamed(article, 'a')) {
    const target = targetOf(link);
    const href = dom.attribute(link, 'href')?.trim();
    if (target) {
      targets.set(link, target);
      dom.setAttribute(link, 'href', undefined);
    } else if (href && !href.startsWith('#') && !isAbsolute(href)) {
      strays.set(link, href);
    }
  }
  yield* attachments.adopt(article, subject);
  anchorFragments(article);

  const unmarked = new Map(topics.map((topic) => [keyOf(topic), topic]));
  const own = new Set(ownElements(article));

  function rewrite(element: dom.Element): string | undefined {
    const lists = listsFor(element);
    if (lists) return lists;
    const target = targets.get(element);
    if (target) return rewriteLink(element, target);
    if (strays.has(element) && strays.get(element) === dom.attribute(element, 'href')?.trim())
      remarks.push(unconverted(title, 'a link to an address of the old site that is no article'));
    return rewriteLispForm(element);
  }

  function rewriteLink(link: dom.Element, { title: target, section }: Target): string | undefined {
    const isMarker = own.has(link) && !section && unmarked.has(keyOf(target));
    const source = rewriteArticleLink(link, isMarker ? '*' : '_', target, section);
    if (source?.trimStart().startsWith('*')) unmarked.delete(keyOf(target));
    const name = dom.attribute(link, 'name');
    return source !== undefined && name ? `<a${writeAttribute('name', name)}></a>${source}` : source;
  }

  const text = writeSource(article, { rewrite, note: (reason) => remarks.push(note(subject, reason)) });
  const markers = [...unmarked.values()].map((topic) => writeShortForm('*', topic)).join(' ');
  const content = [text, markers].filter(Boolean).join('\n\n');
  refuseOversized(content);
  yield content === ''
    ? skipped(subject, 'The article has no text.')
    : { type: 'revision', title, content, ...(aliases.length > 0 && { aliases }) };
  yield* remarks;
}

function writeLists(topics: string[]): string {
  return topics.map((topic) => writeShortForm('/', topic)).join('\n');
}

function remarksOn(
  { topics, isPrinted, isGuess, absent }: RecoveredSearch,
  file: string,
  title: string,
): Item[] {
  if (topics.length === 0)
    return isPrinted ? [unconverted(title, 'a search that is no known topic, kept as a list')] : [];
  const lists = writeLists(topics).replaceAll('\n', ' ');
  return [
    isGuess &&
      `The saved pages do not name the topic of a list. It became ${lists}, and its articles got that marker.`,
    absent > 0 && `${lists} lacks ${absent} of the listed articles, which are not among the saved pages.`,
  ].flatMap((reason) => (reason ? note(file, reason) : []));
}
