import { button, element, watchScrollers } from '../dom.js';
import type { Warning } from './box.js';
import { Following } from './following.js';
import type { EditForm } from './form.js';
import { patcher } from './patching.js';
import { post, errorMessage } from '../requests.js';
import type { TextBox } from './text-box.js';

/** This delay keeps the fastest typist within the server's 240 previews a minute. */
const DEBOUNCE_MS = 300;
const RETRY_MS = 5000;
const TOO_LARGE = 413;

type Rendered = { html: string; warnings: Warning[]; fault?: string };

/** The pane beside the text: the article as the server renders it or, until the next keystroke, the changes. */
export class Preview {
  readonly #heading = element('h2', { id: 'edit:result-heading' }, 'Preview');
  readonly #error = element('div', { role: 'status' });
  readonly #warnings = element('ul', { class: 'ui-warnings', 'aria-label': 'Warnings', hidden: '' });
  readonly #article = element('div', { id: 'article' });
  readonly #sheet = element('div', { class: 'ui-sheet', tabindex: '0' }, this.#article);
  readonly #pane = element('section', { class: 'ui-preview', 'aria-labelledby': this.#heading.id });
  readonly #patch = patcher(this.#article);
  readonly #following: Following;
  #timer: number | undefined;
  #fetching = false;
  #stopWatching: (() => void) | undefined;

  constructor(
    private readonly form: EditForm,
    private readonly box: TextBox,
  ) {
    this.#pane.append(this.#heading, this.#error, this.#warnings, this.#sheet);
    document.querySelector('.ui-preview')?.remove();
    form.element.after(this.#pane);
    form.textarea.addEventListener('input', () => {
      this.#showArticle();
      this.#refreshIn(DEBOUNCE_MS + form.extraDelay);
    });
    this.#following = new Following(form, box, this.#sheet, this.#article);
    this.#refreshIn(0);
  }

  reveal(): void {
    this.#showArticle();
    this.#refreshIn(0);
    this.#bringIntoView();
  }

  async showChanges(): Promise<void> {
    const { form } = this;
    const result = await post(form.element.action, form.fields(form.button('changes')));
    const changes = result.page?.querySelector('.ui-sheet');
    this.#showError(changes ? undefined : `The changes cannot be shown. ${errorMessage(result)}`);
    if (changes) {
      this.#heading.textContent = 'Your changes, not saved yet';
      this.#sheet.replaceChildren(...changes.childNodes);
      this.#sheet.scrollTop = 0;
    }
    this.#bringIntoView();
  }

  #showArticle(): void {
    if (this.#article.isConnected) return;
    this.#heading.textContent = 'Preview';
    this.#sheet.replaceChildren(this.#article);
  }

  #bringIntoView(): void {
    this.#sheet.focus({ preventScroll: true });
    const isBelow = this.#pane.offsetTop > this.form.element.offsetTop;
    this.#pane.scrollIntoView({ block: isBelow ? 'start' : 'nearest' });
  }

  #refreshIn(milliseconds: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#refresh(), milliseconds);
  }

  /** Fetches the preview, one request at a time so that responses stay in order. */
  async #refresh(): Promise<void> {
    if (this.#fetching) return this.#refreshIn(DEBOUNCE_MS);
    const content = this.form.text;
    this.#fetching = true;
    const fields = new URLSearchParams({ content });
    // These name the article, whose own links to a blocked host are no fault.
    for (const input of this.form.element.querySelectorAll<HTMLInputElement>('[name="title"], [name="id"]'))
      fields.set(input.name, input.value);
    fields.set('section', this.form.input('section').value);
    const result = await post(this.form.element.dataset.preview ?? '', fields);
    this.#fetching = false;
    const isCurrent = content === this.form.text;

    if (typeof result.json?.html !== 'string') {
      this.#showError(`The preview is out of date. ${errorMessage(result)} Your text is still here.`);
      if (isCurrent && result.status !== TOO_LARGE) this.#refreshIn(RETRY_MS);
      return;
    }
    const { html, warnings, fault } = result.json as Rendered;
    this.#showError(fault);
    this.#render(html);
    this.#following.shows(content);
    if (isCurrent) this.#warn(warnings);
  }

  #render(html: string): void {
    // The server has put this through the whitelist, as it does the article itself.
    this.#patch(html);
    for (const link of this.#article.querySelectorAll('a[href]:not([href^="#"], [target])'))
      link.setAttribute('target', '_blank');
    this.#stopWatching?.();
    this.#stopWatching = watchScrollers(this.#article);
  }

  #warn(warnings: Warning[]): void {
    this.box.mark(warnings);
    this.#warnings.hidden = warnings.length === 0;
    this.#warnings.replaceChildren(
      ...warnings.map(({ line, message }) => {
        const jump = button(`Line ${line}`, { class: 'ui-link' }, () => this.box.goToLine(line));
        return element('li', {}, jump, `: ${message}`);
      }),
    );
  }

  /** Shows an error, unless it is unchanged: a screen reader would read it out at every retry. */
  #showError(message = ''): void {
    if (message === this.#error.textContent) return;
    this.#error.replaceChildren(...(message ? [element('p', { class: 'ui-error' }, message)] : []));
  }
}
