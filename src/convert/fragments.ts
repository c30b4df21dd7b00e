// Links to places in a page. The wiki makes its own ids for headings, and drops all others.
import { defaultTreeAdapter } from 'parse5';
import { nameHeadings } from '../markup/extract/headings.js';
import { splitSection } from '../markup/section-links.js';
import type { Element } from '../markup/tree/nodes.js';
import { percentDecode } from '../text.js';
import * as dom from './tree.js';

/** What the wiki will call each place in a page: under `#` and the name or id that it had, and under a heading's letters. */
export type Sections = Map<string, string>;

/** An anchor can be neither in these nor directly between their children. */
const HOLDS_NO_ANCHOR = /^(?:a|pre|code|tt|img|hr|br|table|ul|ol|dl)$/;
const ROW_OR_GROUP = /^(?:tr|tbody|thead|tfoot)$/;

/** Keeps the links within a page working. A place that is no heading gets an anchor. */
export function anchorFragments(root: dom.Parent): void {
  const all = dom.elements(root);
  for (const element of all) {
    const name = anchorNameOf(element);
    if (name) dom.setAttribute(element, 'name', name);
  }
  const links = all.flatMap((link) => {
    const href = dom.attribute(link, 'href');
    return href?.startsWith('#') ? { link, fragment: percentDecode(href.slice(1)) } : [];
  });
  if (links.length === 0) return;

  const names = new Set(all.map(anchorNameOf));
  const byId = new Map(all.toReversed().map((element) => [dom.attribute(element, 'id'), element]));
  for (const { fragment } of links) {
    const [name, target] = [withoutSpaces(fragment), byId.get(fragment)];
    if (!name || !target || names.has(name) || dom.isHeading(target)) continue;
    names.add(name);
    placeAnchor(name, target);
  }
  const sections = sectionsOf(root);
  for (const { link, fragment } of links) {
    const id = placeOf(sections, fragment);
    if (id) dom.setAttribute(link, 'href', `#${id}`);
  }
}

const withoutSpaces = (name: string): string => name.trim().replace(/\s+/g, '-');

/** The name of an `<a>` that only marks a place. */
function anchorNameOf(element: dom.Element): string | undefined {
  if (element.tagName !== 'a') return undefined;
  const name =
    dom.attribute(element, 'name') ?? (dom.attribute(element, 'href') ? '' : dom.attribute(element, 'id'));
  return name ? withoutSpaces(name) : undefined;
}

export function placeAnchor(name: string, target: dom.Element): void {
  const anchor = dom.createElement('a', [], [{ name: 'name', value: name }]);
  let place = target;
  if (ROW_OR_GROUP.test(target.tagName))
    place = dom.elements(target).find(({ tagName }) => /^t[dh]$/.test(tagName)) ?? target;
  for (let above = place.parentNode; above && dom.isElement(above); above = above.parentNode)
    if (/^(?:a|pre|code)$/.test(above.tagName)) place = above;
  if (HOLDS_NO_ANCHOR.test(place.tagName)) defaultTreeAdapter.insertBefore(place.parentNode!, anchor, place);
  else if (!ROW_OR_GROUP.test(place.tagName)) place.childNodes.unshift(anchor);
}

/** The places of a page, as it will be written. It is small enough to keep for every page of an import. */
export function sectionsOf(root: dom.Parent): Sections {
  const all = dom.elements(root);
  const names = new Set(all.flatMap((element) => anchorNameOf(element) ?? []));
  const headings = all.filter(dom.isHeading);
  const sections = sectionsOfHeadings(
    headings.map(dom.wordsOf),
    names,
    headings.map((heading) => dom.attribute(heading, 'id')),
  );
  for (const name of names) sections.set(`#${name}`, name);
  return sections;
}

/** `sectionsOf` for a reader that has only the headings' texts, and perhaps the page's anchors and the headings' own ids. */
export function sectionsOfHeadings(
  texts: string[],
  anchors = new Set<string>(),
  ids: (string | undefined)[] = [],
): Sections {
  const nodes = texts.map((text): Element => ({
    kind: 'element',
    tag: 'h2',
    attributes: {},
    children: [text],
  }));
  nameHeadings(nodes, anchors);
  const sections: Sections = new Map();
  const repeats = new Map<string, number>();
  for (const [i, text] of texts.entries()) {
    const [id = '', letters] = [nodes[i]?.id, lettersOf(text)];
    // GitHub, Jekyll and DokuWiki differ on punctuation, but all count repeats from 1.
    const count = repeats.get(letters) ?? 0;
    repeats.set(letters, count + 1);
    for (const key of [`${letters}${count || ''}`, ids[i] && `#${ids[i]}`])
      if (key && !sections.has(key)) sections.set(key, id);
  }
  return sections;
}

function placeOf(sections: Sections | undefined, fragment: string): string | undefined {
  return (
    sections?.get(`#${fragment}`) ??
    sections?.get(`#${withoutSpaces(fragment)}`) ??
    sections?.get(lettersOf(fragment))
  );
}

/** What a link writes after `#` for this decoded fragment of another page. Empty if no link can name it. */
export function sectionFor(sections: Sections | undefined, fragment: string): string {
  const name = placeOf(sections, fragment) ?? fragment.replaceAll('_', ' ').trim();
  return splitSection(`#${name}`)?.key === '' ? name : '';
}

function lettersOf(text: string): string {
  return text
    .toLowerCase()
    .normalize('NFD')
    .replace(/[^\p{L}\p{N}]/gu, '');
}
