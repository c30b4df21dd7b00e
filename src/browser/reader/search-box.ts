import { element } from '../dom.js';
import { suggestions } from '../requests.js';

const DEBOUNCE_MS = 100;
const LIST_ID = 'search:suggestions';
const NONE = -1;

/** Makes the search box a combobox of titles. Enter opens the chosen one, or searches if none is chosen. */
export function suggestTitles(form: HTMLFormElement): void {
  const input = form.querySelector('input');
  if (input) new SearchBox(form, input).listen();
}

class SearchBox {
  readonly #list = element('ul', {
    id: LIST_ID,
    class: 'ui-suggestions',
    role: 'listbox',
    'aria-label': 'Articles',
  });
  #titles: string[] = [];
  #chosen = NONE;
  #timer: number | undefined;
  /** Incremented to discard a response that is still on its way. */
  #requestId = 0;

  constructor(
    private readonly form: HTMLFormElement,
    private readonly input: HTMLInputElement,
  ) {}

  listen(): void {
    const { input } = this;
    input.setAttribute('role', 'combobox');
    input.setAttribute('aria-autocomplete', 'list');
    input.setAttribute('aria-controls', LIST_ID);
    input.autocomplete = 'off';
    this.form.append(this.#list);
    this.#close();

    input.addEventListener('input', () => this.#suggest());
    input.addEventListener('blur', () => this.#close());
    input.addEventListener('keydown', (event) => this.#press(event));
    // Keep the focus in the input, or the list would close before the click.
    this.#list.addEventListener('mousedown', (event) => event.preventDefault());
    if (document.activeElement === input) this.#suggest();
  }

  #press(event: KeyboardEvent): void {
    if (event.isComposing) return;
    const count = this.#titles.length;
    const title = this.#titles[this.#chosen];
    if (event.key === 'ArrowDown' && count === 0) this.#suggest();
    else if (event.key === 'ArrowDown') this.#choose(this.#chosen + 1 < count ? this.#chosen + 1 : NONE);
    else if (event.key === 'ArrowUp' && count > 0)
      this.#choose((this.#chosen === NONE ? count : this.#chosen) - 1);
    else if (event.key === 'Escape' && count > 0) this.#close();
    else if (event.key === 'Enter' && title !== undefined) this.#open(title);
    else return;
    event.preventDefault();
  }

  #suggest(): void {
    const query = this.input.value.trim();
    if (query === '') return this.#close();
    const requestId = ++this.#requestId;
    this.#choose(NONE);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      void suggestions(this.form.dataset.suggest ?? '', 'article', query).then((titles) => {
        if (requestId === this.#requestId) this.#show(titles);
      });
    }, DEBOUNCE_MS);
  }

  #show(titles: string[]): void {
    const chosen = titles.indexOf(this.#titles[this.#chosen] ?? '');
    this.#titles = titles;
    this.#list.replaceChildren(
      ...titles.map((title, index) => {
        const option = element('li', { id: `${LIST_ID}:${index}`, role: 'option' }, title);
        option.addEventListener('click', () => this.#open(title));
        return option;
      }),
    );
    this.#list.hidden = titles.length === 0;
    this.input.setAttribute('aria-expanded', String(titles.length > 0));
    this.#choose(chosen);
  }

  #choose(index: number): void {
    this.#chosen = index;
    [...this.#list.children].forEach((option, at) =>
      option.setAttribute('aria-selected', String(at === index)),
    );
    if (index === NONE) this.input.removeAttribute('aria-activedescendant');
    else this.input.setAttribute('aria-activedescendant', `${LIST_ID}:${index}`);
  }

  #close(): void {
    this.#requestId++;
    clearTimeout(this.#timer);
    this.#show([]);
  }

  #open(title: string): void {
    this.#close();
    location.assign((this.form.dataset.root ?? '/') + encodeURIComponent(title));
  }
}
