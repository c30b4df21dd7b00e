import { button, element } from '../dom.js';

const CONFIRMATION_MS = 2000;

export function addCopyButtons(article: HTMLElement): void {
  // Skip code in a link or a <summary>, which a click on the button would also trigger.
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

const PARENTHESIS = 'pre.code span[class^="paren-"]';

const pairsByBlock = new WeakMap<Element, Map<Element, Element>>();

/** Lights the parenthesis under the pointer and its partner. One listener also serves a preview that changes. */
export function highlightParentheses(): void {
  let lit: Element[] = [];
  document.addEventListener('pointerover', ({ target }) => {
    for (const span of lit) span.classList.remove('ui-lit');
    lit = target instanceof Element && target.matches(PARENTHESIS) ? pairOf(target) : [];
    for (const span of lit) span.classList.add('ui-lit');
  });
}

function pairOf(span: Element): Element[] {
  const block = span.closest('pre');
  if (!block) return [];
  const pairs = pairsByBlock.get(block) ?? pairUp(block);
  pairsByBlock.set(block, pairs);
  const partner = pairs.get(span);
  return partner ? [span, partner] : [];
}

function pairUp(block: Element): Map<Element, Element> {
  const pairs = new Map<Element, Element>();
  const open: Element[] = [];
  for (const span of block.querySelectorAll(PARENTHESIS)) {
    if (span.textContent === '(') open.push(span);
    else {
      const opener = open.pop();
      if (opener) pairs.set(opener, span).set(span, opener);
    }
  }
  return pairs;
}
