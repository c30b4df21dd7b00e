// Decides what each page becomes: an article, the end of one, an alias or nothing.
import { FRONT_PAGE, normalizeTitle, titleFault, titleKey } from '../../../markup/title.js';
import { someOf } from '../../../text.js';
import type { RemarkItem } from '../../items.js';
import { note } from '../remarks.js';
import { frontPageAliases, settleTitles, type TitleClaim } from '../titles.js';
import type { Inventory, Page } from './inventory.js';
import { findMainPage } from './main-page.js';
import { machineryIn, USERS } from './namespaces.js';
import { groupOf, wantedTitle } from './naming.js';
import { type Destination, followRedirects } from './redirects.js';
import type { LinkTarget, Wiki } from './source.js';
import { fullTitle, headingsOf, redirectOf } from './wikitext/convert.js';
import { NAMESPACE } from './wikitext/site.js';
import type { Revision } from './xml.js';

export interface Article extends TitleClaim {
  /** Their texts follow each other in it. Only categories' pages come after the first. */
  pages: Page[];
  aliases: string[];
  /** It holds the history of a page that ended as a redirect, and its last revision deletes it. */
  isFormer?: boolean;
}

export function isWikitext({ model, format }: Revision): boolean {
  return !model || model === 'wikitext' || format === 'text/x-wiki';
}

export class Articles {
  readonly byPage = new Map<Page, Article>();
  readonly remarks: RemarkItem[] = [];
  readonly wiki: Wiki;
  /** The files whose pages have no text, and so become no articles. */
  readonly undescribedFiles: string[] = [];
  readonly #all: Article[] = [];
  /** The article that has each title or alias, by its key. */
  readonly #holders = new Map<string, Article>();

