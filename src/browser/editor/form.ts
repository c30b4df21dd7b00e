/** What a person has typed, and the revision that it is based on. */
export interface FormValues {
  title: string;
  content: string;
  summary: string;
  base: string;
  /** On the create form, the title that `base` belongs to. */
  baseTitle?: string;
  /** The id and the words of a heading in `base`, if the text is that section alone. */
  section?: string;
  sectionHeading?: string;
}

/** The longest text copied to the textarea on each key. Copying takes about 0.1 ms per 1,000 characters. */
const COPIED_AT_ONCE = 100_000;

interface LongText {
  length: number;
  toString(): string;
}

/** The form as the server made it, whose fields hold what a save would send. */
export class EditForm {
  readonly textarea: HTMLTextAreaElement;
  /** Above the form: why a save was refused. */
  readonly feedback: HTMLElement;
  readonly creating: boolean;
  #uncopied: LongText | undefined;

  constructor(readonly element: HTMLFormElement) {
    this.textarea = find(element, 'textarea');
    this.feedback = find(document, '.ui-feedback');
    this.creating = element.querySelector('[name="create"]') !== null;
    // On "Back" a browser would put the old text into a fresh form, whose base is newer: a save would then
    // overwrite the edits in between. The draft brings the text back together with its base.
    this.textarea.autocomplete = 'off';
    // Firefox heeds only an attribute in the HTML, which would lose the text of those without scripts.
    const [visit] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
    if (visit?.type === 'reload' || visit?.type === 'back_forward') element.reset();
  }

  input(name: 'title' | 'summary' | 'base' | 'base-title' | 'section' | 'section-heading'): HTMLInputElement {
    return find(this.element, `input[name="${name}"]`);
  }

  button(name: 'save' | 'preview' | 'changes'): HTMLButtonElement {
    return find(this.element, `button[name="${name}"]`);
  }

  get text(): string {
    if (this.#uncopied === undefined) return this.textarea.value;
    return (this.#uncopied = this.#uncopied.toString());
  }

  /** Changes the text as typing would. A long one reaches the textarea only by `copyText`. */
  setText(text: LongText): void {
    this.#uncopied = text;
    if (text.length <= COPIED_AT_ONCE) this.copyText();
    this.textarea.dispatchEvent(new Event('input', { bubbles: true }));
  }

  copyText(): void {
    if (this.#uncopied !== undefined) this.textarea.value = this.#uncopied.toString();
    this.#uncopied = undefined;
  }

  /** Milliseconds to add to a debounce for a long text, since processing it holds up typing. */
  get extraDelay(): number {
    return (this.#uncopied?.length ?? this.textarea.textLength) / 400;
  }

  get values(): FormValues {
    return {
      title: this.input('title').value,
      content: this.text,
      summary: this.input('summary').value,
      base: this.input('base').value,
      baseTitle: this.creating ? this.input('base-title').value : undefined,
      section: this.input('section').value || undefined,
      sectionHeading: this.input('section-heading').value || undefined,
    };
  }

  /** Says what the text is based on. Without a section, the form is the whole article's from here on. */
  setBase({
    base,
    baseTitle = '',
    section = '',
    sectionHeading = '',
  }: Omit<FormValues, 'title' | 'content' | 'summary'>): void {
    this.input('section').value = section;
    this.input('section-heading').value = sectionHeading;
    const note = document.querySelector<HTMLElement>('.ui-section-note');
    if (note) {
      note.hidden = section === '';
      find(note, 'bdi').textContent = sectionHeading || section;
    }
    find(this.element, '.ui-section-hint').hidden = section === '';
    this.input('base').value = base;
    if (this.creating) this.input('base-title').value = baseTitle;
  }

  /** The fields as a press of this button would send them, but with line ends left as they are. */
  fields(pressed: HTMLButtonElement): URLSearchParams {
    this.copyText();
    const fields = new URLSearchParams([...new FormData(this.element)] as string[][]);
    fields.set(pressed.name, pressed.value);
    return fields;
  }

  /** Copies the messages, the captcha and the `signed-in` field from the page of a refused save. */
  adopt(page: Document): void {
    this.feedback.replaceChildren(...find(page, '.ui-feedback').childNodes);
    const handedOut = '.ui-editor :is([name="signed-in"], .ui-question)';
    for (const stale of document.querySelectorAll(handedOut)) stale.remove();
    find(this.element, '.ui-buttons').before(...page.querySelectorAll(handedOut));
  }
}

export function find<Found extends Element = HTMLElement>(within: ParentNode, selector: string): Found {
  const found = within.querySelector<Found>(selector);
  if (!found) throw new Error(`The edit page has no ${selector}.`);
  return found;
}
