import { element } from '../element.js';
import { draftOffer } from './draft-offer.js';
import { DraftStore, type StoredDraft } from './draft-store.js';
import { type EditForm, find } from './form.js';
import { remove } from './storage.js';
import type { TextBox } from './text-box.js';

/** How much typing a crash can lose. */
const INTERVAL_MS = 500;

const folded = (title: string): string => title.normalize('NFC').replace(/\s+/g, ' ').trim().toLowerCase();

/** Keeps what is typed in this browser until it is saved or discarded, and offers earlier drafts back. */
export class Drafts {
  readonly #store: DraftStore;
  readonly #offers = element('section', { class: 'ui-drafts', 'aria-label': 'Drafts' });
  readonly #state = element('span', { class: 'ui-draft-state' });
  readonly #warning = element('span', { class: 'ui-draft-state ui-failed', role: 'status' });
  /** The text that the wiki holds, and that so needs no draft. Unknown if the form came back from a POST. */
  readonly #held: { content: string; base: string } | undefined;
  #key: string;
  #timer: number | undefined;
  #isSaved = false;

  constructor(
    private readonly form: EditForm,
    private readonly box: TextBox,
  ) {
    this.#store = new DraftStore(new URL(form.element.action).pathname);
    this.#key = this.#store.newKey();
    const unsaved = 'unsaved' in form.element.dataset;
    this.#held = unsaved ? undefined : { content: form.textarea.defaultValue, base: form.typed.base };
    form.feedback.after(this.#offers);
    find(form.element, '.ui-buttons').append(this.#state, this.#warning);

    this.#dropRedundant(this.keep());
    this.#offer();
    form.element.addEventListener(
      'input',
      () => (this.#timer ??= setTimeout(() => this.keep(), INTERVAL_MS + form.extraPause)),
    );
    // A phone may end a hidden page without any further event.
    document.addEventListener('visibilitychange', () => this.#timer !== undefined && this.keep());
    addEventListener('beforeunload', (event) => {
      if (!this.keep()) event.preventDefault();
    });
  }

  /** Stores the draft now. False if there is something to keep, and it could not be kept. */
  keep(): boolean {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const { typed, creating } = this.form;
    const needed = !this.#isSaved && typed.content !== this.#held?.content;
    if (!needed) remove(this.#key);
    const safe = !needed || this.#store.write(this.#key, { ...typed, creating, time: Date.now() });
    this.#state.textContent = needed && safe ? 'Draft kept in this browser' : '';
    const warning = safe ? '' : 'No draft is kept: this browser’s storage is full or blocked.';
    if (warning !== this.#warning.textContent) this.#warning.textContent = warning;
    return safe;
  }

  /** The server has confirmed the save. */
  saved(): void {
    this.#isSaved = true;
    this.keep();
  }

  /** The drafts of other visits to this article, also under a former title. */
  #others(): StoredDraft[] {
    const { form } = this;
    const aliases = (JSON.parse(form.element.dataset.aliases ?? '[]') as string[]).map(folded);
    const belongs = ({ title, base, creating }: StoredDraft): boolean =>
      form.creating
        ? creating
        : folded(title) === folded(form.typed.title) || (base !== '0' && aliases.includes(folded(title)));
    return this.#store.all().filter((draft) => draft.key !== this.#key && belongs(draft));
  }

  /** A draft is redundant if its text is the article's latest, or if this visit's own draft is a copy of it. */
  #dropRedundant(ownIsKept: boolean): void {
    const { typed, creating, element } = this.form;
    const latest = creating || 'old' in element.dataset ? undefined : this.#held?.content;
    for (const { key, content, base, title } of this.#others()) {
      const isCopy = !this.#held && content === typed.content && base === typed.base && title === typed.title;
      // The page itself may be an old copy from the browser's cache.
      const isSaved = content.trim() === latest && Number(base) <= Number(typed.base);
      if (isSaved || (isCopy && ownIsKept)) remove(key);
    }
  }

  #offer(): void {
    const offers = this.#others().map((draft) =>
      draftOffer(draft, this.form, {
        restore: () => this.#restore(draft),
        discard: () => this.#discard(draft),
      }),
    );
    this.#offers.replaceChildren(...offers);
    this.#offers.hidden = offers.length === 0;
  }

  #restore(draft: StoredDraft): void {
    const { form, box } = this;
    if (box.locked) return;
    // What was typed here meanwhile becomes a draft on offer in its turn.
    if (!this.keep() && !confirm('The text now in the box cannot be kept. Replace it with the draft?'))
      return;
    // Not the draft's own key: the tab that wrote it may still be open.
    this.#key = this.#store.newKey();
    if (form.creating) form.input('title').value = draft.title;
    form.input('summary').value = draft.summary;
    form.setBase(draft);
    box.replace(draft.content);
    if (this.keep()) remove(draft.key);
    this.#offer();
    box.goToLine(1);
  }

  #discard({ key }: StoredDraft): void {
    remove(key);
    this.#offer();
    this.form.feedback.focus();
  }
}
