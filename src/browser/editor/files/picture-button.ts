import { button, element } from '../../dom.js';
import { iconButton } from '../toolbar.js';

/** One toolbar button for the sources of a picture. It asks which, if there are several. */
export function pictureButton(sources: HTMLButtonElement[]): HTMLButtonElement {
  const rows = sources.map((source) => element('p', { class: 'ui-source' }, source, source.title));
  const dialog = element(
    'dialog',
    { class: 'ui-dialog', 'aria-label': 'Add a picture or file' },
    element('h2', {}, 'Add a picture or file'),
    ...rows,
    button('Cancel', {}, () => dialog.close()),
  );
  // The dialog closes first, so that a source can give the focus to the text.
  for (const source of sources) source.addEventListener('click', () => dialog.close(), { capture: true });
  dialog.addEventListener('close', () => dialog.remove());
  return iconButton('Picture', 'picture', 'Picture or file', () => {
    if (sources.length === 1) return sources[0]?.click();
    document.body.appendChild(dialog).showModal();
  });
}
