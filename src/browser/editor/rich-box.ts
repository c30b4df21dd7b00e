import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { type Diagnostic, lintGutter, setDiagnostics } from '@codemirror/lint';
import { Compartment, EditorState } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import type { Box, Warning } from './box.js';
import { completion } from './completion.js';
import type { EditForm } from './form.js';
import { markup } from './markup-language.js';

/** Left to itself, Chromium carries the colour of replaced text over in a style attribute, which our policy forbids. */
const typeOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data, cancelable }, view) {
    const { state } = view;
    if (inputType !== 'insertText' || !data || !cancelable) return false;
    if (state.readOnly || state.selection.main.empty) return false;
    view.dispatch(state.replaceSelection(data), { userEvent: 'input.type', scrollIntoView: true });
    return true;
  },
});

/** CodeMirror, in place of the textarea. Tab is left unbound, so that it moves on through the form. */
export class RichBox implements Box {
  readonly #view: EditorView;
  readonly #textarea: HTMLTextAreaElement;
  readonly #readOnly = new Compartment();

  constructor(form: EditForm) {
    const { textarea, element } = form;
    this.#textarea = textarea;
    this.#view = new EditorView({
      doc: form.text,
      extensions: [
        EditorView.cspNonce.of(element.dataset.nonce ?? ''),
        EditorView.contentAttributes.of({ 'aria-label': 'Text', spellcheck: 'true', tabindex: '0' }),
        EditorView.lineWrapping,
        EditorState.tabSize.of(8),
        this.#readOnly.of([]),
        lineNumbers(),
        lintGutter(),
        history(),
        typeOverSelection,
        markup,
        bracketMatching({ brackets: '()[]' }),
        completion(element.dataset.suggest ?? ''),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (docChanged) form.setText(state.doc);
        }),
      ],
    });
    textarea.after(this.#view.dom);
    this.#hideTextarea(true);
  }

  get scroller(): HTMLElement {
    return this.#view.scrollDOM;
  }

  get selection(): { from: number; to: number } {
    return this.#view.state.selection.main;
  }

  select(from: number, to: number): void {
    this.#view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.#view.focus();
  }

  insert(text: string): void {
    if (!this.#view.state.readOnly) this.#view.dispatch(this.#view.state.replaceSelection(text));
  }

  mark(warnings: Warning[]): void {
    const { state } = this.#view;
    const diagnostics = warnings.map(({ line, message }): Diagnostic => {
      const { from, to } = state.doc.line(Math.min(line, state.doc.lines));
      return { from, to, message, severity: 'warning' };
    });
    this.#view.dispatch(setDiagnostics(state, diagnostics));
  }

  lock(locked: boolean): void {
    this.#view.dispatch({ effects: this.#readOnly.reconfigure(EditorState.readOnly.of(locked)) });
  }

  destroy(): void {
    this.#view.destroy();
    this.#hideTextarea(false);
  }

  #hideTextarea(hidden: boolean): void {
    for (const each of [this.#textarea, ...this.#textarea.labels]) each.hidden = hidden;
  }
}
