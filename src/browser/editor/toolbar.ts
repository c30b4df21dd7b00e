import { button, element } from '../element.js';
import { escapeArgument } from './argument.js';
import { type EditForm, find } from './form.js';
import type { TextBox } from './text-box.js';

interface Tool {
  label: string;
  about: string;
  before: string;
  after: string;
  convert?: (selected: string) => string;
}

const shortForm = (label: string, about: string, before: string): Tool => ({
  label,
  about,
  before,
  after: ')',
  convert: escapeArgument,
});

const TOOLS: Tool[] = [
  { label: 'Bold', about: 'Bold text', before: '<b>', after: '</b>' },
  { label: 'Italic', about: 'Italic text', before: '<i>', after: '</i>' },
  { label: 'Heading', about: 'A section heading', before: '<h2>', after: '</h2>' },
  {
    label: 'List',
    about: 'A list, with an item for each selected line',
    before: '<ul>\n<li>',
    after: '</li>\n</ul>',
    convert: (selected) => selected.replace(/\n+(?=.)/g, '</li>\n<li>'),
  },
  shortForm('Link', 'A link to an article', '_('),
  shortForm('Topic', 'Put this article in a topic', '*('),
  shortForm('CLHS', 'A link to the HyperSpec', '_H('),
  { label: 'Code', about: 'Code within a sentence', before: '<code>', after: '</code>' },
  { label: 'Lisp', about: 'A coloured block of Lisp', before: '<code lang="lisp">\n', after: '\n</code>' },
];

export function addToolbar(form: EditForm, box: TextBox): void {
  const tools = TOOLS.map(({ label, about, before, after, convert }) =>
    button(label, { title: about }, () => box.wrap(before, after, convert)),
  );
  const switchLabel = (): string => (box.plain ? 'Rich editor' : 'Plain box');
  const boxSwitch = button(switchLabel(), { class: 'ui-switch' }, () => {
    box.toggle();
    boxSwitch.textContent = switchLabel();
  });
  const buttons = [...tools, boxSwitch];
  const toolbar = element(
    'div',
    { class: 'ui-toolbar', role: 'toolbar', 'aria-label': 'Formatting' },
    ...buttons,
  );
  moveByArrows(toolbar, buttons);
  find(form.element, '.ui-text').prepend(toolbar);
}

/** The toolbar is one stop for Tab, as its role promises. */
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
