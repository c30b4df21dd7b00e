import { PageText } from '../page-text.js';
import type { Side } from '../shown-text.js';
import type { EditForm } from './form.js';
import { SourceText } from './source-text.js';
import type { TextBox } from './text-box.js';

/** The share of the preview's height, at its top and at its bottom, that the caret's word is kept out of. */
const MARGIN = 0.1;

/** Keeps the preview at the place being read or edited in the box, and takes a click in it to the source. */
export class Following {
  /** The source that the preview shows. Both texts are read when they are first needed. */
  #previewed = '';
  #source: SourceText | undefined;
  #page: PageText | undefined;
  #isOutdated = true;
  /** After a click the preview stays under the pointer, although the box scrolls. */
  #isHeld = false;
  #hasScrolled = false;
  #awaitsFrame = false;

  constructor(
    private readonly form: EditForm,
    private readonly box: TextBox,
    private readonly sheet: HTMLElement,
    private readonly article: HTMLElement,
  ) {
    const passive = { capture: true, passive: true };
    form.textarea.addEventListener('input', () => (this.#isOutdated = true));
    form.textarea.addEventListener('selectionchange', () => this.#followSoon());
    form.element.addEventListener('scroll', () => this.#followSoon(true), passive);
    for (const type of ['keydown', 'pointerdown', 'wheel', 'input'])
      form.element.addEventListener(type, () => (this.#isHeld = false), passive);
    article.addEventListener('click', (event) => this.#goToSource(event));
  }

  /** Takes note that the preview shows this source. */
  shows(source: string): void {
    this.#previewed = source;
    this.#source = this.#page = undefined;
    this.#isOutdated = source !== this.form.text;
    this.#followSoon();
  }

  get #texts(): { source: SourceText; page: PageText } {
    return {
      source: (this.#source ??= new SourceText(this.#previewed)),
      page: (this.#page ??= new PageText(this.article)),
    };
  }

  #followSoon(hasScrolled = false): void {
    if (this.#isHeld) return;
    this.#hasScrolled ||= hasScrolled;
    // While one types, the preview waits for its next rendering, so that a key costs nothing here.
    if (this.#isOutdated || this.#awaitsFrame) return;
    this.#awaitsFrame = true;
    requestAnimationFrame(() => {
      this.#awaitsFrame = false;
      if (!this.#isOutdated && this.article.isConnected) this.#follow();
    });
  }

  #follow(): void {
    const { box, sheet } = this;
    const range = sheet.scrollHeight - sheet.clientHeight;
    const hasScrolled = this.#hasScrolled;
    this.#hasScrolled = false;
    if (range <= 0) return;
    const inView = box.rangeInView;
    if (hasScrolled) {
      const { scrolled } = box;
      const middle = inView && scrolled > 0 && scrolled < 1 && this.#wordAt((inView.from + inView.to) >> 1);
      if (middle) this.#centre(middle);
      else sheet.scrollTop = scrolled * range;
    }
    const caret = box.selection.to;
    if (inView && (caret < inView.from || caret > inView.to)) return;
    const word = this.#wordAt(caret);
    if (word && Math.abs(this.#fromCentre(word)) > sheet.clientHeight * (0.5 - MARGIN)) this.#centre(word);
  }

  #wordAt(position: number): Range | undefined {
    const { source, page } = this.#texts;
    const offset = page.locate(source.describe(source.offsetOf(position)));
    const side = /[^\s>]/.test(this.#previewed.charAt(position - 1)) ? 'previous' : 'next';
    return offset === undefined ? undefined : page.revealWord(offset, side);
  }

  #fromCentre(word: Range): number {
    const { top, height } = this.sheet.getBoundingClientRect();
    return word.getBoundingClientRect().top - top - height / 2;
  }

  #centre(word: Range): void {
    this.sheet.scrollTop += this.#fromCentre(word);
  }

  #goToSource(event: MouseEvent): void {
    const { target } = event;
    // Links and folds keep their meaning, and words can be selected for copying.
    if (!(target instanceof Element) || target.closest('a[href], summary')) return;
    const selection = getSelection();
    const isInPreview = this.article.contains(selection?.anchorNode ?? null);
    if (isInPreview && !selection?.isCollapsed) return;
    const [node, at] = target.matches('img, hr') ? [target, 0] : pointAt(event);
    if (!node || !this.article.contains(node)) return;

    const { page } = this.#texts;
    const source = this.#isOutdated ? new SourceText(this.form.text) : this.#texts.source;
    const positionOf = (offset: number, side: Side): number | undefined => {
      const found = source.locate(page.describe(offset));
      return found === undefined ? undefined : source.positionOf(found, side);
    };
    const isBeforeCharacter = node instanceof Text && /\S/.test(node.data.charAt(at));
    const position =
      positionOf(page.offsetOf(node, at), isBeforeCharacter ? 'next' : 'previous') ??
      // The items of a topic list are not in the source, so the caret goes to where the list starts.
      positionOf(page.offsetOf(target.closest('ul') ?? target, 0), 'previous');
    if (position === undefined) return;
    this.#isHeld = true;
    this.box.show(position, position);
  }
}

function pointAt({ clientX, clientY }: MouseEvent): [Node | undefined, number] {
  // Without this function, the click's own caret is read from the selection.
  const caret =
    'caretPositionFromPoint' in document ? document.caretPositionFromPoint(clientX, clientY) : null;
  const selection = getSelection();
  return caret
    ? [caret.offsetNode, caret.offset]
    : [selection?.anchorNode ?? undefined, selection?.anchorOffset ?? 0];
}
