import { Drafts } from './editor/drafts.js';
import { pictureButton } from './editor/files/picture-button.js';
import { fileButtons, takeDroppedFiles, takePastedFiles } from './editor/files/sources.js';
import { Uploads } from './editor/files/uploads.js';
import { EditForm } from './editor/form.js';
import { Pasting } from './editor/pasting/pasting.js';
import { Preview } from './editor/preview.js';
import { selectChosenWords } from './editor/selected-words.js';
import { handleButtons } from './editor/submitting.js';
import { TextBox } from './editor/text-box.js';
import { addToolbar } from './editor/toolbar.js';

const element = document.querySelector<HTMLFormElement>('form.ui-editor');
if (element) {
  const form = new EditForm(element);
  const box = new TextBox(form);
  const uploads = new Uploads(form, box);
  takePastedFiles(form, uploads);
  const pasting = new Pasting(form, box);
  takeDroppedFiles(form, box, uploads);
  addToolbar(form, box, [pictureButton(fileButtons(form, box, uploads))]);
  const [preview, drafts] = [new Preview(form, box), new Drafts(form, box)];
  handleButtons(form, box, preview, drafts, uploads, pasting, selectChosenWords(form, box));
}
