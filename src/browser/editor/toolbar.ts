import { button, element, letterOf } from '../dom.js';
import { type EditForm, find } from './form.js';
import { icon, type IconName } from './icons.js';
import type { TextBox } from './text-box.js';
import type { Rule } from './typing/edit.js';
import { block, inline, link, list, shortForm, table } from './typing/formats.js';

interface Tool {
  name: string;
  icon: IconName;
  about?: string;
  /** The letter that goes with Ctrl or Cmd. */
  key?: string;
  rule: Rule;
}

const TOOLS: Tool[] = [
  { name: 'Bold', icon: 'bold', key: 'B', rule: inline('b|strong') },
  { name: 'Italic', icon: 'italic', key: 'I', rule: inline('i|em') },
  { name: 'Link', icon: 'link', about: 'Link to an article or an address', key: 'K', rule: link },
  { name: 'Heading', icon: 'heading', rule: block('h[1-6]', '<h2>', '</h2>') },
  { name: 'List', icon: 'list', rule: list('ul') },
  { name: 'Numbered list', icon: 'numbers', rule: list('ol') },
  { name: 'Quotation', icon: 'quotation', rule: block('blockquote', '<blockquote>', '</blockquote>') },
  { name: 'Table', icon: 'table', about: 'Table, or another row', rule: table },
  { name: 'Code', icon: 'code', about: 'Code within a sentence', rule: inline('code') },
  {
    name: 'Lisp',
    icon: 'lisp',
    about: 'Lisp block',
    rule: block('code', '<code lang="lisp">\n', '\n</code>'),
  },
  { name: 'Topic', icon: 'topic', about: 'Topic of this article', rule: shortForm('*') },
  { name: 'CLHS', icon: 'book', about: 'CLHS: link to the HyperSpec', rule: shortForm('_H') },
];

const IS_APPLE = /Mac|iPhone|iPad/.test(navigator.userAgent);

const isFocusIn = (selector: string): boolean => !!document.activeElement?.closest(selector);

export function iconButton(name: string, image: IconName, title: string, act: () => void): HTMLButtonElement {
  const node = button('', { 'aria-label': name, title }, act);
  node.append(icon(image));
  return node;
}

/** Lets Ctrl, or Cmd on a Mac, and this letter press the button while the focus is in `scope`, unless `yields`. */
function addShortcut(
  scope: HTMLElement,
  key: string,
  target: HTMLButtonElement,
  yields?: () => boolean,
): void {
  const keys = `${target.getAttribute('aria-keyshortcuts') ?? ''} ${IS_APPLE ? 'Meta' : 'Control'}+${key}`;
  target.setAttribute('aria-keyshortcuts', keys.trim());
  target.title = `${target.title} (${IS_APPLE ? '⌘' : 'Ctrl+'}${key})`;
  const press = (event: KeyboardEvent): void => {
    if (!(IS_APPLE ? event.metaKey : event.ctrlKey) || event.shiftKey || event.altKey) return;
    if (letterOf(event) !== key || yields?.()) return;
    event.preventDefault();
    event.stopPropagation();
    target.click();
  };
  scope.addEventListener('keydown', press, { capture: true });
}

/** `more` are the buttons of other features, which follow those for formats. */
export function addToolbar(form: EditForm, box: TextBox, more: HTMLButtonElement[]): void {
  const frame = find(form.element, '.ui-text');
  const tools = TOOLS.map(({ name, icon: image, about = name, key, rule }) => {
    const tool = iconButton(name, image, about, () => box.apply(rule));
    if (key) addShortcut(frame, key, tool, () => isFocusIn('.ui-find'));
    return tool;
  });
  form.button('save').title = 'Save';
  form.button('save').setAttribute('aria-keyshortcuts', 'Control+Enter Meta+Enter');
  addShortcut(document.body, 'S', form.button('save'));
  const switchLabel = (): string => (box.plain ? 'Rich editor' : 'Plain box');
  const boxSwitch = button(switchLabel(), { class: 'ui-switch' }, () => {
    box.toggle();
    boxSwitch.textContent = switchLabel();
  });
  const finder = iconButton('Find and replace', 'find', 'Find and replace', () => {
    if (box.plain) boxSwitch.click();
    box.openFind();
  });
  // The browser's own search sees only the lines in view of the rich box. It serves the plain box and the preview.
  addShortcut(document.body, 'F', finder, () => box.plain || isFocusIn('[main-field], .ui-preview, dialog'));
  const buttons = [...tools, ...more, finder, boxSwitch];
  const toolbar = element(
    'div',
    { class: 'ui-toolbar', role: 'toolbar', 'aria-label': 'Formatting' },
    ...buttons,
  );
  moveByArrows(toolbar, buttons);
  frame.prepend(toolbar);
}

/** Moves the focus by arrow keys, as the toolbar role requires. Tab stops here once. */
function moveByArrows(toolbar: HTMLElement, buttons: HTMLButtonElement[]): void {
  const makeStop = (stop: unknown): void =>
    buttons.forEach((each) => (each.tabIndex = each === stop ? 0 : -1));
  makeStop(buttons[0]);
  toolbar.addEventListener('focusin', ({ target }) => makeStop(target));
  toolbar.addEventListener('keydown', (event) => {
    const at = buttons.findIndex((each) => each === event.target);
    const moves: Record<string, number> = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 };
    const next = moves[event.key];
    if (next === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    buttons.at(next % buttons.length)?.focus();
  });
}
