// Where each link and picture of a page leads.
import { dirname, join } from 'node:path/posix';
import { sectionFor, sectionsOfHeadings } from '../../../convert/fragments.js';
import * as dom from '../../../convert/tree.js';
import { normalizeTitle, titleFault } from '../../../markup/title.js';
import { percentDecode, percentEncode } from '../../../text.js';
import type { File } from '../folder.js';
import { type Attachments, isPicture } from '../to-markup/attachments.js';
import type { Target } from '../to-markup/page.js';
import { isAbsolute, pathOf } from '../to-markup/paths.js';
import { isMarkdown } from './file-names.js';
import { Names } from './names.js';
import { PageIndex } from './page-index.js';
import { type Page, titleOfFile } from './pages.js';
import { blockAnchor } from './parse.js';
import { GITHUB_WIKI_ADDRESS, type Survey } from './survey.js';

/** What a link or a picture names. */
interface Reference {
  path: string;
  fragment: string;
  /** The file in which it was written. */
  from: string;
  isWikiLink: boolean;
}

const OWN_ADDRESS = new RegExp(`^${GITHUB_WIKI_ADDRESS.source}`, 'i');
const ATTACHMENT = /\.(?:pdf|zip|gz|txt|csv|docx?|xlsx?|pptx?|mp[34]|webm|wav|ogg|canvas)$/i;

export class Links {
  private readonly pages: PageIndex;
  private readonly files: Names<File>;

  constructor(
    pages: Page[],
    otherFiles: File[],
    private readonly attachments: Attachments,
    private readonly survey: Survey,
  ) {
    this.pages = new PageIndex(pages, survey.isGitHub);
    this.files = new Names(survey.isGitHub);
    for (const file of otherFiles) this.files.add(file.name, file);
  }

  /** The page that a `![[Note]]` shows, and the fragment that names a part of it. */
  embedded(link: dom.Element): { page: Page; fragment: string } | undefined {
    const reference = this.referenceOf(link);
    const page = reference?.path ? this.pages.find(reference.path, reference.from) : undefined;
    return page && { page, fragment: reference!.fragment };
  }

  /** Finds the articles that a page links to, and gives its other links their addresses. `missing` gets the dead ones. */
  resolve(root: dom.Parent, page: Page, missing: Set<string>): Map<dom.Element, Target> {
    const targets = new Map<dom.Element, Target>();
    for (const element of dom.elements(root)) {
      const topic = dom.attribute(element, 'data-topic');
      const reference = this.referenceOf(element);
      const target = reference && this.follow(element, reference, page, missing);
      if (target) targets.set(element, target);
      else if (topic && !titleFault(normalizeTitle(topic)))
        targets.set(element, { title: normalizeTitle(topic), isTopic: true });
    }
    return targets;
  }

  private follow(
    element: dom.Element,
    reference: Reference,
    page: Page,
    missing: Set<string>,
  ): Target | undefined {
    const { path, fragment, from, isWikiLink } = reference;
    const isLink = element.tagName === 'a';
    const leadTo = (address: string): undefined =>
      void dom.setAttribute(element, isLink ? 'href' : 'src', address);
    const target = !isLink ? undefined : path === '' ? page : this.pages.find(path, from);
    // "Angular.js" may be a page, and "plan.pdf" a file beside the page about it.
    const file = target && !/\.\w+$/.test(path) ? undefined : this.fileAt(path, from);
    if (file && !(target && isMarkdown(path)))
      return leadTo(`/${file.name.split('/').map(percentEncode).join('/')}${fragment && `#${fragment}`}`);
    if (target === page && fragment !== '' && fragment !== page.headline)
      return leadTo(`#${percentEncode(fragment)}`);
    if (target)
      return path === '' && !isWikiLink
        ? undefined
        : { title: target.linkedAs ?? target.title, section: sectionOf(target, fragment) };

    if (!isLink || isPicture(path)) return isWikiLink ? leadTo(encodeURI(path.toWellFormed())) : undefined;
    missing.add(path);
    const title = normalizeTitle(titleOfFile(path.replace(/\.html?$/i, ''), this.survey));
    if (titleFault(title) || !(isWikiLink || this.meansPage(path, from))) return undefined;
    return { title, section: sectionFor(undefined, fragment) };
  }

  private fileAt(path: string, from: string): File | undefined {
    const file = path === '' ? undefined : this.files.find(path, from);
    return file && this.attachments.has(`/${file.name}`, '') ? file : undefined;
  }

  /** Whether a path that leads nowhere means an unwritten page, and not a file or a place outside the wiki. */
  private meansPage(path: string, from: string): boolean {
    if (isMarkdown(path) || /\.html?$/i.test(path)) return true;
    if (/^www\.|@/.test(path) || ATTACHMENT.test(path) || join(dirname(from), path).startsWith('..'))
      return false;
    return !/\.[a-z]\w*$/i.test(path) || (this.survey.isGitHub && !path.includes('/'));
  }

  private referenceOf(element: dom.Element): Reference | undefined {
    if (element.tagName !== 'a' && element.tagName !== 'img') return undefined;
    const from = dom.attribute(element, 'data-from') ?? '';
    const wikiLink = dom.attribute(element, 'data-wiki');
    if (wikiLink !== undefined) {
      // Obsidian names a heading by the chain of those above it. A page's name may end in "#", as "C#" does.
      const [path = '', ...headings] = this.pages.find(wikiLink, from)
        ? [wikiLink]
        : wikiLink.split(/#(?=[^#\s])/);
      const fragment =
        headings
          .at(-1)
          ?.trim()
          .replace(/^\^(.*)/, (_, id: string) => blockAnchor(id)) ?? '';
      return { path: path.trim(), fragment, from, isWikiLink: true };
    }
    const written = dom.attribute(element, element.tagName === 'a' ? 'href' : 'src')?.trim();
    const address = written && this.localAddress(written, element.tagName === 'img', from);
    if (!address || isAbsolute(address)) return undefined;
    const fragment = percentDecode(/#(.*)/s.exec(address)?.[1] ?? '')
      .replace(/^user-content-/, '')
      .replace(/^\^(.*)/, (_, id: string) => blockAnchor(id));
    return { path: pathOf(address).replaceAll('\\', '/'), fragment, from, isWikiLink: false };
  }

  /** An address without what only the old site understood. */
  private localAddress(address: string, isShown: boolean, from: string): string {
    const [whole = '', repository = '', start = ''] = OWN_ADDRESS.exec(address) ?? [];
    if (!this.survey.repositories.has(repository.toLowerCase()))
      return address.replace(/^(?:@site|pathname:\/\/)(?=\/)/, '');
    const rest = start + address.slice(whole.length);
    if (isShown || isPicture(pathOf(rest))) return this.fileAt(pathOf(rest), from) ? `/${rest}` : address;
    if (/(?:^|\/)_(?:history|edit|new|pages|compare)\b/.test(rest) || address.includes('//raw.'))
      return address;
    return pathOf(rest) === '' ? `/Home${rest}` : `/${rest}`;
  }
}

function sectionOf({ sections, headline }: Page, fragment: string): string {
  if (fragment === '') return '';
  const section = sectionFor(sections, fragment);
  if (headline === undefined || [...sections.values()].includes(section)) return section;
  // The heading that became the title is the top of the article.
  const top = sectionsOfHeadings([headline]);
  return [...top.values()].includes(sectionFor(top, fragment)) ? '' : section;
}
