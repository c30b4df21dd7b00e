import { element } from '../dom.js';
import { returnTo, selectionIn } from '../handover.js';
import { type EditForm, find } from './form.js';
import { SourceText } from './source-text.js';
import type { TextBox } from './text-box.js';

const NOT_FOUND =
  'The selected words are not in this text. They may come from a topic list, or have been changed meanwhile.';

/**
 * Selects the words that were selected on the article's page, if the address names any. Returns what to call
 * before leaving for the article, which then opens at the caret.
 */
export function selectChosenWords(form: EditForm, box: TextBox): (address: string) => void {
  const spots = selectionIn(location.hash);
  if (!spots) return () => undefined;

  const source = new SourceText(form.text);
  const [start, end] = spots.map((spot) => source.locate(spot));
  // Both ends of a selection in a topic list may be found at the place of that list.
  if (start === undefined || (end !== undefined && end <= start)) {
    form.feedback.append(element('p', { class: 'ui-notice' }, NOT_FOUND));
  } else {
    const from = source.positionOf(start, 'next');
    box.show(from, end === undefined ? from : source.positionOf(end, 'previous'));
  }

  const beforeLeaving = (address: string): void => {
    const edited = new SourceText(form.text);
    returnTo(address, edited.describe(edited.offsetOf(box.selection.to)));
  };
  const cancel = find<HTMLAnchorElement>(form.element, '.ui-buttons > a:not(.ui-button)');
  cancel.addEventListener('click', () => returnTo(cancel.href, spots[1]));
  return beforeLeaving;
}
