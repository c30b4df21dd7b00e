/** What a person has typed, and the revision that it is based on. */
export interface Typed {
  title: string;
  content: string;
  summary: string;
  base: string;
}

/** The form as the server made it. Its fields always hold what a save would send. */
export class EditForm {
  readonly textarea: HTMLTextAreaElement;
  /** Above the form: why a save was refused. */
  readonly feedback: HTMLElement;
  readonly creating: boolean;

  constructor(readonly element: HTMLFormElement) {
    this.textarea = find(element, 'textarea');
    this.feedback = find(document, '.ui-feedback');
    this.creating = element.querySelector('[name="create"]') !== null;
    // On "Back" a browser would put the old text into a fresh form, whose base is newer: a save would then
    // overwrite the edits in between. The draft brings the text back together with its base.
    for (const field of [this.textarea, this.input('base')]) field.autocomplete = 'off';
  }

  input(name: 'title' | 'summary' | 'base'): HTMLInputElement {
    return find(this.element, `input[name="${name}"]`);
  }

  button(name: 'save' | 'preview' | 'changes'): HTMLButtonElement {
    return find(this.element, `button[name="${name}"]`);
  }

  get typed(): Typed {
    return {
      title: this.input('title').value,
      content: this.textarea.value,
      summary: this.input('summary').value,
      base: this.input('base').value,
    };
  }

  /** The fields as a press of this button would send them, but with line ends left as they are. */
  fields(pressed: HTMLButtonElement): URLSearchParams {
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
