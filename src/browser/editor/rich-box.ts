import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { type Diagnostic, lintGutter, setDiagnostics } from '@codemirror/lint';
import { openSearchPanel } from '@codemirror/search';
import { Compartment, EditorState } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import type { Box, Warning } from './box.js';
import { completion } from './completion.js';
import { findAndReplace, scrollWellIntoView } from './find.js';
import type { EditForm } from './form.js';
import { lineDirection } from './line-direction.js';
import { markup } from './markup-language.js';
import { positionAfter, type Range } from './places.js';
import type { Rule } from './typing/edit.js';
import { applyInView, richKeys } from './typing/keys.js';

/** Handles typing over a selection. Chromium would keep its colour in a style attribute, which our CSP forbids. */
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
        lineDirection,
        EditorState.tabSize.of(8),
        this.#readOnly.of([]),
        lineNumbers(),
        lintGutter(),
        history(),
        typeOverSelection,
        markup,
        bracketMatching({ brackets: '()[]' }),
        completion(form),
        richKeys,
        findAndReplace,
        keymap.of([...defaultKeymap, ...historyKeymap]),
        EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
          if (docChanged) form.setText(state.doc);
          if (selectionSet) textarea.dispatchEvent(new Event('selectionchange'));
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

  show(from: number, to: number): void {
    const view = this.#view;
    view.dispatch({ selection: { anchor: from, head: to }, effects: scrollWellIntoView(view, from) });
    view.focus();
  }

  openFind(): void {
    const view = this.#view;
    openSearchPanel(view);
    // The selected words are the first match, and the panel may have pushed them out of view.
    const { from, empty } = view.state.selection.main;
    if (!empty) view.dispatch({ effects: scrollWellIntoView(view, from) });
  }

  insert(text: string): void {
    if (!this.#view.state.readOnly) this.#view.dispatch(this.#view.state.replaceSelection(text));
  }

  replaceRange({ from, to }: Range, text: string): void {
    const change = { from, to, length: text.length };
    const { anchor, head } = this.#view.state.selection.main;
    this.#view.dispatch({
      changes: { from, to, insert: text },
      selection: { anchor: positionAfter(change, anchor), head: positionAfter(change, head) },
      annotations: isolateHistory.of('full'),
    });
  }

  apply(rule: Rule): void {
    applyInView(this.#view, rule);
    this.#view.focus();
  }

  positionAt(x: number, y: number): number | undefined {
    return this.#view.posAtCoords({ x, y }) ?? undefined;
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
