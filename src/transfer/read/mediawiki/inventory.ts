// An export lists pages and revisions in any order, and templates after the pages that use them. So all of it is read
// before any is converted: the revisions wait on disk, and only a few facts about each page stay in memory.
import { Spool } from '../../../store/spool.js';
import { learnPrefix, siteOf } from './namespaces.js';
import { groupOf } from './naming.js';
import { fullTitle, redirectOf } from './wikitext/convert.js';
import { NAMESPACE, type Site } from './wikitext/site.js';
import type { Title } from './wikitext/titles.js';
import type { PageHead, Revision, SiteInfo } from './xml.js';

/** Twice MediaWiki's own limit, and four times what an article holds. */
const MAX_TEXT_LENGTH = 4 * 1024 * 1024;
/** A call such as `{{:Page}}`, `{{/Subpage}}` or `{{User:Ann/Box}}`. */
const INCLUSION = /\{\{\s*(?:(?:safe)?subst:)?([^{}|#:/\n]{0,60}[:/][^{}|\n]{1,255})(?=[|}\n])/gi;

export interface Page extends Title {
  /** Its place among the export's pages. */
  index: number;
  /** MediaWiki's number for it, which is lower for an older page. */
  id: number;
  /** The spool's keys of its last revision, and of the last one that has a text. */
  lastKey: string;
  textKey: string;
  /** The title that the export says it redirects to. */
  redirect?: string;
  /** Whether any of its revisions is more than a redirect or a blank. */
  hadContent: boolean;
}

export interface StoredRevision extends Revision {
  page: number;
  isOversized?: boolean;
}

export class Inventory {
  site: Site = siteOf();
  base = '';
  /** By their full titles. */
  readonly pages = new Map<string, Page>();
  readonly #list: Page[] = [];
  readonly #spool = new Spool<StoredRevision>();
  /** The pages outside the templates' namespace that others include. */
  readonly #included = new Set<string>();

  get size(): number {
    return this.#spool.size;
  }

  /** Of exports that were joined, the first describes the wiki. */
  describe(info: SiteInfo): void {
    if (this.size === 0) [this.site, this.base] = [siteOf(info), info.base];
  }

  add(head: PageHead, revision: Revision): void {
    const page = this.#pageOf(head);
    const { text } = revision;
    const isOversized = text !== undefined && text.length > MAX_TEXT_LENGTH;
    const key = keyOf(page, revision);
    this.#spool.add(key, {
      ...revision,
      page: page.index,
      ...(isOversized && { isOversized, text: undefined }),
    });
    if (key >= page.lastKey) [page.lastKey, page.redirect] = [key, structuredClone(head.redirect)];
    if (text === undefined || isOversized) return;
    if (key >= page.textKey) page.textKey = key;
    page.hadContent ||=
      text.trim() !== '' && !/^\s*[#＃][^\n]*\]\]\s*$/.test(text) && !redirectOf(text, this.site);
    this.#noteInclusions(text, page);
  }

  /** The page's last revision that has a text. */
  latest(page: Page): StoredRevision | undefined {
    return this.#spool.last(page.textKey);
  }

  /** Gives `site` the texts that pages can include. */
  loadTemplates(): void {
    const load = (page: Page | undefined): void => {
      if (!page || this.site.templates.has(page.title)) return;
      const text = this.latest(page)?.text;
      if (text === undefined) return;
      this.site.templates.set(page.title, text);
      const target = redirectOf(text, this.site);
      if (target) this.#included.add(target.title);
    };
    for (const page of this.#list) if (page.namespace === NAMESPACE.template) load(page);
    for (const title of this.#included) load(this.pages.get(title));
  }

  /** Each revision once, oldest first. Those of the pages that may share an article come together. */
  *revisions(): Generator<{ page: Page; key: string; revision: StoredRevision }> {
    let held: { page: Page; key: string; revision: StoredRevision } | undefined;
    for (const [key, revision] of this.#spool) {
      if (held?.key === key && (revision.id !== undefined || revision.text === held.revision.text)) {
        held.revision = withDeletionsOfBoth(held.revision, revision);
        continue;
      }
      if (held) yield held;
      held = { page: this.#list[revision.page]!, key, revision };
    }
    if (held) yield held;
  }

  close(): void {
    this.#spool.close();
  }

  #pageOf(head: PageHead): Page {
    const known = this.pages.get(head.title);
    if (known) return known;
    learnPrefix(this.site, head);
    const title = fullTitle(head.title, this.site);
    let page = this.pages.get(title.title);
    if (!page) {
      const index = this.#list.length;
      page = { ...title, index, id: head.id ?? index, lastKey: '', textKey: '', hadContent: false };
      this.pages.set(page.title, page);
      this.#list.push(page);
    }
    return page;
  }

  #noteInclusions(text: string, page: Page): void {
    for (const [, typed = ''] of text.matchAll(INCLUSION)) {
      const call = typed.startsWith('/') ? `:${page.title}${typed}` : typed;
      const { title, namespace } = fullTitle(call, this.site, NAMESPACE.template);
      if (namespace !== NAMESPACE.template && !this.#included.has(title))
        this.#included.add(structuredClone(title));
    }
  }
}

/** Sorts by time, and within a second by MediaWiki's number. A revision without a time comes last. */
function keyOf(page: Page, { time, id = 0 }: Revision): string {
  const when = time === undefined ? 'undated' : new Date(time).toISOString();
  return [groupOf(page), when, String(id).padStart(15, '0'), page.index].join('\t');
}

/** Of two copies of a revision, one may be from before a part of it was deleted. */
function withDeletionsOfBoth(first: StoredRevision, second: StoredRevision): StoredRevision {
  const deleted = [...new Set([...first.deleted, ...second.deleted])];
  return {
    ...first,
    deleted,
    text: deleted.includes('text') ? undefined : (first.text ?? second.text),
    author: deleted.includes('contributor') ? undefined : first.author,
    summary: deleted.includes('comment') ? undefined : first.summary,
  };
}
