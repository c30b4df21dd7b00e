import { element } from '../dom.js';
import { selectionFragment } from '../handover.js';
import { PageText } from '../page-text.js';
import { isShortcut } from './frame.js';
import { sectionAddress, sectionAround } from './sections.js';

/** How long a selection must stand still. A tap on Edit may clear it, and has this long to become a click. */
const SETTLE_MS = 200;

/** Lets selected words be edited: by a link beside them, by the page's own Edit, or by the key `e`. */
export function offerToEditSelection(article: HTMLElement, editor: string): void {
  const editLinks = [...document.links].filter(
    (link) => link.getAttribute('href') === editor && !article.contains(link),
  );
  const offer = element(
    'a',
    { class: 'ui-button ui-edit-selection', title: 'Edit these words (e)', 'aria-keyshortcuts': 'e' },
    'Edit',
  );
  let timer: number | undefined;
  let isDragging = false;

  const update = (): string | undefined => {
    const range = selectedIn(article);
    const address = range && editorAddress(article, editor, range);
    for (const link of editLinks) link.href = address ?? editor;
    if (range && address) {
      offer.href = address;
      article.after(offer);
      placeBelow(offer, range);
    } else offer.remove();
    return address;
  };
  const updateSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => isDragging || update(), SETTLE_MS);
  };

  document.addEventListener('selectionchange', updateSoon);
  addEventListener('resize', updateSoon);
  article.addEventListener('pointerdown', ({ button, pointerType }) => {
    isDragging = button === 0 && pointerType === 'mouse';
  });
  for (const type of ['pointerup', 'pointercancel', 'contextmenu']) {
    addEventListener(type, () => {
      isDragging = false;
      updateSoon();
    });
  }
  for (const link of editLinks) link.addEventListener('click', () => selectedIn(article) && update());
  // A press would otherwise clear the selection.
  for (const link of [offer, ...editLinks])
    link.addEventListener('mousedown', (event) => event.preventDefault());
  addEventListener('keydown', (event) => {
    if (!isShortcut(event, 'E')) return;
    const address = update();
    if (!address) return;
    event.preventDefault();
    location.assign(address);
  });
}

/** The part of the selection that lies in the article. */
function selectedIn(article: HTMLElement): Range | undefined {
  const selection = getSelection();
  if (!selection?.rangeCount) return undefined;
  const range = selection.getRangeAt(0).cloneRange();
  if (!range.intersectsNode(article)) return undefined;
  if (!article.contains(range.startContainer)) range.setStart(article, 0);
  if (!article.contains(range.endContainer)) range.setEnd(article, article.childNodes.length);
  return range.collapsed ? undefined : range;
}

function editorAddress(article: HTMLElement, editor: string, range: Range): string | undefined {
  const section = sectionAround(article, range);
  const text = new PageText(article, section?.heading, section?.next);
  const start = text.offsetOf(range.startContainer, range.startOffset);
  const end = text.offsetOf(range.endContainer, range.endOffset);
  if (start === end) return undefined;
  const address = section ? sectionAddress(editor, section.heading) : editor;
  return address + selectionFragment(text.describe(start), text.describe(end));
}

/** Puts the link under the selection's last line in view. A phone's own menu is above the selection. */
function placeBelow(link: HTMLElement, range: Range): void {
  const lines = [...range.getClientRects()].filter(({ width }) => width > 0);
  const line = lines.findLast(({ bottom }) => bottom < innerHeight) ?? range.getBoundingClientRect();
  link.style.left = link.style.top = '0';
  const origin = link.getBoundingClientRect();
  const gap = parseFloat(getComputedStyle(link).marginTop);
  const rightmost = document.documentElement.clientWidth - origin.width - 8;
  const left = Math.max(8, Math.min((line.left + line.right - origin.width) / 2, rightmost));
  const fitsBelow = line.bottom + gap + origin.height < innerHeight;
  link.style.left = `${left - origin.left}px`;
  link.style.top = `${(fitsBelow ? line.bottom + gap : line.top - gap - origin.height) - origin.top}px`;
}
