import { element } from '../dom.js';
import { countWhile } from '../shown-text.js';

const HEADINGS = ':is(h1, h2, h3, h4, h5, h6)[id]';

export const sectionAddress = (editor: string, heading: Element): string =>
  `${editor}&section=${encodeURIComponent(heading.id)}`;

/** The smallest section that holds a range's text: its heading, and the next one of that rank or higher. */
export function sectionAround(
  article: HTMLElement,
  range: Range,
): { heading: Element; next?: Element } | undefined {
  const headings = [...article.querySelectorAll(HEADINGS)];
  const startsAfter = (heading: Element): boolean => {
    const rest = range.cloneRange();
    rest.setStartBefore(heading);
    // A triple click selects up to the start of the next block.
    return rest.toString().trim() === '';
  };
  const last = countWhile(headings, (heading) => !startsAfter(heading)) - 1;
  let rank = 'H7';
  for (let index = last, heading; (heading = headings[index]); index--) {
    if (heading.tagName >= rank) continue;
    rank = heading.tagName;
    const lead = range.cloneRange();
    lead.setEndBefore(heading);
    if (lead.toString().trim() !== '') continue;
    return { heading, next: headings.slice(last + 1).find(({ tagName }) => tagName <= rank) };
  }
  return undefined;
}

/** Puts a link at each heading that edits its section. `editor` is the address of the article's editor. */
export function addEditLinks(article: HTMLElement, editor: string): void {
  for (const heading of article.querySelectorAll(`${HEADINGS}:not(a *)`)) {
    const words = heading.textContent.trim().slice(0, 200);
    if (words === '') continue;
    const href = sectionAddress(editor, heading);
    // The stylesheet supplies the link's word, so that it is not copied or found with the heading.
    heading.append(
      ' ',
      element('a', { class: 'ui-edit-section', href, 'aria-label': `Edit section: ${words}` }),
    );
  }
}

/** Takes `?saved` off the address, so that a reload or a copied link does not tell of a save. */
export function tidySavedAddress(): void {
  if (location.search === '?saved') history.replaceState(null, '', location.pathname + location.hash);
}
