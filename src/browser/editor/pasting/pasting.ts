import { button, element, outsideDialogs } from '../../dom.js';
import { errorMessage, post } from '../../requests.js';
import { type EditForm, find } from '../form.js';
import type { Range } from '../places.js';
import type { TextBox } from '../text-box.js';
import type { Selected } from '../typing/edit.js';
import { kindOf, slimmed } from './clipboard.js';
import { fitted, isLinkable, isWordsInLine, takesTextOnly } from './placing.js';

/** A plain paste that is in the text, and the held place where it starts. */
interface Paste {
  text: string;
  start: Range;
}

const OFFERS = {
  markdown: ['This looks like Markdown, which the wiki does not read.', 'Convert Markdown'],
  lisp: ['This looks like Lisp.', 'Make it a code block'],
  code: ['This comes from a code editor.', 'Make it a code block'],
} as const;
/** After this many edits an offer counts as declined. Following its place costs time at each key in a long text. */
const OFFER_EDITS = 40;

/** Turns pasted text into markup. The box pastes the plain text as ever, and the markup replaces it in a second step. */
export class Pasting {
  readonly #status = element('div', { class: 'ui-pasted', role: 'status' });
  readonly #running = new Set<Promise<void>>();
  #offered: { paste: Paste; edits: number } | undefined;
  #wantsPlain = false;

  constructor(
    private readonly form: EditForm,
    private readonly box: TextBox,
  ) {
    const frame = find(form.element, '.ui-text');
    frame.after(this.#status);
    // A paste event does not tell which keys are down. Shift+Insert is an ordinary paste.
    const watchShift = (event: KeyboardEvent): void => {
      this.#wantsPlain = event.shiftKey && event.key !== 'Insert';
    };
    for (const type of ['keydown', 'keyup'] as const)
      frame.addEventListener(type, watchShift, { capture: true });
    frame.addEventListener('focusout', () => (this.#wantsPlain = false));
    frame.addEventListener('paste', (event) => this.#take(event), { capture: true });
    form.textarea.addEventListener('input', () => {
      const offered = this.#offered;
      if (offered && (++offered.edits > OFFER_EDITS || !this.#locate(offered.paste))) this.#clear();
    });
  }

  get busy(): boolean {
    return this.#running.size > 0;
  }

  /** Waits for the conversions that are under way. */
  async finish(): Promise<void> {
    while (this.busy) await Promise.all(this.#running);
  }

  #take({ clipboardData, defaultPrevented, target }: ClipboardEvent): void {
    const { form, box } = this;
    const isInBox = target === form.textarea || (target as Element).closest('.cm-content');
    if (!clipboardData || defaultPrevented || !isInBox || box.locked) return;
    this.#clear();
    const text = clipboardData.getData('text/plain').replace(/\r\n?/g, '\n');
    const html = clipboardData.getData('text/html');
    const kind = this.#wantsPlain ? 'plain' : kindOf(text, html);
    if (kind === 'plain') return;
    const selected = { text: form.text, from: box.selection.from, to: box.selection.to };
    if (takesTextOnly(selected) || (kind === 'url' && !isLinkable(selected))) return;

    const afterPaste = async (): Promise<void> => {
      await new Promise((resolve) => setTimeout(resolve));
      const paste = { text, start: box.hold(selected.from) };
      if (!this.#locate(paste)) box.release(paste.start);
      else if (kind === 'url') await this.#link(paste, selected.text.slice(selected.from, selected.to));
      else if (kind === 'html') await this.#convert(paste, 'html', slimmed(html), isWordsInLine);
      else this.#offer(paste, kind);
    };
    this.#run(afterPaste());
  }

  #run(work: Promise<void>): void {
    const running = work.finally(() => this.#running.delete(running));
    this.#running.add(running);
  }

  /** Links the words that a URL has replaced. The server knows which addresses of this wiki are articles. */
  async #link(paste: Paste, selection: string): Promise<void> {
    const [href, words] = [paste.text.trim(), selection.trim()];
    let link = `<a href="${href}">${words}</a>`;
    if (href.startsWith(`${location.origin}/`) && !/[<&]/.test(words)) {
      const { json } = await this.#ask('html', element('a', { href }, words).outerHTML);
      if (typeof json?.content === 'string') link = json.content;
    }
    await this.#replace(paste, () => selection.replace(words, () => link));
  }

  #offer(paste: Paste, kind: keyof typeof OFFERS): void {
    const [message, label] = OFFERS[kind];
    const accept = (): void => {
      if (this.box.locked) return;
      // The conversion takes over the held place.
      this.#offered = undefined;
      this.#clear();
      this.box.focus();
      const block = element('pre', kind === 'lisp' ? { class: 'language-lisp' } : {}, paste.text);
      this.#run(
        kind === 'markdown'
          ? this.#convert(paste, 'markdown', paste.text)
          : this.#convert(paste, 'html', block.outerHTML),
      );
    };
    this.#show([message], button(label, { class: 'ui-primary' }, accept));
    this.#offered = { paste, edits: 0 };
  }

  async #convert(
    paste: Paste,
    from: 'html' | 'markdown',
    content: string,
    staysPlain?: typeof isWordsInLine,
  ): Promise<void> {
    const result = await this.#ask(from, content);
    const { content: markup, warnings } = (result.json ?? {}) as { content?: string; warnings: string[] };
    if (markup === undefined) {
      this.box.release(paste.start);
      return this.#show([`Pasted as plain text. ${errorMessage(result)}`]);
    }
    const isThere = await this.#replace(paste, (place) =>
      markup === '' || staysPlain?.(place, markup) ? paste.text : fitted(place, markup),
    );
    if (!isThere)
      this.#show(['The pasted text was changed before its conversion came, so it was left as it is.']);
    else if (warnings.length > 0) this.#show(warnings);
  }

  #ask(from: 'html' | 'markdown', content: string): ReturnType<typeof post> {
    return post(this.form.element.dataset.convert ?? '', new URLSearchParams({ from, content }));
  }

  /** Replaces a paste, unless it has been edited or undone. Returns whether it was still there. */
  async #replace(paste: Paste, markupAt: (place: Selected) => string): Promise<boolean> {
    let isThere = false;
    await outsideDialogs(() => {
      const place = this.box.locked ? undefined : this.#locate(paste);
      this.box.release(paste.start);
      if (!place) return;
      isThere = true;
      const markup = markupAt(place);
      if (markup !== paste.text) this.box.fill(place, markup);
    });
    return isThere;
  }

  #locate({ text: pasted, start: { from } }: Paste): Selected | undefined {
    const { text } = this.form;
    return text.startsWith(pasted, from) ? { text, from, to: from + pasted.length } : undefined;
  }

  #show(messages: string[], ...choices: HTMLElement[]): void {
    this.#clear();
    const dismiss = button('Dismiss', {}, () => {
      this.#clear();
      this.box.focus();
    });
    this.#status.append(
      element('div', { class: 'ui-notice' }, element('p', {}, messages.join(' ')), ...choices, dismiss),
    );
  }

  #clear(): void {
    if (this.#offered) this.box.release(this.#offered.paste.start);
    this.#offered = undefined;
    this.#status.replaceChildren();
  }
}
