import type { Box } from './box.js';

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

  insert(text: string): void {
    this.scroller.focus();
    // Deprecated, but the only way to change a textarea that its undo knows of.
    document.execCommand('insertText', false, text);
  }

  mark(): void {}

  lock(locked: boolean): void {
    this.scroller.readOnly = locked;
  }

  destroy(): void {}
}
