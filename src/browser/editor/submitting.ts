import { element } from '../element.js';
import type { Drafts } from './drafts.js';
import { type EditForm, find } from './form.js';
import type { Preview } from './preview.js';
import { type Answer, post, reasonFor } from './server.js';
import type { TextBox } from './text-box.js';

/** Asks the server to answer a save with the article's address, and not with a redirect. */
const SAVED = 'application/vnd.cliki.saved+json';
const CONFLICT = 409;
/** Marks the history entry of a form that has been saved. */
const SPENT = 'spent';

/** The form is sent from here, so that the page and its text stay whatever becomes of the request. */
export function handleButtons(form: EditForm, box: TextBox, preview: Preview, drafts: Drafts): void {
  const saveButton = form.button('save');
  const failure = element('p', { class: 'ui-error', role: 'alert' });
  let saving = false;

  const setSaving = (now: boolean): void => {
    saving = now;
    // Whatever were typed meanwhile would be in neither the saved nor the merged text.
    box.lock(now);
    form.element.setAttribute('aria-busy', String(now));
    saveButton.textContent = now ? 'Saving…' : 'Save';
  };

  const showRefusal = (answer: Answer): void => {
    const { page, status } = answer;
    if (page?.querySelector('.ui-editor')) {
      form.adopt(page);
      if (status === CONFLICT) {
        form.setBase({
          base: find<HTMLInputElement>(page, '[name="base"]').value,
          baseTitle: page.querySelector<HTMLInputElement>('[name="base-title"]')?.value,
        });
        box.replace(find<HTMLTextAreaElement>(page, 'textarea').value);
        drafts.keep();
      }
    } else {
      const message = `Not saved. ${reasonFor(answer)} Your text is still here: try again in a moment.`;
      failure.textContent = message;
      form.feedback.prepend(failure);
    }
    form.feedback.focus();
  };

  const save = async (): Promise<void> => {
    drafts.keep();
    setSaving(true);
    const answer = await post(form.element.action, form.fields(saveButton), SAVED);
    const address = answer.json?.saved;
    if (typeof address !== 'string') {
      setSaving(false);
      return showRefusal(answer);
    }
    drafts.saved();
    history.replaceState(SPENT, '');
    location.assign(address);
  };

  form.element.addEventListener('submit', (event) => {
    event.preventDefault();
    if (saving) return;
    if (event.submitter === form.button('preview')) preview.reveal();
    else if (event.submitter === form.button('changes')) void preview.showChanges();
    else void save();
  });

  // "Back" brings a copy of the page from before the save, with an outdated text and a used question.
  addEventListener('pageshow', () => {
    if (history.state !== SPENT) return;
    history.replaceState(null, '');
    location.reload();
  });

  saveButton.title = 'Ctrl+Enter or ⌘+Enter';
  saveButton.setAttribute('aria-keyshortcuts', 'Control+Enter Meta+Enter');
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
