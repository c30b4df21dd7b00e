import { sizeInWords } from '../../../text.js';
import { button, element } from '../../dom.js';
import { field, openDialog } from './dialog.js';
import { type Failure, get, type ListedFile } from './server.js';

const DEBOUNCE_MS = 200;

/** Lets the user choose one of the stored files that `address` lists. */
export async function pickStoredFile(address: string): Promise<ListedFile | undefined> {
  const filter = element('input', { type: 'search', dir: 'auto', autocomplete: 'off', autofocus: '' });
  const status = element('p', { class: 'ui-hint', role: 'status' }, 'Loading…');
  const grid = element('div', { class: 'ui-file-choices', role: 'group', 'aria-label': 'Files' });
  let picked: ListedFile | undefined;
  let timer: number | undefined;
  let latest: AbortController | undefined;

  const choice = (file: ListedFile, index: number): HTMLElement => {
    const node = button('', { tabindex: index === 0 ? '0' : '-1', title: file.name }, () => {
      picked = file;
      dialog.close();
    });
    const extension = /\.(\w{1,5})$/.exec(file.name)?.[1] ?? 'file';
    node.append(
      file.thumbnail
        ? element('img', { loading: 'lazy', src: file.thumbnail, alt: '' })
        : element('span', { class: 'ui-file-kind', 'aria-hidden': 'true' }, extension),
      element('span', { class: 'ui-file-name', dir: 'auto' }, file.name),
      element('span', { class: 'ui-quiet' }, sizeInWords(file.size)),
    );
    return node;
  };
  const list = async (): Promise<void> => {
    clearTimeout(timer);
    timer = undefined;
    latest?.abort();
    const { signal } = (latest = new AbortController());
    const query = filter.value.trim();
    try {
      const files = await get<ListedFile[]>(`${address}?${new URLSearchParams({ query })}`, signal);
      const hadFocus = grid.contains(document.activeElement);
      grid.replaceChildren(...files.map(choice));
      if (hadFocus) (grid.querySelector('button') ?? filter).focus();
      const none = query ? 'No file has that in its name.' : 'No file has been uploaded yet.';
      status.textContent = files.length === 0 ? none : `${files.length} shown. Type to find others.`;
    } catch (failure) {
      if (!signal.aborted) status.textContent = `The files cannot be listed. ${(failure as Failure).message}`;
    }
  };

  filter.addEventListener('input', () => {
    clearTimeout(timer);
    timer = setTimeout(() => void list(), DEBOUNCE_MS);
  });
  filter.addEventListener('keydown', (event) => {
    if (event.isComposing || (event.key !== 'Enter' && event.key !== 'ArrowDown')) return;
    event.preventDefault();
    grid.querySelector('button')?.focus();
    if (timer !== undefined) void list().then(() => grid.querySelector('button')?.focus());
  });
  moveInGrid(grid, filter);
  const cancel = button('Cancel', {}, () => dialog.close());
  const parts = [
    field('Filter by name', filter),
    status,
    grid,
    element('p', { class: 'ui-buttons' }, cancel),
  ];
  const dialog = openDialog('Choose a stored file', 'ui-file-picker', ...parts);
  void list();
  await dialog.closed;
  clearTimeout(timer);
  return picked;
}

/** Moves the focus by arrow keys, and from the first row up to `above`. Tab stops in the grid once. */
function moveInGrid(grid: HTMLElement, above: HTMLElement): void {
  grid.addEventListener('focusin', ({ target }) => {
    for (const each of grid.querySelectorAll('button')) each.tabIndex = each === target ? 0 : -1;
  });
  grid.addEventListener('keydown', (event) => {
    const buttons = [...grid.querySelectorAll('button')];
    const at = buttons.findIndex((each) => each === event.target);
    const columns = buttons.filter((each) => each.offsetTop === buttons[0]?.offsetTop).length;
    const last = buttons.length - 1;
    const sideways = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: last };
    const moves: Record<string, number> = { ...sideways, ArrowUp: at - columns, ArrowDown: at + columns };
    const next = moves[event.key];
    if (next === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    (buttons[Math.min(next, last)] ?? above).focus();
  });
}
