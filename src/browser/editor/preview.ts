import { button, element } from '../element.js';
import { watchScrollers } from '../scrollers.js';
import type { Warning } from './box.js';
import type { EditForm } from './form.js';
import { patcher } from './patch.js';
import { post, reasonFor } from './server.js';
import type { TextBox } from './text-box.js';

/** With this pause, the fastest typist stays within the server's 240 previews a minute. */
const PAUSE_MS = 300;
const RETRY_MS = 5000;
const TOO_LARGE = 413;

type Rendered = { html: string; warnings: Warning[]; fault?: string };

/** The pane beside the text: the article as the server renders it or, until the next keystroke, the changes. */
export class Preview {
  readonly #heading = element('h2', { id: 'edit:result-heading' }, 'Preview');
  readonly #trouble = element('div', { role: 'status' });
  readonly #warnings = element('ul', { class: 'ui-warnings', 'aria-label': 'Warnings', hidden: '' });
  readonly #article = element('div', { id: 'article' });
  readonly #sheet = element('div', { class: 'ui-sheet', tabindex: '0' }, this.#article);
  readonly #pane = element('section', { class: 'ui-preview', 'aria-labelledby': this.#heading.id });
  readonly #patch = patcher(this.#article);
  #timer: number | undefined;
  #asking = false;
  #stopWatching: (() => void) | undefined;

  constructor(
    private readonly form: EditForm,
    private readonly box: TextBox,
  ) {
    this.#pane.append(this.#heading, this.#trouble, this.#warnings, this.#sheet);
    document.querySelector('.ui-preview')?.remove();
    form.element.after(this.#pane);
    form.textarea.addEventListener('input', () => {
      this.#showArticle();
      this.#refreshIn(PAUSE_MS + form.extraPause);
    });
    form.element.addEventListener('scroll', () => this.#followScrolling(), { capture: true, passive: true });
    this.#refreshIn(0);
  }

  reveal(): void {
    this.#showArticle();
    this.#refreshIn(0);
    this.#bringIntoView();
  }

  async showChanges(): Promise<void> {
    const { form } = this;
    const answer = await post(form.element.action, form.fields(form.button('changes')));
    const changes = answer.page?.querySelector('.ui-sheet');
    this.#say(changes ? undefined : `The changes cannot be shown. ${reasonFor(answer)}`);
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

  /** One request at a time, so that answers cannot overtake each other. */
  async #refresh(): Promise<void> {
    if (this.#asking) return this.#refreshIn(PAUSE_MS);
    const content = this.form.text;
    this.#asking = true;
    const answer = await post(this.form.element.dataset.preview ?? '', new URLSearchParams({ content }));
    this.#asking = false;
    const isCurrent = content === this.form.text;

    if (typeof answer.json?.html !== 'string') {
      this.#say(`The preview is out of date. ${reasonFor(answer)} Your text is still here.`);
      if (isCurrent && answer.status !== TOO_LARGE) this.#refreshIn(RETRY_MS);
      return;
    }
    const { html, warnings, fault } = answer.json as Rendered;
    this.#say(fault);
    this.#render(html);
    if (isCurrent) this.#warn(warnings);
  }

  #render(html: string): void {
    // The server has put this through the whitelist, as it does the article itself.
    this.#patch(html);
    for (const link of this.#article.querySelectorAll('a[href]:not([href^="#"], [target])'))
      link.setAttribute('target', '_blank');
    this.#stopWatching?.();
    this.#stopWatching = watchScrollers(this.#article);
    if (this.box.scrolled === 1) this.#followScrolling();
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

  /** A message is not repeated, or a screen reader would read it out at every retry. */
  #say(message = ''): void {
    if (message === this.#trouble.textContent) return;
    this.#trouble.replaceChildren(...(message ? [element('p', { class: 'ui-error' }, message)] : []));
  }

  #followScrolling(): void {
    const sheet = this.#sheet;
    if (this.#article.isConnected)
      sheet.scrollTop = this.box.scrolled * (sheet.scrollHeight - sheet.clientHeight);
  }
}
