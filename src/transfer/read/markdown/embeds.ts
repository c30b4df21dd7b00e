// Obsidian's `![[Note]]`. An article cannot show another, so it quotes the text and links to where that is from.
import { sectionFor, sectionsOfHeadings } from '../../../convert/fragments.js';
import * as dom from '../../../convert/tree.js';
import type { File } from '../folder.js';
import type { Links } from './links.js';
import { takeTitle } from './pages.js';
import { type PageParser, putInPlace, type Reading } from './parse.js';

export async function quoteEmbeds(
  root: dom.Parent,
  reading: Reading,
  tools: { parser: PageParser; links: Links },
  within: File[] = [reading.page],
): Promise<void> {
  for (const link of dom.elementsNamed(root, 'a')) {
    const found = dom.attribute(link, 'data-embed') === undefined ? undefined : tools.links.embedded(link);
    if (!found || !reading.admits(found.page.file, within)) continue;
    const parsed = await tools.parser.parse(found.page.file, reading, within);
    const { headline } = takeTitle(parsed);
    const isWhole = found.fragment === '' || found.fragment === headline;
    const part = isWhole ? parsed.root.childNodes : partOf(parsed.root, found.fragment);
    if (part.length === 0) continue;

    const source = dom.createElement('a', link.childNodes, link.attrs);
    const quotation = dom.createElement('blockquote', part);
    await quoteEmbeds(quotation, reading, tools, [...within, found.page.file]);
    quotation.childNodes.unshift(dom.createElement('cite', [source]));
    for (const element of dom.elements(quotation)) {
      // The note's tags and anchors stay its own.
      dom.setAttribute(element, 'data-topic', undefined);
      dom.setAttribute(element, 'name', undefined);
    }
    putInPlace(link, dom.createElement('div', [quotation]));
  }
}

/** The block with this anchor, or the section with this heading, and the note's footnotes that they use. */
function partOf(root: dom.Parent, fragment: string): dom.Child[] {
  const all = dom.elements(root);
  const part = blockOf(all, fragment) ?? sectionOf(root, fragment);
  const inside = part.flatMap((node) => dom.elements(node));
  const used = new Set(inside.flatMap((element) => dom.attribute(element, 'data-note-ref') ?? []));
  return [
    ...new Set([...part, ...all.filter((element) => used.has(dom.attribute(element, 'data-note') ?? ''))]),
  ];
}

function blockOf(all: dom.Element[], name: string): dom.Child[] | undefined {
  const anchor = all.find((element) => dom.attribute(element, 'name') === name);
  if (!anchor) return undefined;
  const holder = all.find(({ childNodes }) => childNodes.includes(anchor));
  if (holder) return [holder.tagName === 'li' ? dom.createElement('ul', [holder]) : holder];
  // A table or a list has its anchor before it.
  return all.slice(all.indexOf(anchor) + 1).slice(0, 1);
}

function sectionOf({ childNodes }: dom.Parent, fragment: string): dom.Child[] {
  const headings = childNodes.filter(dom.isElement).filter(dom.isHeading);
  const at = headings.findIndex((heading) => {
    const sections = sectionsOfHeadings([dom.wordsOf(heading)]);
    return [...sections.values()].includes(sectionFor(sections, fragment));
  });
  if (at < 0) return [];
  const next = headings.slice(at + 1).find(({ tagName }) => tagName <= headings[at]!.tagName);
  return childNodes.slice(childNodes.indexOf(headings[at]!) + 1, next && childNodes.indexOf(next));
}
