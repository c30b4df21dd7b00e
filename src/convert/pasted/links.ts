// Decides what the addresses in pasted HTML become, above all those that lead into this wiki.
import { lookUp } from '../../clhs/lookup.js';
import { FILE_PREFIX } from '../../file-content.js';
import { QUICKLOAD_CLASS, systemIn } from '../../markup/library-names.js';
import { cleanUrl, leavesWiki } from '../../markup/sanitize/urls.js';
import { LINK_SCHEMES, WEB_SCHEMES } from '../../markup/sanitize/whitelist.js';
import { FRONT_PAGE, normalizeTitle, titleFault } from '../../markup/title.js';
import { encodePath, percentDecode } from '../../text.js';
import type { Roots } from '../../urls.js';
import { rewriteArticleLink, writeShortForm } from '../syntax.js';
import * as dom from '../tree.js';

type Attributes = dom.Element['attrs'];

export interface PasteRoots extends Roots {
  /** The origin in the editor's browser, which may know the wiki by another name, such as `localhost`. */
  visitedAt?: string;
}

const NOT_HELD =
  'A picture was left out, because it has no address on the web. Paste it alone, or upload it.';
const RELATIVE =
  'An address without a host was kept as it is, and leads into this wiki. Check the links and pictures.';

export class Links {
  /** The fragments that links in the pasted text name. */
  private readonly targets: Set<string>;
  /** The links in the summaries of a topic's list. Their topics are those of the listed articles. */
  private readonly borrowed: Set<dom.Element>;
  private readonly origin: string;

  constructor(
    root: dom.Parent,
    private readonly roots: PasteRoots,
    private readonly note: (warning: string) => void,
  ) {
    const hrefs = dom.elementsNamed(root, 'a').map((link) => dom.attribute(link, 'href') ?? '');
    this.targets = new Set(
      hrefs.filter((href) => href.startsWith('#')).map((href) => percentDecode(href.slice(1))),
    );
    const listed = dom.elementsNamed(root, 'li').filter(isListedArticle);
    this.borrowed = new Set(listed.flatMap((item) => dom.elements(item, ({ tagName }) => tagName !== 'li')));
    this.origin = new URL(roots.origin).origin;
  }

  /** The name of an anchor, if a link in the pasted text leads to it. */
  anchorName(link: dom.Element): string | undefined {
    const name = dom.attribute(link, 'name');
    return name && this.targets.has(name) ? name : undefined;
  }

  /** The attributes that a link keeps, or nothing if only its content stays. `rewrite` reads the class. */
  link(link: dom.Element): Attributes | undefined {
    const written = dom.attribute(link, 'href')?.trim();
    if (!written || written === '#') return undefined;
    const href = this.address(written, LINK_SCHEMES);
    if (href === undefined)
      return void this.note('A link that leads to no web page was left out, and its words were kept.');
    // The wiki itself links each stored picture to its file.
    const [only, other] = link.childNodes;
    if (only?.nodeName === 'img' && !other && href.startsWith(FILE_PREFIX)) {
      if (href === this.address(dom.attribute(only, 'src') ?? '', WEB_SCHEMES)) return undefined;
    }
    const kinds = this.borrowed.has(link) ? ['hyperspec'] : ['hyperspec', 'download', 'category'];
    const kind = kinds.find((name) => dom.hasClass(link, name));
    return [{ name: 'href', value: href }, ...(kind ? [{ name: 'class', value: kind }] : [])];
  }

  /** The picture that an `<img>` shows, or that the wiki's mark of a missing one stands for. */
  picture(element: dom.Element): dom.Element | undefined {
    const isMissing = element.tagName !== 'img';
    const written = dom.attribute(element, isMissing ? 'href' : 'src')?.trim();
    const src = written && this.address(written, WEB_SCHEMES);
    if (!src) return void this.note(NOT_HELD);
    const width = dom.attribute(element, 'width');
    // The wiki adds a stored picture's own width, which is also the last of its `srcset`.
    const isOwnWidth =
      src.startsWith(FILE_PREFIX) && dom.attribute(element, 'srcset')?.endsWith(` ${width}w`);
    const picture = dom.createElement('img', [], [{ name: 'src', value: src }]);
    dom.setAttribute(picture, 'alt', dom.attribute(element, isMissing ? 'title' : 'alt'));
    dom.setAttribute(picture, 'width', isOwnWidth ? undefined : width);
    return picture;
  }

