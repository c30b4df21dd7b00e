import { button, element } from '../element.js';

const CONFIRMATION_MS = 2000;

export function addCopyButtons(article: HTMLElement): void {
  // Inside a link or a fold's label, a press would work that as well.
  for (const block of article.querySelectorAll<HTMLElement>('pre:not(a *, summary *)')) {
    let timer: number | undefined;
    const control = button('Copy', { class: 'ui-copy', 'aria-live': 'polite' }, () => {
      void copy(block).then((copied) => {
        control.textContent = copied ? 'Copied' : 'Selected: copy it yourself';
        clearTimeout(timer);
        timer = setTimeout(() => (control.textContent = 'Copy'), CONFIRMATION_MS);
      });
    });
    // The button belongs to a frame, so that it stays put when the code scrolls.
    const frame = element('div', { class: 'ui-code' });
    block.replaceWith(frame);
    frame.append(block, control);
  }
}

async function copy(block: HTMLElement): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(block.textContent);
    return true;
  } catch {
    // A page served over plain http has no navigator.clipboard.
    getSelection()?.selectAllChildren(block);
    const copied = document.execCommand('copy');
    if (copied) getSelection()?.removeAllRanges();
    return copied;
  }
}
