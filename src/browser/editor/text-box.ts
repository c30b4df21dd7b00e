import type { Box, Warning } from './box.js';
import type { EditForm } from './form.js';
import { PlainBox } from './plain-box.js';
import { RichBox } from './rich-box.js';
import { read, remove, write } from './storage.js';

const PLAIN_KEY = 'cliki:plain-box';

/** Where the text is typed: the rich or the plain box, whichever was chosen last. */
export class TextBox {
  #plain = read(PLAIN_KEY) !== undefined;
  #box: Box;
  #warnings: Warning[] = [];
  #locked = false;

  constructor(private readonly form: EditForm) {
    const { textarea } = form;
    const wasTyping = document.activeElement === textarea;
    this.#box = this.#open();
    if (wasTyping) this.#box.select(textarea.selectionStart, textarea.selectionEnd);
  }

  get plain(): boolean {
    return this.#plain;
  }

  get locked(): boolean {
    return this.#locked;
  }

  /** From 0 at the top to 1 at the end. */
  get scrolled(): number {
    const { scrollTop, scrollHeight, clientHeight } = this.#box.scroller;
    const range = scrollHeight - clientHeight;
    // Scrolling to the caret on the last line leaves the padding below it out of view.
    return range <= 0 ? 0 : scrollTop > 0 && range - scrollTop < 24 ? 1 : scrollTop / range;
  }

  toggle(): void {
    const { from, to } = this.#box.selection;
    this.#plain = !this.#plain;
    if (this.#plain) write(PLAIN_KEY, 'yes');
    else remove(PLAIN_KEY);
    this.#reopen();
    this.#box.select(from, to);
  }

  /** For a text with another base. It cannot be undone: the old text on the new base would overwrite others' edits. */
  replace(text: string): void {
    this.form.setText(text);
    this.#warnings = [];
    this.#reopen();
  }

  /** Puts markup around the selection, and selects what is inside it. */
  wrap(before: string, after: string, convert = (selected: string): string => selected): void {
    if (this.#locked) return;
    const { from, to } = this.#box.selection;
    const inner = convert(this.form.text.slice(from, to));
    this.#box.insert(before + inner + after);
    this.#box.select(from + before.length, from + before.length + inner.length);
  }

  goToLine(line: number): void {
    const earlier = this.form.text.split('\n', line).slice(0, -1);
    const start = earlier.reduce((length, text) => length + text.length + 1, 0);
    this.#box.select(start, start);
  }

  mark(warnings: Warning[]): void {
    this.#warnings = warnings;
    this.#box.mark(warnings);
  }

  lock(locked: boolean): void {
    this.#locked = locked;
    this.#box.lock(locked);
  }

  #open(): Box {
    return this.#plain ? new PlainBox(this.form.textarea) : new RichBox(this.form);
  }

  #reopen(): void {
    this.form.copyText();
    this.#box.destroy();
    this.#box = this.#open();
    this.#box.mark(this.#warnings);
    this.#box.lock(this.#locked);
  }
}
