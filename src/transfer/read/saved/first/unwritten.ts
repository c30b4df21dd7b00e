// The first CLiki prints a link to an unwritten page as its text, followed by a linked question mark.
import * as dom from '../../../../convert/tree.js';
import { titleFault } from '../../../../markup/title.js';
import { type Link, linkOf } from './page.js';
import { keyOf } from './titles.js';

const EDIT_FORM = /(?:^|\/)edit\//;

/** Turns each such text and its mark into one ordinary link. `titleOf` reads the mark's address. */
export function joinUnwrittenLinks(article: dom.Parent, titleOf: (link: Link) => string): void {
  for (const parent of [article, ...dom.elements(article)]) {
    for (const [at, mark] of parent.childNodes.entries()) {
      if (!dom.isElement(mark) || !isMark(mark)) continue;
      const link = linkOf(mark);
      const title = titleOf(link);
      if (titleFault(title)) continue;
      const before = parent.childNodes[at - 1];
      const text = before && 'value' in before ? before : { value: '' };
      const label =
        titleAtEnd(text.value, title) ?? (EDIT_FORM.test(link.href) ? lastWord(text.value) : undefined);
      if (label === undefined) continue;
      text.value = text.value.slice(0, text.value.length - label.length);
      mark.childNodes = [dom.createText(label || title)];
      dom.setAttribute(mark, 'class', 'internal');
    }
  }
}

function isMark(element: dom.Element): boolean {
  if (element.tagName !== 'a') return false;
  const { href, label, isShortForm } = linkOf(element);
  return /^\[?\?\]?$/.test(label) && (isShortForm || EDIT_FORM.test(href));
}

function titleAtEnd(text: string, title: string): string | undefined {
  const key = keyOf(title);
  for (let length = 1; length <= Math.min(text.length, 2 * title.length + 20); length++)
    if (keyOf(text.slice(-length)) === key) return text.slice(-length);
  return undefined;
}

/** All that is sure of a label that differs from its title. */
function lastWord(text: string): string {
  return /[^\s(]*$/.exec(text.slice(-100))![0];
}
