import { button, element } from '../dom.js';
import { showClashes, shownClashes } from './clashes.js';
import { type Draft, DraftStore, remove, type StoredDraft } from './storage.js';
import { type EditForm, find } from './form.js';
import type { TextBox } from './text-box.js';

/** The delay before a draft is stored, and so the most that a crash can lose. */
const INTERVAL_MS = 500;

const folded = (title: string): string =>
  title.normalize('NFC').replace(/\s+/g, ' ').trim().replaceAll('İ', 'i').toLowerCase();

/** Keeps what is typed in this browser until it is saved or discarded, and offers earlier drafts back. */
export class Drafts {
  readonly #store: DraftStore;
  readonly #offers = element('section', { class: 'ui-drafts', 'aria-label': 'Drafts' });
  readonly #status = element('span', { class: 'ui-draft-state' });
  readonly #warning = element('span', { class: 'ui-draft-state ui-failed', role: 'status' });
  /** The wiki's own text, which needs no draft. Unknown if the form came back from a POST. */
  readonly #saved: { content: string; base: string } | undefined;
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
    this.#saved = unsaved ? undefined : { content: form.textarea.defaultValue, base: form.values.base };
    form.feedback.after(this.#offers);
    find(form.element, '.ui-buttons').append(this.#status, this.#warning);

    this.#dropRedundant(this.keep());
    this.#offer();
    form.element.addEventListener(
      'input',
      () => (this.#timer ??= setTimeout(() => this.keep(), INTERVAL_MS + form.extraDelay)),
    );
    form.feedback.addEventListener('change', () => this.keep());
    // A phone may end a hidden page without any further event.
    document.addEventListener('visibilitychange', () => this.#timer !== undefined && this.keep());
    addEventListener('beforeunload', (event) => {
      if (!this.keep()) event.preventDefault();
    });
  }

  /** Stores the draft now. Returns false if a needed draft could not be stored. */
  keep(): boolean {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const { values, creating } = this.form;
    const needed = !this.#isSaved && values.content !== this.#saved?.content;
    if (!needed) remove(this.#key);
    const safe =
      !needed ||
      this.#store.write(this.#key, {
        ...values,
        creating,
        time: Date.now(),
        clashes: shownClashes(this.form),
      });
    this.#status.textContent = needed && safe ? 'Draft kept in this browser' : '';
    const warning = safe ? '' : 'No draft is kept: this browser’s storage is full or blocked.';
    if (warning !== this.#warning.textContent) this.#warning.textContent = warning;
    return safe;
  }

  /** Drops the draft, once the server has confirmed the save. */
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
        : folded(title) === folded(form.values.title) || (base !== '0' && aliases.includes(folded(title)));
    // The article's editor offers the drafts of all sections, since a heading may be gone and its editor with it.
    const { section } = form.values;
    const fits = (draft: StoredDraft): boolean => !section || !draft.section || draft.section === section;
    return this.#store.all().filter((draft) => draft.key !== this.#key && belongs(draft) && fits(draft));
  }

  /** A draft is redundant if its text is the article's latest, or if this visit's own draft is a copy of it. */
  #dropRedundant(ownIsKept: boolean): void {
    const { values, creating, element } = this.form;
    const latest = creating || 'old' in element.dataset ? undefined : this.#saved?.content;
    for (const { key, content, base, title, section } of this.#others()) {
      if (section !== values.section) continue;
      const isCopy =
        !this.#saved && content === values.content && base === values.base && title === values.title;
      // The page itself may be an old copy from the browser's cache.
      const isSaved = content.trim() === latest && Number(base) <= Number(values.base);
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
    // Use a new key: the tab that wrote the draft may still be open.
    this.#key = this.#store.newKey();
    if (form.creating) form.input('title').value = draft.title;
    form.input('summary').value = draft.summary;
    form.setBase(draft);
    box.replace(draft.content);
    showClashes(form, draft.clashes);
    if (this.keep()) remove(draft.key);
    this.#offer();
    if (draft.clashes) form.feedback.focus();
    else box.goToLine(1);
  }

  #discard({ key }: StoredDraft): void {
    remove(key);
    this.#offer();
    this.form.feedback.focus();
  }
}

const EXCERPT_LENGTH = 120;

/** The notice that offers a draft back. */
function draftOffer(
  draft: Draft,
  form: EditForm,
  choices: Record<'restore' | 'discard', () => void>,
): HTMLElement {
  const { base, content } = form.values;
  const when = new Date(draft.time).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
  const named = form.creating && draft.title.trim() ? ` of “${draft.title}”` : '';
  const whole = form.values.section ? ' of the whole article' : '';
  const scope = draft.section ? ` of the section “${draft.sectionHeading ?? draft.section}”` : whole;
  const outdated = !form.creating && Number(draft.base) < Number(base);
  const merging = outdated ? ' The article has changed since. Saving will merge the two.' : '';
  const clashing = draft.clashes ? ' It clashes with another edit.' : '';
  return element(
    'div',
    { class: 'ui-notice ui-draft' },
    element('p', {}, `You have an unsaved draft${named}${scope} from ${when}.${clashing}${merging}`),
    element('p', { class: 'ui-draft-excerpt' }, firstDifference(draft.content, content)),
    element(
      'p',
      { class: 'ui-buttons' },
      button('Restore the draft', { class: 'ui-primary' }, choices.restore),
      button('Discard it', {}, choices.discard),
    ),
  );
}

/** An excerpt from where the draft first differs, to tell drafts apart. */
function firstDifference(draft: string, shown: string): string {
  let at = 0;
  while (at < draft.length && draft[at] === shown[at]) at++;
  const lineStart = draft.slice(0, at).lastIndexOf('\n') + 1;
  const start = Math.max(lineStart, at - EXCERPT_LENGTH / 6);
  return (start > lineStart ? '…' : '') + draft.slice(start, start + EXCERPT_LENGTH);
}
