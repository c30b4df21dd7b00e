/** What a person has typed, and the revision that it is based on. */
export interface Typed {
  title: string;
  content: string;
  summary: string;
  base: string;
  /** On the create form, the title that `base` belongs to. */
  baseTitle?: string;
}

/** Filling a textarea takes about 0.1 ms for each thousand characters, too much for each key in a longer text. */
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
    for (const field of [this.textarea, this.input('base')]) field.autocomplete = 'off';
  }

  input(name: 'title' | 'summary' | 'base' | 'base-title'): HTMLInputElement {
    return find(this.element, `input[name="${name}"]`);
  }

  button(name: 'save' | 'preview' | 'changes'): HTMLButtonElement {
    return find(this.element, `button[name="${name}"]`);
  }

  get text(): string {
    this.copyText();
    return this.textarea.value;
  }

  /** Changes the text as typing would. A long one reaches the textarea when it is next read. */
  setText(text: LongText): void {
    this.#uncopied = text;
    if (text.length <= COPIED_AT_ONCE) this.copyText();
    this.textarea.dispatchEvent(new Event('input', { bubbles: true }));
  }

  copyText(): void {
    if (this.#uncopied !== undefined) this.textarea.value = this.#uncopied.toString();
    this.#uncopied = undefined;
  }

  /** Work on the whole text holds up the typing, so for a long one it waits so many milliseconds more. */
  get extraPause(): number {
    return (this.#uncopied?.length ?? this.textarea.textLength) / 400;
  }

  get typed(): Typed {
    return {
      title: this.input('title').value,
      content: this.text,
      summary: this.input('summary').value,
      base: this.input('base').value,
      baseTitle: this.creating ? this.input('base-title').value : undefined,
    };
  }

  setBase({ base, baseTitle = '' }: Pick<Typed, 'base' | 'baseTitle'>): void {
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

  /** Takes over the messages, the question and the state of the login from the page of a refused save. */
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
