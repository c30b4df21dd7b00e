/** How far below the top of the window a heading counts as reached. */
const READING_LINE = 150;

/** Marks the section being read in the table of contents. */
export function followReading(contents: HTMLElement): void {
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
