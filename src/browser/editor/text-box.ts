import { type Box, PlainBox, type Warning } from './box.js';
import type { EditForm } from './form.js';
import { Places, type Range } from './places.js';
import { RichBox } from './rich-box.js';
import { read, remove, write } from './storage.js';
import type { Rule } from './typing/edit.js';
import { bindPlainKeys } from './typing/keys.js';

const PLAIN_KEY = 'cliki:plain-box';

/** Where the text is typed: the rich or the plain box, whichever was chosen last. */
export class TextBox {
  readonly #places = new Places();
  #plain = read(PLAIN_KEY) !== undefined;
  #box: Box;
  #warnings: Warning[] = [];
  #locked = false;

  constructor(private readonly form: EditForm) {
    const { textarea } = form;
    const wasTyping = document.activeElement === textarea;
    this.#box = this.#open();
    bindPlainKeys(textarea);
    if (wasTyping) this.#box.select(textarea.selectionStart, textarea.selectionEnd);
    textarea.addEventListener('input', () => {
      if (!this.#places.isEmpty) this.#places.follow(form.text, this.#box.selection.to);
    });
  }

  get plain(): boolean {
    return this.#plain;
  }

  get selection(): Range {
    return this.#box.selection;
  }

  get locked(): boolean {
    return this.#locked;
  }

  /** The scroll position, from 0 at the top to 1 at the end. */
  get scrolled(): number {
    const { scrollTop, scrollHeight, clientHeight } = this.#box.scroller;
    const range = scrollHeight - clientHeight;
    // Scrolling to the caret on the last line leaves the padding below it out of view.
    return range <= 0 ? 0 : scrollTop > 0 && range - scrollTop < 24 ? 1 : scrollTop / range;
  }

  /** The text between the box's top and bottom edges, if the browser can tell. */
  get rangeInView(): Range | undefined {
    const { left, right, top, bottom } = this.#box.scroller.getBoundingClientRect();
    const from = this.positionAt(left + 4, Math.max(top, 0) + 4);
    const to = this.positionAt(right - 24, Math.min(bottom, innerHeight) - 4);
    return from === undefined || to === undefined ? undefined : { from, to };
  }

  show(from: number, to: number): void {
    this.#box.show(from, to);
  }

  /** Opens find and replace, which only the rich box has. */
  openFind(): void {
    if (this.#box instanceof RichBox) this.#box.openFind();
  }

  toggle(): void {
    const { from, to } = this.#box.selection;
    this.#plain = !this.#plain;
    if (this.#plain) write(PLAIN_KEY, 'yes');
    else remove(PLAIN_KEY);
    this.#reopen();
    this.#box.select(from, to);
  }

  /** Loads a text with another base. No undo: the old text on the new base would overwrite others' edits. */
  replace(text: string): void {
    this.form.setText(text);
    this.#warnings = [];
    this.#reopen();
  }

  /** Changes the text by a rule, in a step that can be undone, and takes the focus. */
  apply(rule: Rule): void {
    this.#box.apply(rule);
  }

  /** Marks a position, or else the selection, and follows it through edits until it is released. */
  hold(at?: number): Range {
    return this.#places.hold(at === undefined ? this.#box.selection : { from: at, to: at }, this.form.text);
  }

  /** Puts text at a held place, without disturbing whoever types elsewhere. */
  fill({ from, to }: Range, text: string): void {
    this.#places.fill({ from, to }, text);
    this.#box.replaceRange({ from, to }, text);
  }

  release(place: Range): void {
    this.#places.release(place);
  }

  positionAt(x: number, y: number): number | undefined {
    return this.#box.positionAt(x, y);
  }

  /** Takes the focus, and moves the caret if a position is given. */
  focus(at?: number): void {
    const { from, to } = this.#box.selection;
    this.#box.select(at ?? from, at ?? to);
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
