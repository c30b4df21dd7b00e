// Which files are articles, and what each is called.
import { basename, dirname, join } from 'node:path/posix';
import { type Sections, sectionsOf } from '../../../convert/fragments.js';
import * as dom from '../../../convert/tree.js';
import { someOf } from '../../../text.js';
import type { Item } from '../../items.js';
import type { File } from '../folder.js';
import { damaged, note, skipped } from '../remarks.js';
import type { TitleClaim } from '../titles.js';
import { isFolderPage, stemOf, withoutNumbers } from './file-names.js';
import { type PageParser, type Parsed, Reading } from './parse.js';
import type { Survey } from './survey.js';

export interface Page extends TitleClaim {
  file: File;
  /** The title that the file asks for. */
  wanted: string;
  /** What links call it, if not by its title. */
  linkedAs?: string;
  /** As the front matter has them. */
  aliases: string[];
  /** The titles that are to lead to its article. */
  newAliases?: string[];
  topics: string[];
  /** Where the front matter puts it on a generated site, from the root of the import. */
  addresses: string[];
  partials: Set<File>;
  sections: Sections;
  /** The words of the heading that was left out because the title repeats it. */
  headline?: string;
  /** The text that an earlier version made of this same file, which the article holds. */
  formerContent?: string;
}

const FIELDS_READ = /^(?:tags?|alias(?:es)?|slug|id|permalink|draft|publish(?:ed)?)$/i;
/** The front matter by which Docusaurus and Hugo, Jekyll, and Obsidian keep a page off the site. */
const UNPUBLISHED = { draft: 'true', published: 'false', publish: 'false' };
const MAIN_PAGES = ['home', 'index', 'readme', '_index'];

/** Reads every file once, since a link needs the title and the sections of its target. */
export async function* findPages(
  files: File[],
  parser: PageParser,
  survey: Survey,
  onScan?: (count: number) => void,
): AsyncGenerator<Item, Page[]> {
  const found = new Map<File, Page | Item>();
  const fieldsLeftOut = new Set<string>();
  const included = new Set<File>();
  const standsAlone = new Set<File>();
  // A name that starts with "_" marks a partial. Read last, most of them need not be read alone at all.
  const isMarked = ({ name }: File): boolean => /(?:^|\/)_/.test(name);
  for (const file of [...files.filter((each) => !isMarked(each)), ...files.filter(isMarked)]) {
    if (included.has(file) && isMarked(file)) continue;
    onScan?.(found.size);
    try {
      const reading = new Reading(file);
      const parsed = await parser.parse(file, reading);
      const page = pageOf(file, parsed, reading, survey);
      const { title, others } = parsed.frontMatter;
      for (const name of others) if (!FIELDS_READ.test(name)) fieldsLeftOut.add(name);
      const reason = reasonToSkip(page, parsed);
      found.set(file, reason ? skipped(file.name, reason) : page);
      if (!isMarked(file) && (title !== undefined || isFolderPage(file.name))) standsAlone.add(file);
      // Of files that include each other, the first stays an article.
      if (!included.has(file) || standsAlone.has(file))
        for (const partial of page.partials) included.add(partial);
    } catch (error) {
      found.set(file, damaged(file.name, error));
    }
  }

  const pages: Page[] = [];
  for (const file of files) {
    const page = included.has(file) && !standsAlone.has(file) ? undefined : found.get(file);
    if (page && 'file' in page) pages.push(page);
    else if (page) yield page;
  }
  if (fieldsLeftOut.size > 0)
    yield note('Front matter', `These fields are not used: ${someOf(fieldsLeftOut)}.`);
  return pages;
}

function reasonToSkip({ topics }: Page, { root, frontMatter }: Parsed): string | undefined {
  for (const [field, value] of Object.entries(UNPUBLISHED))
    if (frontMatter.valuesOf(field)[0]?.toLowerCase() === value)
      return `It is not published. To bring it in, remove "${field}: ${value}" from its front matter.`;
  return root.childNodes.some(dom.isContent) || topics.length > 0 ? undefined : 'It has no text.';
}

