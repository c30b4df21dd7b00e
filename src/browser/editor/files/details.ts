import { button, element } from '../../dom.js';
import { field, openDialog } from './dialog.js';
import type { Question } from './server.js';

export interface Details {
  name: string;
  /** A picture's `alt`, or the text of the link to another file. */
  text: string;
  answer?: string;
}

interface Subject {
  isPicture: boolean;
  /** The address of the picture to show. */
  preview?: Promise<string> | string;
  /** Set if the file is yet to be uploaded. `number` counts the files that came together, from 1. */
  upload?: { captcha?: Question; number: number; of: number };
}

/** Asks how to describe a file and, before an upload, for its name and the answer to the question. */
export async function askForDetails(
  { isPicture, preview, upload }: Subject,
  given: Details,
): Promise<Details | 'skip' | 'cancel'> {
  const text = element('input', { value: given.text, dir: 'auto', autofocus: '' });
  const name = element('input', { value: given.name, dir: 'auto', required: '' });
  const answer = element('input', { inputmode: 'numeric', autocomplete: 'off', required: '' });
  const form = element('form');
  if (preview) form.append(previewOf(preview));
  if (isPicture) {
    const hint = 'Say what it shows, for those who cannot see it. Leave this empty if it only decorates.';
    text.setAttribute('aria-describedby', 'edit:alt-hint');
    form.append(
      field('Description (alt text)', text),
      element('p', { class: 'ui-hint', id: 'edit:alt-hint' }, hint),
    );
  } else {
    text.placeholder = given.name;
    form.append(field('Text of the link', text));
  }
  if (upload) form.append(field('File name', name));
  if (upload?.captcha) form.append(field(wordsOf(upload.captcha), answer));

  let result: Details | 'skip' | 'cancel' = 'cancel';
  const end = (chosen: typeof result): void => {
    result = chosen;
    dialog.close();
  };
  const hasMore = upload && upload.number < upload.of;
  form.append(
    element(
      'p',
      { class: 'ui-buttons' },
      element('button', { class: 'ui-primary' }, upload ? 'Upload and insert' : 'Insert'),
      ...(hasMore ? [button('Skip this file', {}, () => end('skip'))] : []),
      button(hasMore ? 'Cancel the rest' : 'Cancel', {}, () => end('cancel')),
    ),
  );
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    end({ name: name.value.trim(), text: text.value.trim(), answer: answer.value });
  });
  const count = upload && upload.of > 1 ? ` (${upload.number} of ${upload.of})` : '';
  const dialog = openDialog(`Insert a ${isPicture ? 'picture' : 'file'}${count}`, 'ui-file-details', form);
  await dialog.closed;
  return result;
}

function previewOf(address: Promise<string> | string): HTMLElement {
  const picture = element('img', { alt: '' });
  picture.addEventListener('error', () => picture.remove());
  void Promise.resolve(address).then((source) => (picture.src = source));
  return picture;
}

function wordsOf({ code, hint }: Question): HTMLElement {
  const words = ['To show that you are a person: what does ', element('code', {}, code), ' return? '];
  return element('span', {}, ...words, element('span', { class: 'ui-quiet' }, `It is ${hint}.`));
}
