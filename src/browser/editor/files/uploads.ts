import { markupOf } from '../../../file-markup.js';
import { button, element, outsideDialogs } from '../../dom.js';
import { type EditForm, find } from '../form.js';
import type { Range } from '../places.js';
import type { TextBox } from '../text-box.js';
import { askForDetails, type Details } from './details.js';
import { Failure, get, type Question, send, type Terms } from './server.js';
import { UploadRow } from './upload-row.js';

interface Upload {
  file: File;
  details: Details;
  place: Range;
  row: UploadRow;
  /** Shared by the files that came together, each of which gets a line. */
  batch: { hasLanded: boolean };
  /** The user believes that they are logged in, so the file must not go out under their address. */
  expectsSession: boolean;
}

/** Takes files from the question about their description to their markup in the text. */
export class Uploads {
  readonly #rows = element('div', { class: 'ui-uploads' });
  /** Two queues: one dialog is open at a time, and one file is sent at a time, which keeps them in order. */
  #asking = Promise.resolve();
  #sending = Promise.resolve();
  #running = 0;
  #lost = 0;

  constructor(
    private readonly form: EditForm,
    private readonly box: TextBox,
  ) {
    find(form.element, '.ui-text').after(this.#rows);
    addEventListener('beforeunload', (event) => this.busy && event.preventDefault());
  }

  get busy(): boolean {
    return this.#running > 0;
  }

  /** Waits for the uploads that are under way. Returns whether all of them are in the text. */
  async finish(): Promise<boolean> {
    const lost = this.#lost;
    while (this.busy) await this.#asking.then(() => this.#sending);
    return this.#lost === lost;
  }

  /** Uploads files, whose markup goes to `at` or else takes the place of the selection. */
  add(files: File[], at?: number): void {
    if (this.box.locked) return;
    const batch = { hasLanded: false };
    const expectsSession = this.form.element.querySelector('[name="signed-in"]') !== null;
    this.#start(
      files.map((file) => ({
        file,
        details: { name: file.name, text: '' },
        place: this.box.hold(at),
        row: new UploadRow(this.#rows, () => this.box.focus()),
        batch,
        expectsSession,
      })),
    );
  }

  #start(uploads: Upload[]): void {
    let isCancelled = false;
    for (const [index, upload] of uploads.entries()) {
      this.#running++;
      const stop = new AbortController();
      const { signal } = stop;
      const showProgress = (): ((share: number) => void) =>
        upload.row.showProgress(upload.details.name, () => {
          stop.abort();
          upload.row.remove();
        });
      const fail = (error: unknown): void => this.#end(upload, signal.aborted ? 'cancelled' : error);
      const ask = async (): Promise<void> => {
        if (isCancelled || signal.aborted) return this.#end(upload, 'cancelled');
        showProgress();
        const captcha = await this.#admit(upload, signal);
        upload.row.remove();
        const isPicture = upload.file.type.startsWith('image/');
        const preview = isPicture ? dataAddressOf(upload.file) : undefined;
        const subject = { isPicture, preview, upload: { captcha, number: index + 1, of: uploads.length } };
        const details = await askForDetails(subject, upload.details);
        isCancelled = details === 'cancel';
        if (typeof details === 'string') return this.#end(upload, 'cancelled');
        upload.details = details;
        const report = showProgress();
        this.#sending = this.#sending.then(() => this.#send(upload, captcha, signal, report)).catch(fail);
      };
      this.#asking = this.#asking.then(ask).catch(fail);
    }
  }

  #address({ expectsSession }: Upload): string {
    // In the query, since the server decides on access before it reads the body.
    return `${this.form.element.dataset.upload}${expectsSession ? '?signed-in=t' : ''}`;
  }

  /** Fails if the upload is bound to. Returns its own question, if one is asked: each is good for one change. */
  async #admit(upload: Upload, signal: AbortSignal): Promise<Question | undefined> {
    const { limit, captcha } = await get<Terms>(this.#address(upload), signal);
    if (upload.file.size > limit.bytes) throw new Failure(limit.message);
    try {
      await upload.file.slice(0, 1).arrayBuffer();
    } catch {
      throw new Failure('It cannot be read. It may be a folder, or have changed since it was chosen.');
    }
    return captcha;
  }

  async #send(
    upload: Upload,
    captcha: Question | undefined,
    signal: AbortSignal,
    report: (share: number) => void,
  ): Promise<void> {
    const { file, details, place, batch } = upload;
    const body = new FormData();
    const fields = { name: details.name, rename: 't', question: captcha?.token, answer: details.answer };
    for (const [name, value] of Object.entries(fields)) if (value) body.set(name, value);
    body.set('file', file);
    const stored = await send(this.#address(upload), body, signal, report);
    await outsideDialogs(() => {
      signal.throwIfAborted();
      this.box.fill(place, (batch.hasLanded ? '\n' : '') + markupOf(stored, details.text));
    });
    batch.hasLanded = true;
    this.#running--;
    this.#forget(upload);
  }

  /** Ends an upload that has not reached the text. */
  #end(upload: Upload, cause: unknown): void {
    this.#running--;
    this.#lost++;
    if (!(cause instanceof Error)) return this.#forget(upload);
    const remedies: HTMLElement[] = [
      button('Try again', {}, () => !this.box.locked && this.#start([upload])),
      button('Dismiss', {}, () => this.#forget(upload)),
    ];
    if (cause instanceof Failure && cause.needsLogin) {
      upload.expectsSession = false;
      const href = this.form.element.dataset.login ?? '';
      remedies.unshift(element('a', { href, target: '_blank' }, 'Log in in another tab'));
    }
    upload.row.showFailure(upload.details.name, cause.message, ...remedies);
  }

  #forget({ row, place }: Upload): void {
    row.remove();
    this.box.release(place);
  }
}

/** The content security policy allows a picture no `blob:` address. */
function dataAddressOf(file: File): Promise<string> {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.addEventListener('load', () => resolve(reader.result as string));
    reader.readAsDataURL(file);
  });
}
