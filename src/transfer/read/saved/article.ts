import { guessLanguage } from '../../../convert/guess-language.js';
import { titleKey } from '../../../markup/title.js';
import { percentDecode, percentEncode } from '../../../text.js';
import { writeSource } from '../../../convert/source.js';
import { rewriteArticleLink, writeCodeBlock, writeShortForm, writeLink } from '../../../convert/syntax.js';
import * as dom from '../../../convert/tree.js';
import { savedTarget, splitFragment, type WikiLink, wikiLinkOf } from './links.js';
import type { SavedPage } from './page.js';
import { findLists, listItems, type RecoveredTopic } from './topic-lists.js';

/** What the other saved pages tell about this one. */
export interface SiteContext {
  /** The topic of each of its lists. */
  topics: (RecoveredTopic | undefined)[];
  /** The keys of the topics whose lists name it. */
  listedIn: Set<string>;
  /** The title under which an article comes in. */
  titleOf: (link: Pick<WikiLink, 'title' | 'key'>) => string;
  /** What a link writes after `#` for a fragment of the article with this title. */
  sectionIn: (title: string, fragment: string) => string;
  note: (reason: string) => void;
  unconverted: (kind: string) => void;
}

const PACKAGE_LINK = /^(?:ASDF-install package \(obsolete\)|Download ASDF package from)/;

export function recoverSource({ article, host }: SavedPage, context: SiteContext): string {
  const { topics, listedIn, titleOf, sectionIn, note, unconverted } = context;
  const lists = new Map(
    [...findLists(article, host)].map(([element, list], at) => [element, { list, recovery: topics[at] }]),
  );
  /** Markers in summaries, which would put this page into the topics of the pages that it lists. */
  const borrowed = new Set(
    [...lists].filter(([, { list }]) => list.isPrinted).flatMap(([element]) => dom.elements(element)),
  );

  function rewrite(element: dom.Element): string | undefined {
    if (element.tagName === 'a') return rewriteLink(element);
    return lists.has(element) ? rewriteList(element) : rewriteLispForm(element);
  }

  function rewriteLink(element: dom.Element): string | undefined {
    const href = dom.attribute(element, 'href') ?? '';
    const link = wikiLinkOf(element, host);
    if (link) {
      const isMarker = link.kind === 'category' || (link.kind === 'new' && listedIn.has(link.key));
      const marker = isMarker && !borrowed.has(element) ? '*' : '_';
      const section = marker === '_' && link.fragment ? sectionIn(link.title, link.fragment) : '';
      return dom.padLike(element, writeLink(marker, titleOf(link), link.label, section));
    }
    const form = rewriteLispForm(element);
    const target = savedTarget(href);
    if (form !== undefined || !target) return form;
    const { fragment } = splitFragment(href);
    const section = fragment && sectionIn(target, percentDecode(fragment));
    if (section && dom.attribute(element, 'name') === undefined)
      return rewriteArticleLink(element, '_', titleOf({ title: target, key: titleKey(target) }), section);
    dom.setAttribute(element, 'href', `/${percentEncode(target)}${fragment && `#${fragment}`}`);
    return undefined;
  }

  function rewriteList(element: dom.Element): string | undefined {
    const { list, recovery } = lists.get(element)!;
    if (!recovery) {
      if (list.isPrinted) unconverted('a topic list whose topic the saved pages do not show, kept as a list');
      return undefined;
    }
    const source = writeShortForm('/', recovery.topic.title);
    const absent = listItems(element).filter((_, at) => !recovery.members.has(list.members[at]!.link.key));
    if (absent.length === 0) return source;
    note(
      `${absent.length} of the articles in ${source} are not among the saved pages. An ordinary list below it keeps them.`,
    );
    const items = absent.map(
      (item) => `<li>${writeSource(item, { rewrite, note }).replace(/ -\s+/, ' - ')}</li>\n`,
    );
    return `${source}\n<ul>\n${items.join('')}</ul>`;
  }

  return writeSource(article, { rewrite, note });
}

/** The source for coloured code, a link to the HyperSpec or a package's download, as either CLiki prints them. */
export function rewriteLispForm(element: dom.Element): string | undefined {
  if (element.tagName === 'div' && dom.hasClass(element, 'code')) return rewriteCode(element);
  if (element.tagName !== 'a') return undefined;
  const text = dom.wordsOf(element);
  if (dom.hasClass(element, 'hyperspec') && text !== '') return writeShortForm('_H', text);
  if (!PACKAGE_LINK.test(text)) return undefined;
  return writeShortForm(
    '_P',
    text.replace(PACKAGE_LINK, '').trim() || (dom.attribute(element, 'href') ?? ''),
  );
}

function rewriteCode(element: dom.Element): string {
  const code = dom.textOf(element).replace(/^\n/, '');
  return writeCodeBlock(code, guessLanguage(element, code) ?? 'lisp');
}