  constructor(private readonly inventory: Inventory) {
    this.wiki = { site: inventory.site, targets: new Map(), headings: new Map(), movedFiles: new Map() };
    const { contents, redirects, headings } = this.#sortPages();
    const ends = followRedirects(redirects);
    this.#placeContents(contents);
    const leading = [...redirects.keys()].filter((title) => this.#placeRedirect(title, ends.get(title)));

    const main = findMainPage(inventory);
    const front = main && this.#articleAt(ends.get(main.title)?.title ?? main.title);
    // Of two pages whose titles differ only by case, the main page or else the older one keeps its title.
    this.remarks.push(...settleTitles([...new Set([...(front ? [front] : []), ...this.#all])], front));
    for (const article of this.#all) this.#holders.set(titleKey(article.title), article);
    if (front) {
      front.aliases.push(...frontPageAliases(front));
      this.#holders.set(FRONT_PAGE, front);
    }
    for (const article of this.#all) if (!article.isFormer) this.#register(article, headings);
    for (const title of leading) this.#addRedirect(inventory.pages.get(title)!, ends.get(title)!);
  }

  /** Reads each page's latest text. Older pages come first in the results. */
  #sortPages(): { contents: Page[]; redirects: Map<string, Destination>; headings: Map<Page, string[]> } {
    const { pages, site } = this.inventory;
    const contents: Page[] = [];
    const redirects = new Map<string, Destination>();
    const headings = new Map<Page, string[]>();
    const leftOut = new Map<string, string[]>();
    for (const page of [...pages.values()].sort((a, b) => a.id - b.id)) {
      const latest = machineryIn(page.namespace) ? undefined : this.inventory.latest(page);
      const kind = machineryIn(page.namespace) ?? codeIn(page, latest);
      const text = latest?.text ?? '';
      const stated = page.redirect ? { ...fullTitle(page.redirect, site), section: '' } : undefined;
      const destination = redirectOf(text, site) ?? stated;
      if (kind) {
        leftOut.set(kind, leftOut.get(kind) ?? []);
        leftOut.get(kind)!.push(page.title);
      } else if (destination) {
        redirects.set(page.title, destination);
      } else if (page.namespace === NAMESPACE.file && !page.hadContent) {
        this.undescribedFiles.push(page.name);
      } else {
        contents.push(page);
        headings.set(page, structuredClone(headingsOf(text)));
      }
    }
    for (const [kind, titles] of leftOut)
      this.remarks.push(note(someOf(titles), `Left out: no ${kind} becomes an article.`));
    return { contents, redirects, headings };
  }

  #placeContents(contents: Page[]): void {
    const isCategory = (page: Page): boolean => page.namespace === NAMESPACE.category;
    const byGroup = new Map<string, Article>();
    for (const page of [...contents.filter((each) => !isCategory(each)), ...contents.filter(isCategory)]) {
      const host = isCategory(page) ? byGroup.get(groupOf(page)) : undefined;
      if (host) {
        host.pages.push(page);
        this.byPage.set(page, host);
        this.remarks.push(note(page.title, `Its text became the end of the article "${host.title}".`));
      } else {
        const article = this.#addArticle(page, wantedTitle(page));
        if (!byGroup.has(groupOf(page))) byGroup.set(groupOf(page), article);
      }
    }
  }

  /** Gives a redirect an article if it needs one. Returns whether it leads to another. */
  #placeRedirect(title: string, end: Destination | undefined): boolean {
    const page = this.inventory.pages.get(title)!;
    const isMovedFile = page.namespace === NAMESPACE.file && end?.namespace === NAMESPACE.file;
    if (isMovedFile) this.wiki.movedFiles.set(page.name, end.name);
    const leads = end !== undefined && this.#articleAt(end.title) !== undefined;

    if (!end) {
      this.remarks.push(note(title, 'Left out: it redirects in a circle.'));
    } else if (!leads && !isMovedFile && groupOf(page) !== groupOf(end)) {
      const isLinkable = !machineryIn(end.namespace);
      const result = isLinkable ? 'It became an article with a link there' : 'Left out';
      this.remarks.push(note(title, `${result}: it redirects to "${end.title}", which has no article.`));
      if (isLinkable) {
        this.#addArticle(page, wantedTitle(page));
        return false;
      }
    }
    if (page.hadContent) {
      const former = this.#addArticle(page, `${title} (before its redirect)`);
      former.isFormer = true;
      this.remarks.push(note(title, `Its history is in the deleted article "${former.title}".`));
    }
    return leads;
  }

  #addArticle(page: Page, title: string): Article {
    const article: Article = { subject: page.title, title, pages: [page], aliases: [] };
    this.#all.push(article);
    this.byPage.set(page, article);
    return article;
  }

  #articleAt(title: string): Article | undefined {
    const page = this.inventory.pages.get(title);
    const article = page && this.byPage.get(page);
    return article?.isFormer ? undefined : article;
  }

  /** Makes the article the target of links to its pages. A category's full title becomes an alias, for its old address. */
  #register(article: Article, headings: Map<Page, string[]>): void {
    const texts = article.pages.flatMap((page) => headings.get(page) ?? []);
    if (texts.length > 0) this.wiki.headings.set(article.title, texts);
    for (const page of article.pages) {
      if (wantedTitle(page) !== article.title) this.wiki.targets.set(page.title, { article: article.title });
      if (page.namespace === NAMESPACE.category) this.#addAlias(normalizeTitle(page.title), article);
    }
  }

  #addRedirect(page: Page, end: Destination): void {
    const article = this.#articleAt(end.title)!;
    const alias = wantedTitle(page);
    const fault = this.#addAlias(alias, article);
    if (page.namespace === NAMESPACE.category) this.#addAlias(normalizeTitle(page.title), article);
    if (fault)
      this.remarks.push(note(page.title, `It did not become an alias of "${article.title}". ${fault}`));
    const target: LinkTarget = { article: article.title, section: end.section };
    this.wiki.targets.set(page.title, fault ? target : { ...target, alias });
  }

  /** Returns why the title cannot lead to the article. One that differs only by case does so without an alias. */
  #addAlias(alias: string, article: Article): string | undefined {
    const holder = this.#holders.get(titleKey(alias));
    if (holder) return holder === article ? undefined : `That title leads to "${holder.title}".`;
    const fault = titleFault(alias);
    if (fault) return fault;
    this.#holders.set(titleKey(alias), article);
    article.aliases.push(alias);
    return undefined;
  }
}

/** What the report calls a page that holds code or data, and no prose. Exports before schema 0.8 name no model. */
function codeIn(page: Page, latest: Revision | undefined): string | undefined {
  if (!latest?.model) {
    const isUsers = page.namespace === USERS && /\/.*\.(?:css|js|json)$/.test(page.name);
    return isUsers ? 'style sheet or script' : undefined;
  }
  const isProse = isWikitext(latest) || /^(?:text|markdown)$/.test(latest.model);
  return isProse ? undefined : `page of the content model "${latest.model}"`;
}