  /** The system of a form that `_Q()` has shown. One in a topic list is about another article, and stays code. */
  quickloaded(element: dom.Element): string | undefined {
    const isOwn =
      element.tagName === 'code' && dom.hasClass(element, QUICKLOAD_CLASS) && !this.borrowed.has(element);
    return isOwn ? systemIn(dom.wordsOf(element)) : undefined;
  }

  /** The short form for a `ql:quickload` form, or for a link that has the attributes from `link`, if there is one. */
  rewrite(link: dom.Element): string | undefined {
    const system = this.quickloaded(link);
    if (system !== undefined) return writeShortForm('_Q', system);
    const href = link.tagName === 'a' ? dom.attribute(link, 'href') : undefined;
    if (href === undefined) return undefined;
    const [kind, words] = [dom.attribute(link, 'class'), dom.wordsOf(link)];
    dom.setAttribute(link, 'class', undefined);
    const page = lookUp(words)?.page;
    if (page && (href === this.roots.hyperspec + page || (kind === 'hyperspec' && href.endsWith(`/${page}`))))
      return dom.padLike(link, writeShortForm('_H', words));
    if (kind === 'download' && words === `ASDF-install package (obsolete) ${href}`)
      return writeShortForm('_P', href);

    const [, path, fragment = ''] = /^\/(?!\/)([^?#]*)(?:#(.*))?$/.exec(href) ?? [];
    if (path === undefined) return undefined;
    const [title, section] = [normalizeTitle(percentDecode(path)) || FRONT_PAGE, percentDecode(fragment)];
    // Only before a letter or a digit does a "#" start a section's name.
    if (titleFault(section ? `${title}#${section}` : title) || !/^(?:[\p{L}\p{N}][^#]*)?$/u.test(section))
      return undefined;
    return rewriteArticleLink(link, kind === 'category' && !section ? '*' : '_', title, section);
  }

  /** An address as the markup has it: without the origin and the base path if it leads into this wiki. */
  private address(written: string, schemes: string[]): string | undefined {
    const cleaned = cleanUrl(written, schemes);
    if (!cleaned || /^[#?]/.test(cleaned)) return cleaned;
    const isOutside = leavesWiki(cleaned);
    // The URL parser takes quadratic time over a long host.
    if (isOutside && /^[^/]*\/*[^/]{301}/.test(cleaned.slice(0, 400))) return cleaned;
    const url = isOutside || written.startsWith('/') ? URL.parse(cleaned, this.origin) : null;
    const base = `${this.roots.basePath}/`;
    if (
      !url ||
      ![this.origin, this.roots.visitedAt].includes(url.origin) ||
      !`${url.pathname}/`.startsWith(base)
    ) {
      if (!isOutside && !written.startsWith(FILE_PREFIX)) this.note(RELATIVE);
      return isOutside ? cleaned : written;
    }
    const path = url.pathname.slice(base.length).replace(/^\/+/, '');
    const missing = path === 'site/upload' && url.searchParams.get('name');
    if (missing) return FILE_PREFIX + encodePath(missing);
    if (path.startsWith(FILE_PREFIX)) return path + url.hash;
    return `/${path}${/^\?(?:saved|merged)$/.test(url.search) ? '' : url.search}${url.hash}`;
  }
}

/** Whether an item is what `/()` shows for an article: its link, a dash and its summary. */
function isListedArticle(item: dom.Element): boolean {
  const [name] = item.childNodes;
  if (!name || !dom.isElement(name) || !dom.hasClass(name, 'internal')) return false;
  return /^\s-\s/.test(dom.textOf(item).slice(dom.textOf(name).length));
}
