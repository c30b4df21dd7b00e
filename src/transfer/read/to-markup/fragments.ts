import { defaultTreeAdapter, html } from 'parse5';
import { percentDecode } from '../../../text.js';
import { attribute, type Element, elements, isHeading, type Parent, setAttribute, wordsOf } from './tree.js';

/** Keeps links within a page working, although the wiki makes its own ids for headings and drops the rest. */
export function anchorFragments(root: Parent): void {
  const all = elements(root);
  const anchors = new Set(all.map((element) => element.tagName === 'a' && attribute(element, 'name')));
  const byId = new Map(all.toReversed().map((element) => [attribute(element, 'id'), element]));
  const headings = bySlug(all.filter(isHeading));
  const placed = new Map<Element, string>();

  for (const link of all) {
    const href = attribute(link, 'href');
    const fragment = href?.startsWith('#') ? percentDecode(href.slice(1)) : '';
    const target =
      fragment && !anchors.has(fragment) && (byId.get(fragment) ?? headings.get(lettersOf(fragment)));
    if (!target) continue;
    const name = placed.get(target) ?? fragment.replace(/\s+/g, '-');
    if (!placed.has(target)) {
      const anchor = defaultTreeAdapter.createElement('a', html.NS.HTML, [{ name: 'name', value: name }]);
      if (isHeading(target) || target.tagName === 'li') target.childNodes.unshift(anchor);
      else defaultTreeAdapter.insertBefore(target.parentNode!, anchor, target);
    }
    placed.set(target, name);
    setAttribute(link, 'href', `#${name}`);
  }
}

/** GitHub, Jekyll and DokuWiki differ on punctuation in ids, but all count repeated headings from 1. */
function bySlug(headings: Element[]): Map<string, Element> {
  const slugs = new Map<string, Element>();
  const repeats = new Map<string, number>();
  for (const heading of headings) {
    const letters = lettersOf(wordsOf(heading));
    const count = repeats.get(letters) ?? 0;
    repeats.set(letters, count + 1);
    slugs.set(`${letters}${count || ''}`, heading);
  }
  return slugs;
}

function lettersOf(text: string): string {
  return text
    .toLowerCase()
    .normalize('NFD')
    .replace(/[^\p{L}\p{N}]/gu, '');
}
