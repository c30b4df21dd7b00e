import { button, element } from '../element.js';
import type { Draft } from './draft-store.js';
import type { EditForm } from './form.js';

const EXCERPT_LENGTH = 120;

/** The notice that offers a draft back. */
export function draftOffer(
  draft: Draft,
  form: EditForm,
  choices: Record<'restore' | 'discard', () => void>,
): HTMLElement {
  const { base, content } = form.typed;
  const when = new Date(draft.time).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
  const named = form.creating && draft.title.trim() ? ` of “${draft.title}”` : '';
  const outdated = !form.creating && Number(draft.base) < Number(base);
  const merging = outdated ? ' The article has changed since. Saving will merge the two.' : '';
  return element(
    'div',
    { class: 'ui-notice ui-draft' },
    element('p', {}, `You have an unsaved draft${named} from ${when}.${merging}`),
    element('p', { class: 'ui-draft-excerpt' }, firstDifference(draft.content, content)),
    element(
      'p',
      { class: 'ui-buttons' },
      button('Restore the draft', { class: 'ui-primary' }, choices.restore),
      button('Discard it', {}, choices.discard),
    ),
  );
}

/** What tells one draft of an article from another. */
function firstDifference(draft: string, shown: string): string {
  let at = 0;
  while (at < draft.length && draft[at] === shown[at]) at++;
  const lineStart = draft.slice(0, at).lastIndexOf('\n') + 1;
  const start = Math.max(lineStart, at - EXCERPT_LENGTH / 6);
  return (start > lineStart ? '…' : '') + draft.slice(start, start + EXCERPT_LENGTH);
}
