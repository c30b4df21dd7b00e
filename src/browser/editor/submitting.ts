import { element } from '../dom.js';
import type { Drafts } from './drafts.js';
import type { Uploads } from './files/uploads.js';
import { type EditForm, find } from './form.js';
import type { Pasting } from './pasting/pasting.js';
import type { Preview } from './preview.js';
import { type PostResult, post, errorMessage } from '../requests.js';
import type { TextBox } from './text-box.js';

/** Asks the server to answer a save with the article's address, and not with a redirect. */
const SAVED = 'application/vnd.cliki.saved+json';
const CONFLICT = 409;
/** Marks the history entry of a form that has been saved. */
const SUBMITTED = 'spent';

/** Submits the form by fetch, so that the page and its text survive a failed request. */
export function handleButtons(
  form: EditForm,
  box: TextBox,
  preview: Preview,
  drafts: Drafts,
  uploads: Uploads,
  pasting: Pasting,
  beforeLeaving: (address: string) => void,
): void {
  const saveButton = form.button('save');
  const failure = element('p', { class: 'ui-error', role: 'alert' });
  let saving = false;

  const setSaving = (now: boolean): void => {
    saving = now;
    // Text typed during a save would be in neither the saved nor the merged text.
    box.lock(now);
    form.element.setAttribute('aria-busy', String(now));
    saveButton.textContent = now ? 'Saving…' : 'Save';
  };

  const showFailure = (reason: string): void => {
    failure.textContent = `Not saved. ${reason}`;
    form.feedback.prepend(failure);
  };

  const showAnswer = (result: PostResult, applied = false): void => {
    const { page, status } = result;
    if (page?.querySelector('.ui-editor')) {
      form.adopt(page);
      if (status === CONFLICT || (applied && status === 200)) {
        form.setBase({
          base: find<HTMLInputElement>(page, '[name="base"]').value,
          baseTitle: page.querySelector<HTMLInputElement>('[name="base-title"]')?.value,
        });
        box.replace(find<HTMLTextAreaElement>(page, 'textarea').value);
        drafts.keep();
      }
    } else {
      showFailure(`${errorMessage(result)} Your text is still here: try again in a moment.`);
    }
    form.feedback.focus();
  };

  const save = async (): Promise<void> => {
    drafts.keep();
    if (pasting.busy) {
      saving = true;
      saveButton.textContent = 'Saving after the paste…';
      await pasting.finish();
    }
    if (uploads.busy) {
      saving = true;
      saveButton.textContent = 'Saving after the upload…';
      if (!(await uploads.finish())) {
        setSaving(false);
        showFailure('An upload did not finish, so its file is not in the text. Save again to go without it.');
        return form.feedback.focus();
      }
    }
    setSaving(true);
    const result = await post(form.element.action, form.fields(saveButton), SAVED);
    const address = result.json?.saved;
    if (typeof address !== 'string') {
      setSaving(false);
      return showAnswer(result);
    }
    drafts.saved();
    history.replaceState(SUBMITTED, '');
    beforeLeaving(address);
    location.assign(address);
  };

  const applyChoices = async (pressed: HTMLButtonElement): Promise<void> => {
    saving = true;
    box.lock(true);
    const result = await post(form.element.action, form.fields(pressed), SAVED);
    setSaving(false);
    showAnswer(result, true);
  };

  form.element.addEventListener('submit', (event) => {
    event.preventDefault();
    if (saving) return;
    if (event.submitter === form.button('preview')) preview.reveal();
    else if (event.submitter === form.button('changes')) void preview.showChanges();
    else if (event.submitter?.matches('[name="apply"]'))
      void applyChoices(event.submitter as HTMLButtonElement);
    else void save();
  });

  // Reload after "Back", which brings the page from before the save, with old text and a used captcha.
  addEventListener('pageshow', () => {
    if (history.state !== SUBMITTED) return;
    history.replaceState(null, '');
    location.reload();
  });

  const saveByKey = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey) || event.isComposing) return;
    // On a link, these keys open a new tab.
    if (event.target instanceof HTMLAnchorElement) return;
    event.preventDefault();
    event.stopPropagation();
    form.element.requestSubmit(saveButton);
  };
  find(document, 'main').addEventListener('keydown', saveByKey, { capture: true });
}
