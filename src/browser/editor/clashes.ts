// The clashes above the form, as a draft keeps them: the server's HTML, whose fields belong to the form.
import type { EditForm } from './form.js';

const CLASHES = '.ui-conflict';

/** The clashes on show, with the choices made so far. */
export function shownClashes({ feedback }: EditForm): string | undefined {
  const section = feedback.querySelector(CLASHES);
  for (const input of section?.querySelectorAll('input') ?? [])
    input.toggleAttribute('checked', input.checked);
  return section?.outerHTML;
}

/** Shows what `shownClashes` gave, in place of any other text's clashes. */
export function showClashes({ feedback }: EditForm, html = ''): void {
  feedback.querySelector(CLASHES)?.remove();
  const section = new DOMParser().parseFromString(html, 'text/html').querySelector(CLASHES);
  if (section) feedback.append(section);
}
