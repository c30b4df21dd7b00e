// Binds Enter and `>` to their rules, in each of the two boxes.
import type { Extension } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { closeTag } from './closing-tags.js';
import type { Rule } from './edit.js';
import { breakLine } from './enter.js';

/** Applies a rule in CodeMirror, and tells whether it had anything to do. */
export function applyInView(view: EditorView, rule: Rule, userEvent?: string): boolean {
  const { doc, selection, readOnly } = view.state;
  const edit = !readOnly && rule({ text: doc.toString(), from: selection.main.from, to: selection.main.to });
  if (!edit) return false;
  view.dispatch({
    changes: { from: edit.from, to: edit.to, insert: edit.insert },
    selection: { anchor: edit.selection.from, head: edit.selection.to },
    scrollIntoView: true,
    userEvent,
  });
  return true;
}

/** Applies a rule in the textarea, and tells whether it had anything to do. */
export function applyInTextarea(textarea: HTMLTextAreaElement, rule: Rule): boolean {
  const { value: text, selectionStart: from, selectionEnd: to, readOnly } = textarea;
  const edit = !readOnly && rule({ text, from, to });
  if (!edit) return false;
  textarea.setSelectionRange(edit.from, edit.to);
  // Deprecated, but the only way to change a textarea that its undo knows of.
  if (edit.insert) document.execCommand('insertText', false, edit.insert);
  else if (edit.from < edit.to) document.execCommand('delete');
  textarea.setSelectionRange(edit.selection.from, edit.selection.to);
  return true;
}

export const richKeys: Extension = [
  keymap.of([{ key: 'Enter', run: (view) => applyInView(view, breakLine, 'input') }]),
  EditorView.inputHandler.of(
    (view, _from, _to, typed) =>
      typed === '>' && !view.composing && applyInView(view, closeTag, 'input.type'),
  ),
];

export function bindPlainKeys(textarea: HTMLTextAreaElement): void {
  textarea.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter' || event.shiftKey || event.altKey || event.isComposing) return;
    if (applyInTextarea(textarea, breakLine)) event.preventDefault();
  });
  textarea.addEventListener('beforeinput', (event) => {
    if (event.inputType !== 'insertText' || event.data !== '>' || !event.cancelable) return;
    if (applyInTextarea(textarea, closeTag)) event.preventDefault();
  });
}
