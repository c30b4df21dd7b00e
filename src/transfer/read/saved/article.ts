import { percentEncode } from '../../../text.js';
import { writeSource } from '../to-markup/source.js';
import { spellCodeBlock, spellForm, spellLink } from '../to-markup/spelling.js';
import {
  attribute,
  type Element,
  elements,
  hasClass,
  setAttribute,
  textOf,
  wordsOf,
} from '../to-markup/tree.js';
import { savedTarget, type WikiLink, wikiLinkOf } from './links.js';
import type { SavedPage } from './page.js';
import { findLists, listItems, type Recovery } from './topic-lists.js';

/** What the other saved pages tell about this one. */
export interface Surroundings {
  /** The topic of each of its lists. */
  topics: (Recovery | undefined)[];
  /** The keys of the topics whose lists name it. */
  listedIn: Set<string>;
  /** The title under which an article comes in. */
  titleOf: (link: WikiLink) => string;
  note: (reason: string) => void;
}

const PACKAGE_LINK = 'ASDF-install package (obsolete)';

/** A saved page does not name the language of its code. The first pattern that matches decides. */
const LANGUAGE_SIGNS: [string, RegExp][] = [
  ['diff', /^(?:@@ -\d|--- .*\n\+\+\+ )/m],
  ['lisp', /^\s*(?:[(;]|#[|+'-])/],
  ['java', /^[ \t]*(?:import java|public (?:final )?class )/m],
  ['c++', /\bstd::|^[ \t]*template ?</m],
  ['c', /^[ \t]*#include\b|^[^(;\n].*\) ?\{$|^\}$/m],
  ['python', /^[ \t]*(?:def|class) \w+.*:$/m],
];

export function recoverSource({ article, host }: SavedPage, surroundings: Surroundings): string {
  const { topics, listedIn, titleOf, note } = surroundings;
  const lists = new Map(
    [...findLists(article, host)].map(([element, list], at) => [element, { list, recovery: topics[at] }]),
  );
  /** Markers in summaries, which would put this page into the topics of the pages that it lists. */
  const borrowed = new Set(
    [...lists].filter(([, { list }]) => list.isPrinted).flatMap(([element]) => elements(element)),
  );

  function rewrite(element: Element): string | undefined {
    if (element.tagName === 'a') return rewriteLink(element);
    if (element.tagName === 'div' && hasClass(element, 'code')) return rewriteCode(element);
    return lists.has(element) ? rewriteList(element) : undefined;
  }

  function rewriteLink(element: Element): string | undefined {
    const [href, text, link] = [
      attribute(element, 'href') ?? '',
      wordsOf(element),
      wikiLinkOf(element, host),
    ];
    if (link) {
      const isMarker = link.kind === 'category' || (link.kind === 'new' && listedIn.has(link.key));
      const form = spellLink(isMarker && !borrowed.has(element) ? '*' : '_', titleOf(link), link.label);
      return `${/^\s/.test(textOf(element)) ? ' ' : ''}${form}${/\s$/.test(textOf(element)) ? ' ' : ''}`;
    }
    if (hasClass(element, 'hyperspec') && text !== '') return spellForm('_H', text);
    if (text.startsWith(PACKAGE_LINK)) return spellForm('_P', text.slice(PACKAGE_LINK.length).trim() || href);
    const target = savedTarget(href);
    if (target)
      setAttribute(element, 'href', `/${percentEncode(target)}${/\.html?(#.*)/is.exec(href)?.[1] ?? ''}`);
    return undefined;
  }

  function rewriteList(element: Element): string | undefined {
    const { list, recovery } = lists.get(element)!;
    if (!recovery) {
      if (list.isPrinted)
        note('A topic list stays an ordinary list, because the saved pages do not show its topic.');
      return undefined;
    }
    const form = spellForm('/', recovery.topic.title);
    const absent = listItems(element).filter((_, at) => !recovery.members.has(list.members[at]!.link.key));
    if (absent.length === 0) return form;
    note(
      `${absent.length} of the articles in ${form} are not among the saved pages. An ordinary list below it keeps them.`,
    );
    const items = absent.map(
      (item) => `<li>${writeSource(item, { rewrite, note }).replace(/ -\s+/, ' - ')}</li>\n`,
    );
    return `${form}\n<ul>\n${items.join('')}</ul>`;
  }

  return writeSource(article, { rewrite, note });
}

function rewriteCode(element: Element): string {
  const code = textOf(element).replace(/^\n/, '');
  const hasLispLinks = elements(element).some((link) => /hyperspec/i.test(attribute(link, 'href') ?? ''));
  const guess = hasLispLinks ? undefined : LANGUAGE_SIGNS.find(([, sign]) => sign.test(code.slice(0, 5000)));
  return spellCodeBlock(code, guess?.[0] ?? 'lisp');
}
