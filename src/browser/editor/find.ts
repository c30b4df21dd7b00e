// Find and replace in the rich editor. The panel is our own, so that it finds as one types and counts the matches.
import {
  closeSearchPanel,
  findNext,
  findPrevious,
  getSearchQuery,
  replaceAll,
  replaceNext,
  search,
  searchKeymap,
  SearchQuery,
  setSearchQuery,
} from '@codemirror/search';
import type { Extension, StateEffect } from '@codemirror/state';
import { EditorView, keymap, type Panel, runScopeHandlers, type ViewUpdate } from '@codemirror/view';
import { button, element } from '../dom.js';
import type { Range } from './places.js';

/** A search may read the whole text, so it waits for a pause in the typing. */
const PAUSE_MS = 150;
const MAX_COUNTED = 1000;

/** Scrolls so that a position has lines above and below it. */
export function scrollWellIntoView(view: EditorView, position: number): StateEffect<unknown> {
  return EditorView.scrollIntoView(position, { yMargin: view.scrollDOM.clientHeight / 3 });
}

/** An input that belongs to no form, so that it is not saved and Enter in it does not save. */
const input = (attributes: Record<string, string>): HTMLInputElement =>
  element('input', { form: '', ...attributes });

const field = (name: string): HTMLInputElement =>
  input({ 'aria-label': name, placeholder: name, dir: 'auto', autocapitalize: 'off', spellcheck: 'false' });

class FindPanel implements Panel {
  readonly top = true;
  readonly dom = element('div', { class: 'ui-find', role: 'group', 'aria-label': 'Find and replace' });
  readonly #sought = field('Find');
  readonly #replacement = field('Replace with');
  readonly #matchCase = input({ type: 'checkbox' });
  readonly #wholeWords = input({ type: 'checkbox' });
  readonly #pattern = input({ type: 'checkbox' });
  readonly #status = element('span', { role: 'status' });
  /** Set while a search waits for its pause. */
  #timer: number | undefined;

