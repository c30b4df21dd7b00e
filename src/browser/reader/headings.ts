import { element } from '../dom.js';

/** How far below the top of the window a heading counts as reached. */
const READING_LINE = 150;

/** Marks the section being read in the table of contents. */
export function addScrollSpy(contents: HTMLElement): void {
  const sections = [...contents.querySelectorAll('a')].map((link) => ({
    link,
    heading: document.getElementById(link.getAttribute('href')?.slice(1) ?? ''),
  }));
  let current: HTMLElement | undefined;

  const mark = (): void => {
    const link = sections.findLast(({ heading }) => {
      const box = heading?.getBoundingClientRect();
      return box && box.height > 0 && box.top < READING_LINE;
    })?.link;
    if (link === current) return;
    current?.removeAttribute('aria-current');
    link?.setAttribute('aria-current', 'location');
    current = link;
    // Not scrollIntoView, which would move the page too.
    if (link && !contents.matches(':hover')) contents.scrollTop = link.offsetTop - contents.clientHeight / 2;
  };
  addEventListener('scroll', mark, { passive: true });
}

export function addHeadingLinks(article: HTMLElement): void {
  for (const heading of article.querySelectorAll(':is(h1, h2, h3, h4, h5, h6)[id]:not(a *, summary *)')) {
    if (heading.textContent.trim() === '') continue;
    const label = 'Link to this section';
    // Without the space, a double click on the last word selects the next block's first word too in Firefox.
    heading.append(
      ' ',
      element('a', { class: 'ui-anchor', href: `#${heading.id}`, 'aria-label': label, title: label }),
    );
  }
}
