import { button, element } from '../../dom.js';

/** The line below the text that tells how one upload is going. */
export class UploadRow {
  readonly #node = element('div');

  /** `refocus` takes the focus when the button that has it goes away. */
  constructor(
    private readonly list: HTMLElement,
    private readonly refocus: () => void,
  ) {}

  /** Shows a bar, and returns its setter. */
  showProgress(name: string, cancel: () => void): (share: number) => void {
    const bar = element('progress', { 'aria-label': `Upload of ${name}` });
    const stop = button('Cancel', { 'aria-label': `Cancel the upload of ${name}` }, cancel);
    this.#show(
      'ui-notice',
      element('p', { role: 'status' }, 'Uploading ', element('bdi', {}, name)),
      bar,
      stop,
    );
    // Once all is sent, the server still has work of unknown length.
    return (share) => (share < 1 ? (bar.value = share) : bar.removeAttribute('value'));
  }

  showFailure(name: string, reason: string, ...remedies: HTMLElement[]): void {
    const words = element('p', { role: 'alert' }, element('bdi', {}, name), ` was not uploaded. ${reason}`);
    this.#show('ui-error', words, ...remedies);
    this.#node.scrollIntoView({ block: 'nearest' });
  }

  remove(): void {
    this.#leave();
    this.#node.remove();
  }

  #show(kind: string, ...children: HTMLElement[]): void {
    this.#leave();
    this.#node.className = `ui-upload ${kind}`;
    this.#node.replaceChildren(...children);
    if (!this.#node.isConnected) this.list.append(this.#node);
  }

  #leave(): void {
    if (this.#node.contains(document.activeElement)) this.refocus();
  }
}