function pageOf(file: File, parsed: Parsed, reading: Reading, survey: Survey): Page {
  const { valuesOf } = parsed.frontMatter;
  const { title, headline } = takeTitle(parsed);
  const wanted = title ?? titleOfFile(file.name, survey);
  const aliases = [...valuesOf('aliases'), ...valuesOf('alias')];
  // Hugo's aliases are addresses.
  const isAddress = (alias: string): boolean => /^\.{0,2}\//.test(alias);
  const addresses = [...['slug', 'id', 'permalink'].flatMap(valuesOf), ...aliases.filter(isAddress)];
  const tags = [...valuesOf('tags'), ...valuesOf('tag')].flatMap((tag) => tag.split(/,|\s(?=#)/));
  return {
    subject: file.name,
    title: wanted,
    qualifier: stemOf(file.name),
    file,
    wanted,
    aliases: aliases.filter((alias) => !isAddress(alias)),
    topics: [...new Set(tags.map((tag) => tag.trim().replace(/^#|^\[\[|\]\]$/g, '')))].filter(Boolean),
    addresses: addresses.map((address) =>
      join(address.startsWith('/') ? '.' : withoutNumbers(dirname(file.name)), address).replace(/\/$/, ''),
    ),
    partials: reading.included,
    sections: sectionsOf(parsed.root),
    headline,
  };
}

/** The title that a page gives itself. The wiki shows it above the article, so a heading that repeats it is taken out. */
export function takeTitle({ root, frontMatter }: Parsed): { title?: string; headline?: string } {
  // Every drawing of Obsidian's Excalidraw plugin opens with the same heading.
  const heading = frontMatter.others.includes('excalidraw-plugin') ? undefined : openingHeading(root);
  const headline = heading && dom.wordsOf(heading);
  const title = frontMatter.title ?? headline;
  if (!heading || title !== headline || dom.wordsOf(root) === headline) return { title };
  const inside = dom.elements(heading);
  const isAnchor = (element: dom.Element): boolean =>
    element.tagName === 'a' && element.childNodes.length === 0 && !dom.attribute(element, 'href');
  if (inside.some((element) => /^(?:img|a)$/.test(element.tagName) && !isAnchor(element))) return { title };
  dom.replaceNode(heading, inside.filter(isAnchor));
  return { title, headline };
}

/** The level-one heading before which the page has no words. */
function openingHeading(root: dom.Parent): dom.Element | undefined {
  for (const node of dom.descendants(root)) {
    if (dom.isElement(node) && node.tagName === 'h1' && dom.wordsOf(node) !== '') return node;
    if ('value' in node && node.value.trim() !== '') break;
  }
  return undefined;
}

/** Also the title of a page that is linked to and not written. */
export function titleOfFile(name: string, { isGitHub, isDocusaurus }: Survey): string {
  const own =
    isFolderPage(name) && !isGitHub && /^[^.]/.test(basename(dirname(name))) ? dirname(name) : stemOf(name);
  const title = basename(own);
  // GitHub stores a title's own hyphen as U+2010.
  if (isGitHub) return title.replaceAll('-', ' ').replaceAll('\u2010', '-');
  return isDocusaurus ? withoutNumbers(title) : title;
}

/** The first of Home, index and README in the folder that holds all the pages, or else the page at the site's root. */
export function mainPageOf(pages: Page[]): Page | undefined {
  let top = dirname(pages[0]?.file.name ?? '');
  while (top !== '.' && !pages.every(({ file }) => file.name.startsWith(`${top}/`))) top = dirname(top);
  const named = (name: string): Page | undefined =>
    pages.find(({ file }) => stemOf(file.name).toLowerCase() === join(top, name).toLowerCase());
  return MAIN_PAGES.map(named).find(Boolean) ?? pages.find(({ addresses }) => addresses.includes('.'));
}
