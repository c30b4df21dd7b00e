// The controls around every page.
import { element, letterOf } from '../dom.js';

export function addThemeSwitch(place: HTMLElement): void {
  const { dataset } = document.documentElement;
  const themes = { '': 'System', light: 'Light', dark: 'Dark' };
  const options = Object.entries(themes).map(
    ([value, name]) => new Option(name, value, false, value === dataset.theme),
  );
  const choice = element('select', {}, ...options);
  choice.addEventListener('change', () => {
    dataset.theme = choice.value;
    try {
      localStorage.setItem('cliki-theme', choice.value);
    } catch {
      // Without storage, the choice holds for this page.
    }
  });
  place.append(element('label', { class: 'ui-theme' }, 'Theme', choice));
}

/** Whether a key, a sign or a capital, is pressed by itself, and not while typing. */
export function isShortcut(event: KeyboardEvent, key: string): boolean {
  const { ctrlKey, metaKey, altKey, target } = event;
  const isTyping = (target as Element).closest('input, textarea, select, [contenteditable], dialog');
  return letterOf(event) === key && !(ctrlKey || metaKey || altKey || isTyping);
}

export function addSearchKey(box: HTMLInputElement): void {
  box.setAttribute('aria-keyshortcuts', '/');
  addEventListener('keydown', (event) => {
    if (!isShortcut(event, '/')) return;
    event.preventDefault();
    box.focus();
    box.select();
  });
}

/** Closes a menu on Escape, on a click elsewhere, and when one of its links is followed. */
export function dismissMenus(): void {
  const dismiss = (event: Event): void => {
    const target = event.target as Element;
    for (const menu of document.querySelectorAll<HTMLDetailsElement>('.ui-menu[open], .ui-contents [open]')) {
      const isInside = menu.contains(target);
      if (event.type === 'click' && isInside && !target.closest('a')) continue;
      menu.open = false;
      if (isInside && event.type === 'keydown') menu.querySelector('summary')?.focus();
    }
  };
  addEventListener('click', dismiss);
  addEventListener('keydown', (event) => event.key === 'Escape' && dismiss(event));
}

/** Holds back a form whose files are too large together. The server would refuse it unread, with all that was typed. */
export function limitFiles(hint: HTMLElement): void {
  const inputs = [...(hint.closest('form')?.querySelectorAll<HTMLInputElement>('[type=file]') ?? [])];
  addEventListener('change', () => {
    const total = inputs.reduce((sum, { files }) => sum + (files?.[0]?.size ?? 0), 0);
    const fault = total > Number(hint.dataset.mostBytes) ? hint.textContent : '';
    for (const input of inputs) input.setCustomValidity(input.value && fault);
  });
}
