// The places in a page that MediaWiki's links can name: headings, and elements with an id.
import {
  anchorFragments,
  sectionFor,
  type Sections,
  sectionsOfHeadings,
} from '../../../convert/fragments.js';
import * as dom from '../../../convert/tree.js';
import { slugOf } from '../../../markup/extract/headings.js';
import { percentDecode, percentEncode } from '../../../text.js';

export function sectionsFrom(headings: string[]): Sections {
  return sectionsOfHeadings(headings, undefined, namesOf(headings));
}

/** What a link to another article writes after `#`. A fragment that is no known heading is spelled as an anchor is. */
export function sectionAt(sections: Sections | undefined, fragment: string): string {
  return sectionFor(sections, sections?.has(`#${fragment}`) ? fragment : anchorName(fragment));
}

/** Names a page's anchors as `sectionAt` expects, and points the page's own links at its places. */
export function settlePlaces(root: dom.Parent): void {
  const all = dom.elements(root);
  const headings = all.filter(dom.isHeading);
  const names = namesOf(headings.map(dom.wordsOf));
  for (const [i, heading] of headings.entries()) dom.setAttribute(heading, 'id', names[i]);
  const known = new Set(names);
  for (const element of all.filter(({ tagName }) => tagName === 'a')) {
    const [name, href] = [dom.attribute(element, 'name'), dom.attribute(element, 'href')];
    if (name) dom.setAttribute(element, 'name', anchorName(name));
    const fragment = href?.startsWith('#') && percentDecode(href.slice(1));
    if (fragment && !known.has(fragment))
      dom.setAttribute(element, 'href', `#${percentEncode(anchorName(fragment))}`);
  }
  anchorFragments(root);
}

/** Spelled like a heading's id, so that a link need not know which of the two it leads to. */
function anchorName(id: string): string {
  return slugOf(id.replaceAll('_', ' '));
}

/** What MediaWiki's links call these headings: the second "Notes" is "Notes 2". */
function namesOf(headings: string[]): string[] {
  const counts = new Map<string, number>();
  return headings.map((heading) => {
    const text = heading.replaceAll('_', ' ');
    const count = (counts.get(text.toLowerCase()) ?? 0) + 1;
    counts.set(text.toLowerCase(), count);
    return count === 1 ? text : `${text} ${count}`;
  });
}
