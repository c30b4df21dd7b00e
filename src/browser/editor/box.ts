import { positionAfter, type Range } from './places.js';
import type { Rule } from './typing/edit.js';
import { applyInTextarea } from './typing/keys.js';

export interface Warning {
  line: number;
  message: string;
}

/** One way to edit the form's text. Every change fires the textarea's `input`, and a moved caret its `selectionchange`. */
export interface Box {
  readonly scroller: HTMLElement;
  readonly selection: { from: number; to: number };
  /** Selects a range, takes the focus and scrolls there. */
  select(from: number, to: number): void;
  /** Does the same for a range that may be far away, and leaves lines in view around it. */
  show(from: number, to: number): void;
  /** Replaces the selection, in a step that can be undone. */
  insert(text: string): void;
  /** Takes the focus, and changes the text by a rule. */
  apply(rule: Rule): void;
  /** Replaces a range, in an undo step of its own. The focus and the selection stay where the user has them. */
  replaceRange(range: Range, text: string): void;
  /** The position in the text at this point of the window. */
  positionAt(x: number, y: number): number | undefined;
  mark(warnings: Warning[]): void;
  lock(locked: boolean): void;
  destroy(): void;
}

/** The textarea itself. */
export class PlainBox implements Box {
  constructor(readonly scroller: HTMLTextAreaElement) {}

  get selection(): { from: number; to: number } {
    return { from: this.scroller.selectionStart, to: this.scroller.selectionEnd };
  }

  select(from: number, to: number): void {
    // A textarea scrolls to its caret only when it gains the focus.
    this.scroller.blur();
    this.scroller.setSelectionRange(from, from);
    this.scroller.focus();
    this.scroller.setSelectionRange(from, to);
  }

  show(from: number, to: number): void {
    this.select(from, to);
    // Notices above the box may have pushed the selection out of the window.
    this.scroller.scrollIntoView({ block: 'nearest' });
  }

  insert(text: string): void {
    this.scroller.focus();
    // Deprecated, but the only way to change a textarea that its undo knows of.
    document.execCommand('insertText', false, text);
  }

  replaceRange({ from, to }: Range, text: string): void {
    const { scroller, selection } = this;
    const { scrollTop } = scroller;
    const focused = document.activeElement;
    const selectAnew = (start: number, end: number): void => {
      // A browser joins typing into one undo step until the selection moves.
      scroller.blur();
      scroller.setSelectionRange(start, end);
      scroller.focus({ preventScroll: true });
    };
    selectAnew(from, to);
    this.insert(text);
    const change = { from, to, length: text.length };
    selectAnew(positionAfter(change, selection.from), positionAfter(change, selection.to));
    scroller.scrollTop = scrollTop;
    if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
  }

  positionAt(x: number, y: number): number | undefined {
    const caret = 'caretPositionFromPoint' in document ? document.caretPositionFromPoint(x, y) : null;
    return caret?.offsetNode === this.scroller ? caret.offset : undefined;
  }

  apply(rule: Rule): void {
    this.scroller.focus();
    applyInTextarea(this.scroller, rule);
  }

  mark(): void {}

  lock(locked: boolean): void {
    this.scroller.readOnly = locked;
  }

  destroy(): void {}
}
