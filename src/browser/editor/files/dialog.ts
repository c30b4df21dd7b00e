import { element } from '../../dom.js';

export interface Dialog {
  close(): void;
  /** Resolves when it has closed, also by Escape. The focus is then back where it was. */
  closed: Promise<void>;
}

let dialogs = 0;

/** Shows a modal dialog. It stands outside the edit form, whose keys and fields it must not share. */
export function openDialog(heading: string, kind: string, ...children: Node[]): Dialog {
  const id = `edit:dialog-${++dialogs}`;
  const attributes = { class: `ui-dialog ${kind}`, 'aria-labelledby': id };
  const dialog = element('dialog', attributes, element('h2', { id }, heading), ...children);
  const restoreCaret = rememberCaret();
  document.body.append(dialog);
  dialog.showModal();
  let close = (): void => undefined;
  const closed = new Promise<void>((resolve) => {
    // The close event comes a frame late, by when a key may have been typed.
    close = () => {
      if (!dialog.isConnected) return;
      dialog.close();
      restoreCaret();
      resolve(dialog.remove());
    };
  });
  for (const type of ['cancel', 'close']) dialog.addEventListener(type, close);
  return { close, closed };
}

/** When a dialog closes, Chromium gives a textarea the focus back, but not its caret. */
function rememberCaret(): () => void {
  const box = document.activeElement;
  if (!(box instanceof HTMLTextAreaElement)) return () => undefined;
  const { selectionStart, selectionEnd } = box;
  return () => {
    box.blur();
    box.setSelectionRange(selectionStart, selectionEnd);
    box.focus({ preventScroll: true });
  };
}

export function field(label: Node | string, input: HTMLInputElement): HTMLElement {
  return element('label', { class: 'ui-field' }, element('span', {}, label), input);
}
