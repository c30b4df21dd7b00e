// Which links of a page lead to articles, and to which.
import { sectionFor } from '../../../../convert/fragments.js';
import * as dom from '../../../../convert/tree.js';
import { FRONT_PAGE, normalizeTitle, titleFault } from '../../../../markup/title.js';
import type { Target } from '../../to-markup/page.js';
import { isAbsolute } from '../../to-markup/paths.js';
import { splitFragment } from '../links.js';
import { type Link, linkOf } from './page.js';
import { SITE_PAGE, type SurveyedPage } from './survey.js';
import { decodeEscapes, keyOf, type Titles } from './titles.js';

export class Targets {
  /** The hosts under which the wiki linked to itself. */
  private readonly hosts = new Set<string>();

  constructor(
    private readonly pages: Map<string, SurveyedPage>,
    private readonly titles: Titles,
  ) {
    for (const page of pages.values()) this.findHosts(page);
  }

  /** A host is the wiki's own if an Edit link or the mirror's folder names it, or a link to it names a saved anchor. */
  private findHosts({ subject, links, host: named }: SurveyedPage): void {
    if (named) this.hosts.add(withoutWww(named));
    const folders = subject.split('/').slice(0, -1).map(withoutWww);
    for (const { href } of links) {
      const host = hostOf(href);
      if (host === '') continue;
      const fragment = decodeEscapes(splitFragment(href).fragment).replace(/\s+/g, '-');
      if (folders.includes(host) || this.pageAtRoot(href)?.sections.has(`#${fragment}`)) this.hosts.add(host);
    }
  }

  private pageAtRoot(href: string): SurveyedPage | undefined {
    const url = URL.parse(href);
    return url?.search === ''
      ? this.pages.get(keyOf(decodeEscapes(url.pathname.slice(1)) || FRONT_PAGE))
      : undefined;
  }

  of(element: dom.Element, subject: string): Target | undefined {
    const link = linkOf(element);
    const title = this.titleOf(link, subject);
    if (title === undefined) return undefined;
    const page = this.pages.get(keyOf(title));
    if (!page && titleFault(normalizeTitle(title))) return undefined;
    const fragment = decodeEscapes(splitFragment(link.href).fragment);
    return { title: page?.title ?? title, section: fragment && sectionFor(page?.sections, fragment) };
  }

  /** Undefined for a link that leads to no article. */
  titleOf(link: Link, subject: string): string | undefined {
    const { href, label, isShortForm } = link;
    if (href === '' || href.startsWith('#') || /(?:^|\/)admin\//.test(href)) return undefined;
    const title = this.titles.of(link, subject);
    if (isAbsolute(href)) {
      const isOwn = this.hosts.has(hostOf(href));
      if (!isShortForm) return isOwn ? this.pageAtRoot(href)?.title : undefined;
      // An author may give any link that class. wget leaves the links to pages that it did not save absolute.
      const key = keyOf(title);
      const isNamed =
        key === keyOf(label) || (key !== FRONT_PAGE && (this.pages.has(key) || this.titles.isKnown(key)));
      return isOwn || (isNamed && hostOf(href) !== '') ? title : undefined;
    }
    if (isShortForm) return title;
    if (SITE_PAGE.test(href)) return undefined;
    const { address } = splitFragment(href);
    const isSibling =
      /^\/?[^/?]*$/.test(address) && (this.pages.has(keyOf(title)) || /^[^.]*$|\.html?$/i.test(address));
    return isSibling || this.titles.savedAt(href, subject) !== undefined ? title : undefined;
  }
}

function hostOf(href: string): string {
  return /^https?:/i.test(href) ? withoutWww(URL.parse(href)?.host ?? '') : '';
}

function withoutWww(host: string): string {
  return host.replace(/^www\./, '');
}
