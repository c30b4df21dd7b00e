const PARENTHESIS = 'pre.code span[class^="paren-"]';

const pairsByBlock = new WeakMap<Element, Map<Element, Element>>();

/** Lights the parenthesis under the pointer and its partner. One listener also serves a preview that changes. */
export function lightParentheses(): void {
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
