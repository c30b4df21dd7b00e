// The ways in which a file comes to the editor: pasted, dropped, chosen from the device or from the wiki.
import { markupOf } from '../../../file-markup.js';
import { button, element } from '../../dom.js';
import { type EditForm, find } from '../form.js';
import type { TextBox } from '../text-box.js';
import { askForDetails } from './details.js';
import { pickStoredFile } from './picker.js';
import type { Uploads } from './uploads.js';

/** What browsers call a picture that is on the clipboard and in no file. */
const UNNAMED = /^(?:image\.\w+)?$/i;
const MAX_STEM_LENGTH = 80;

export function takePastedFiles(form: EditForm, uploads: Uploads): void {
  const paste = (event: ClipboardEvent): void => {
    const clipboard = event.clipboardData;
    if (!clipboard?.files.length || holdsText(clipboard)) return;
    event.preventDefault();
    event.stopPropagation();
    uploads.add([...clipboard.files].map((file) => named(file, form.input('title').value)));
  };
  find(form.element, '.ui-text').addEventListener('paste', paste, { capture: true });
}

/** Office programs add a picture to copied text. File managers and browsers add a copied file's name or address. */
function holdsText(clipboard: DataTransfer): boolean {
  const text = clipboard.getData('text/plain').trim();
  if (/^(?:https?|file|data|blob):\S+$/.test(text) && /<img\s/i.test(clipboard.getData('text/html')))
    return false;
  const names = [...clipboard.files].map(({ name }) => name);
  const namesFile = (line: string): boolean =>
    line.startsWith('file:') || names.includes(line.split(/[/\\]/).at(-1) ?? '');
  return text !== '' && !text.split(/[\r\n]+/).every(namesFile);
}

/** Names a screenshot after the article and the day. */
function named(file: File, title: string): File {
  if (!UNNAMED.test(file.name)) return file;
  const words = title.match(/[\p{L}\p{M}\p{N}+]+/gu) ?? ['Picture'];
  const stem = [...words.join('-')].slice(0, MAX_STEM_LENGTH).join('');
  const day = new Date(Date.now() - new Date().getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
  const extension = /\.\w+$/.exec(file.name)?.[0] ?? '';
  return new File([file], `${stem}-${day}${extension}`, { type: file.type });
}

/** A file that misses the box goes to the caret. The browser would show it in place of the editor. */
export function takeDroppedFiles(form: EditForm, box: TextBox, uploads: Uploads): void {
  const frame = find(form.element, '.ui-text');
  // A picture that is dragged from the preview also counts as a file.
  let isFromPage = false;
  addEventListener('dragstart', () => (isFromPage = true));
  addEventListener('dragend', () => (isFromPage = false));
  addEventListener('dragleave', () => frame.classList.remove('ui-dropping'));
  const hasFiles = ({ dataTransfer }: DragEvent): boolean =>
    !isFromPage && !!dataTransfer?.types.includes('Files');

  addEventListener('dragover', (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    frame.classList.add('ui-dropping');
  });
  const drop = (event: DragEvent): void => {
    const isOurs = hasFiles(event);
    isFromPage = false;
    if (!isOurs) return;
    // CodeMirror leaves a prevented event alone. It would insert the file's text.
    event.preventDefault();
    frame.classList.remove('ui-dropping');
    const at = frame.contains(event.target as Node)
      ? box.positionAt(event.clientX, event.clientY)
      : undefined;
    box.focus(at);
    uploads.add([...(event.dataTransfer?.files ?? [])], at);
  };
  addEventListener('drop', drop, { capture: true });
}

/** The toolbar's buttons for files. */
export function fileButtons(form: EditForm, box: TextBox, uploads: Uploads): HTMLButtonElement[] {
  const { dataset } = form.element;
  const reuse = async (): Promise<void> => {
    if (box.locked) return;
    const file = await pickStoredFile(dataset.files ?? '');
    if (!file) return;
    const subject = { isPicture: file.isPicture, preview: file.thumbnail };
    const details = await askForDetails(subject, { name: file.name, text: '' });
    if (typeof details === 'string') return;
    box.focus();
    const place = box.hold();
    box.fill(place, markupOf(file, details.text));
    box.release(place);
  };
  const stored = button('Files', { title: 'A picture or file that the wiki has' }, () => void reuse());
  if ('noUploads' in dataset) return [stored];

  const input = element('input', { type: 'file', multiple: '', hidden: '' });
  input.addEventListener('change', () => {
    box.focus();
    uploads.add([...(input.files ?? [])]);
    input.value = '';
  });
  form.element.after(input);
  const about = 'A picture or file from this device. You can also paste or drop one.';
  return [button('Upload', { title: about }, () => input.click()), stored];
}
