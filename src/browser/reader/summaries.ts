import { element } from '../dom.js';

const DELAY_MS = 350;
const LINKS = ':is(#article, .ui-prose, .ui-titles, .ui-topics, .ui-what) a[href]:not(.new)';

/** Shows an article's summary while a link to it is pointed at or has the keyboard's focus. */
export function showSummaries(address: string, root: string): void {
  const card = element('div', { class: 'ui-card', id: 'site:card', role: 'tooltip' });
  let current: HTMLAnchorElement | null = null;
  let timer = 0;

  const leadsToArticle = ({ origin, pathname }: HTMLAnchorElement): boolean =>
    origin === location.origin &&
    pathname !== location.pathname &&
    pathname.startsWith(root) &&
    !/^(site\/|static\/|$)/.test(pathname.slice(root.length));
  const show = async (link: HTMLAnchorElement): Promise<void> => {
    const path = decodeURIComponent(link.pathname.slice(root.length));
    const response = await fetch(`${address}?title=${encodeURIComponent(path)}`);
    const { title, summary } = (await response.json()) as { title: string; summary: string };
    if (link !== current || !summary) return;
    card.replaceChildren(element('strong', {}, title), element('div', { dir: 'auto' }, summary));
    link.closest('main')?.append(card);
    link.setAttribute('aria-describedby', card.id);
    const { left, top, bottom } = link.getBoundingClientRect();
    const room = document.documentElement.clientWidth - card.offsetWidth - 8;
    card.style.left = `${scrollX + Math.min(left, room)}px`;
    card.style.top = `${scrollY + (bottom + card.offsetHeight < innerHeight ? bottom : top - card.offsetHeight)}px`;
  };
  const pointAt = (link: HTMLAnchorElement | null): void => {
    if (link === current) return;
    clearTimeout(timer);
    card.remove();
    current?.removeAttribute('aria-describedby');
    current = link;
    // A missing article or a lost connection simply shows nothing.
    if (link && leadsToArticle(link))
      timer = setTimeout(() => void show(link).catch(() => undefined), DELAY_MS);
  };
  const follow = (event: Event): void => {
    const target = event.target as Element;
    if ((event as PointerEvent).pointerType !== 'touch' && !card.contains(target))
      pointAt(target.closest(LINKS));
  };
  addEventListener('pointerover', follow);
  addEventListener('focusin', follow);
  addEventListener('resize', () => pointAt(null));
  addEventListener('keydown', ({ key }) => key === 'Escape' && pointAt(null));
}
