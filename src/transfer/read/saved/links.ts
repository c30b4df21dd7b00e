import { basename } from 'node:path/posix';
import { FRONT_PAGE, normalizeTitle, titleKey } from '../../../markup/title.js';
import { percentDecode } from '../../../text.js';
import { isAbsolute, pathOf } from '../to-markup/paths.js';
import { attribute, type Element, hasClass, wordsOf } from '../../../convert/tree.js';

export interface WikiLink {
  kind: (typeof KINDS)[number];
  title: string;
  key: string;
  label: string;
  /** Decoded, and empty for a link to the top. */
  fragment: string;
}

const KINDS = ['internal', 'category', 'new'] as const;
const ADDED_BY_WGET = /\.html?$/i;

/** Reads a link that a short form produced. `host` is the wiki's own, if known. */
export function wikiLinkOf(element: Element, host: string | undefined): WikiLink | undefined {
  const kind = element.tagName === 'a' ? KINDS.find((name) => hasClass(element, name)) : undefined;
  const href = attribute(element, 'href');
  if (!kind || !href || href.startsWith('#')) return undefined;
  const label = wordsOf(element);
  const titles = possibleTitles(href).map(normalizeTitle);
  const named = titles.find((title) => titleKey(title) === titleKey(normalizeTitle(label)));
  // An author may give any link one of these classes.
  const linkedHost = URL.parse(href)?.host;
  if (!named && host && linkedHost && linkedHost.replace(/^www\./, '') !== host.replace(/^www\./, ''))
    return undefined;
  const title = named ?? titles[0]!;
  // A "#" that was left unescaped may belong to the title.
  const fragment =
    title.includes('#') && !href.includes('%23') && !/\.html?#/i.test(href)
      ? ''
      : splitFragment(href).fragment;
  return { kind, title, key: titleKey(title), label, fragment: percentDecode(fragment) };
}

/** Parts an address from its fragment. wget leaves the `#` of a title such as `C#` unescaped, before the `.html`. */
export function splitFragment(href: string): { address: string; fragment: string } {
  const at = /\.html?(?=#|$)/i.exec(href);
  const end = at ? at.index + at[0].length : href.search(/#(?=.)|$/s);
  return { address: href.slice(0, end), fragment: href.slice(end + 1) };
}

/** Titles that a link may mean, likeliest first. wget names saved pages by title, and leaves other links absolute. */
export function possibleTitles(href: string): string[] {
  if (/^(?:(?:https?:)?\/\/[^/]*)?\/?$/i.test(href)) return [FRONT_PAGE];
  if (/^(?:https?:|\/)/i.test(href)) {
    const path = href.replace(/^(?:https?:)?\/\/[^/]*/i, '');
    const title = percentDecode(basename(path.replace(/[?#].*/s, '')));
    return [
      title || FRONT_PAGE,
      percentDecode(path.slice(1)),
      title.replaceAll('+', ' '),
      title.replace(ADDED_BY_WGET, ''),
    ];
  }
  const file = basename(href.replace(/(?<=\.html?)#.*/is, ''));
  const stem = percentDecode(file).replace(ADDED_BY_WGET, '');
  // wget escapes a slash in a file's name, and then that name in the link. A ".1" marks a second download.
  return [
    stem.replace(/%2F/gi, '/'),
    percentDecode(stem),
    file.replace(ADDED_BY_WGET, ''),
    percentDecode(file),
    stem.replace(/\.\d+$/, ''),
  ];
}

/** The title behind a link that an author wrote as HTML, and that wget pointed at a saved page. */
export function savedTarget(href: string): string | undefined {
  const isSavedPage = !isAbsolute(href) && !href.includes('/') && ADDED_BY_WGET.test(pathOf(href));
  return isSavedPage ? possibleTitles(href)[0] : undefined;
}
