import { attribute, parse, readText, select } from '../markup/page.js';

/** The words that HTML shows, and where its links lead. The pieces of one link count once. */
export function shownBy(html) {
  const root = parse(html);
  const words = readText(root)
    .split(/[\s¶]+/)
    .filter(Boolean);
  const hrefs = select(root, 'a[href]')
    .filter((link) => readText(link) !== '' || select(link, 'img').length > 0)
    .map((link) => attribute(link, 'href'));
  return { words, links: hrefs.filter((href, at) => href !== hrefs[at - 1]) };
}