  constructor(private readonly view: EditorView) {
    // By this attribute CodeMirror finds the field to focus.
    this.#sought.setAttribute('main-field', 'true');
    this.dom.append(
      this.#sought,
      button('Next', { title: 'Next (Enter)' }, () => this.#run(findNext)),
      button('Previous', { title: 'Previous (Shift+Enter)' }, () => this.#run(findPrevious)),
      button('×', { 'aria-label': 'Close', title: 'Close (Escape)' }, () => closeSearchPanel(view)),
      this.#replacement,
      button('Replace', {}, () => this.#run(replaceNext)),
      button('Replace all', {}, () => this.#replaceAll()),
      element(
        'div',
        {},
        element('label', {}, this.#matchCase, 'Match case'),
        element('label', {}, this.#wholeWords, 'Whole words'),
        element('label', {}, this.#pattern, 'Regular expression'),
        this.#status,
      ),
    );
    this.#fill(getSearchQuery(view.state));
    this.dom.addEventListener('input', (event) => this.#changed(event));
    this.dom.addEventListener('keydown', (event) => this.#pressed(event));
  }

  mount(): void {
    this.#sought.focus();
    this.#sought.select();
    this.#count();
    addEventListener('paste', this.#keepPaste, { capture: true });
  }

  update({ state, startState, docChanged, selectionSet }: ViewUpdate): void {
    const query = getSearchQuery(state);
    const isNew = query !== getSearchQuery(startState);
    if (isNew) this.#fill(query);
    // To count again at each key in the text would slow the typing.
    if (isNew || docChanged || selectionSet) this.#status.textContent = '';
  }

  destroy(): void {
    clearTimeout(this.#timer);
    removeEventListener('paste', this.#keepPaste, { capture: true });
  }

  /** Hides a paste in these fields from the editor's own handlers, which would put it into the text. */
  readonly #keepPaste = (event: Event): void => {
    if (event.target instanceof Node && this.dom.contains(event.target)) event.stopPropagation();
  };

  #fill(query: SearchQuery): void {
    this.#sought.value = query.search;
    this.#replacement.value = query.replace;
    this.#matchCase.checked = query.caseSensitive;
    this.#wholeWords.checked = query.wholeWord;
    this.#pattern.checked = query.regexp;
  }

  #changed(event: Event): void {
    event.stopPropagation();
    const query = new SearchQuery({
      search: this.#sought.value,
      replace: this.#replacement.value,
      caseSensitive: this.#matchCase.checked,
      wholeWord: this.#wholeWords.checked,
      regexp: this.#pattern.checked,
      // Outside a regular expression a backslash is itself, as in `#\newline`.
      literal: !this.#pattern.checked,
    });
    const status = this.#status.textContent;
    this.view.dispatch({ effects: setSearchQuery.of(query) });
    if (event.target === this.#replacement) {
      this.#status.textContent = status;
      return;
    }
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#findTyped(), PAUSE_MS);
  }

  /** Selects the first match from the selection's start on, so that a longer query stays on its match. */
  #findTyped(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const { view } = this;
    const query = getSearchQuery(view.state);
    const caret = view.state.selection.main.from;
    const first = (from: number): Range | undefined => {
      const found = query.getCursor(view.state, from).next();
      return found.done ? undefined : found.value;
    };
    const match = query.valid ? (first(caret) ?? (caret > 0 ? first(0) : undefined)) : undefined;
    if (match) {
      const selection = { anchor: match.from, head: match.to };
      view.dispatch({ selection, effects: scrollWellIntoView(view, match.from), userEvent: 'select.search' });
    }
    if (match || !query.valid) this.#count();
    else this.#status.textContent = 'No matches';
  }

  #pressed(event: KeyboardEvent): void {
    const { key, target, shiftKey, isComposing } = event;
    if (isComposing) return;
    if (key === 'Enter' && target instanceof HTMLInputElement) {
      event.preventDefault();
      this.#run(target === this.#replacement ? replaceNext : shiftKey ? findPrevious : findNext);
    } else if (runScopeHandlers(this.view, event, 'search-panel')) {
      event.preventDefault();
      if (this.dom.isConnected) this.#count();
    }
  }

  #run(command: (view: EditorView) => boolean): void {
    if (this.#timer !== undefined) {
      this.#findTyped();
      // The first match has not been seen yet, so it is not passed over.
      if (command === findNext) return;
    }
    if (getSearchQuery(this.view.state).valid) command(this.view);
    this.#count();
  }

  #replaceAll(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const { length } = this.#matches(Infinity);
    if (length > 0 && replaceAll(this.view)) this.#status.textContent = `${length} replaced`;
    else this.#count();
  }

  #matches(most: number): Range[] {
    const query = getSearchQuery(this.view.state);
    const matches: Range[] = [];
    if (!query.valid) return matches;
    const cursor = query.getCursor(this.view.state);
    for (let next; matches.length < most && !(next = cursor.next()).done;) matches.push(next.value);
    return matches;
  }

  #count(): void {
    const { search: sought, valid } = getSearchQuery(this.view.state);
    const { from, to } = this.view.state.selection.main;
    const matches = this.#matches(MAX_COUNTED + 1);
    const total = matches.length > MAX_COUNTED ? `over ${MAX_COUNTED}` : matches.length;
    const place = matches.findIndex((match) => match.from === from && match.to === to) + 1;
    let status = place > 0 ? `${place} of ${total}` : `Matches: ${total}`;
    if (matches.length === 0) status = 'No matches';
    if (!valid) status = sought === '' ? '' : 'Not a valid expression';
    this.#status.textContent = status;
  }
}

export const findAndReplace: Extension = [
  search({
    literal: true,
    createPanel: (view) => new FindPanel(view),
    scrollToMatch: ({ from }, view) => scrollWellIntoView(view, from),
  }),
  keymap.of(searchKeymap.filter(({ key = '' }) => ['F3', 'Mod-g', 'Escape'].includes(key))),
];
