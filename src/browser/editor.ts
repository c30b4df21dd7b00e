import { Drafts } from './editor/drafts.js';
import { EditForm } from './editor/form.js';
import { Preview } from './editor/preview.js';
import { handleButtons } from './editor/submitting.js';
import { TextBox } from './editor/text-box.js';
import { addToolbar } from './editor/toolbar.js';

const element = document.querySelector<HTMLFormElement>('form.ui-editor');
if (element) {
  const form = new EditForm(element);
  const box = new TextBox(form);
  addToolbar(form, box);
  handleButtons(form, box, new Preview(form, box), new Drafts(form, box));
}
