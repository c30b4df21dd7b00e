import { element } from '../element.js';

export function addHeadingLinks(article: HTMLElement): void {
  for (const heading of article.querySelectorAll(':is(h1, h2, h3, h4, h5, h6)[id]:not(a *, summary *)')) {
    if (heading.textContent.trim() === '') continue;
    const label = 'Link to this section';
    heading.append(
      element('a', { class: 'ui-anchor', href: `#${heading.id}`, 'aria-label': label, title: label }),
    );
  }
}
