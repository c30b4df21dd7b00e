import { takeReturn } from '../handover.js';
import { PageText } from '../page-text.js';

const MARKED_MS = 4000;

/** After an edit that began with selected words, brings the place of the editor's caret into view and marks it. */
export function showEditedWords(article: HTMLElement): void {
  const spot = takeReturn();
  const heading = article.querySelector(':target') ?? document.getElementById(location.hash.slice(1));
  // Without a heading, the notice of a merge stays at the top of the page, and must be seen.
  if (!spot || (!heading && document.querySelector('.ui-merged'))) return;
  const text = new PageText(article, heading ?? undefined);
  const offset = text.locate(spot);
  const word = offset === undefined ? undefined : text.revealWord(offset, 'previous');
  if (!word) return;

  // By the next frame the browser has scrolled to the heading, which stays in view if the word is near.
  requestAnimationFrame(() => {
    const { top, bottom, left } = word.getBoundingClientRect();
    if (top < 0 || bottom > innerHeight * 0.9) scrollBy(0, top - innerHeight / 2);
    const wide = word.startContainer.parentElement?.closest('pre, table');
    wide?.scrollBy(left - wide.getBoundingClientRect().left - wide.clientWidth / 2, 0);
  });
  if (!('highlights' in CSS)) return;
  CSS.highlights.set('edited', new Highlight(word));
  setTimeout(() => CSS.highlights.delete('edited'), MARKED_MS);
}
