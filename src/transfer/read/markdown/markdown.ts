import { basename, dirname } from 'node:path/posix';
import { normalizeTitle, titleFault } from '../../../markup/title.js';
import type { Item } from '../../items.js';
import { type File, type Folder, readText } from '../folder.js';
import { isAbsolute, pathOf } from '../to-markup/address.js';
import { FileIndex } from '../to-markup/file-index.js';
import { noteLeftovers, pageItems } from '../to-markup/page.js';
import { isPicture, Pictures } from '../to-markup/pictures.js';
import {
  attribute,
  type Element,
  elements,
  isHeading,
  type Parent,
  parseBody,
  setAttribute,
  wordsOf,
} from '../to-markup/tree.js';
import { damaged, note, skipped, someOf } from '../remarks.js';
import { type Claim, settleTitles } from '../titles.js';
import { splitFrontMatter } from './front-matter.js';
import { markdownToHtml } from './to-html.js';

interface Page extends Claim {
  file: File;
}

const MARKDOWN = /\.(?:md|markdown|mdown|mkdn?)$/i;
const HTML = /\.html?$/i;

export function isMarkdown(name: string): boolean {
  return MARKDOWN.test(name);
}

export async function* readMarkdown(folder: Folder): AsyncGenerator<Item> {
  const { files, remarks } = await folder.list();
  yield* remarks;
  const isPage = ({ name }: File): boolean => folder.isSingleFile || isMarkdown(name);

  // A link needs the title of its target, so every file is read once for that alone.
  const pages: Page[] = [];
  const fieldsLeftOut = new Set<string>();
  for (const file of files.filter(isPage)) {
    try {
      const { title, root, others } = parsePage(await readText(file), file);
      for (const name of others) fieldsLeftOut.add(name);
      if (root.childNodes.length === 0) yield skipped(file.name, 'It has no text.');
      else pages.push({ subject: file.name, title, qualifier: file.name.replace(MARKDOWN, ''), file });
    } catch (error) {
      yield damaged(file.name, error);
    }
  }
  yield* settleTitles(pages);
  if (fieldsLeftOut.size > 0)
    yield note('Front matter', `Only the title is used, not ${someOf(fieldsLeftOut)}.`);

  const index = indexOf(pages);
  const pictures = new Pictures(files, /^static\//);
  for (const page of pages) {
    const items: Item[] = [];
    try {
      const text = await readText(page.file, items);
      if (text.includes('\0')) items.push(note(page.subject, 'Its NUL characters were left out.'));
      const { root } = parsePage(text, page.file);
      yield* pageItems(page, root, findLinks(root, page, index, items), pictures);
      yield* items;
    } catch (error) {
      yield damaged(page.subject, error);
    }
  }
  yield* noteLeftovers(
    files.filter((file) => !isPage(file)),
    pictures,
  );
}

function parsePage(text: string, file: File): { title: string; root: Parent; others: string[] } {
  const { title, others, body } = splitFrontMatter(text.replaceAll('\0', ''));
  const root = parseBody(markdownToHtml(body));
  const all = elements(root);
  const heading = all.find((element) => isHeading(element) && wordsOf(element) !== '');
  const headline = heading && wordsOf(heading);
  // The wiki shows the title above the article, so a heading that opens it with the same words would repeat it.
  if (heading?.tagName === 'h1' && heading === all[0] && (title ?? headline) === headline) {
    const isPlain = elements(heading).every(({ tagName }) => tagName !== 'img' && tagName !== 'a');
    if (isPlain && wordsOf(root) !== headline)
      root.childNodes = root.childNodes.filter((node) => node !== heading);
  }
  return { title: title ?? headline ?? basename(file.name).replace(MARKDOWN, ''), root, others };
}

/** Each page under the names that a generated site gives it. */
function indexOf(pages: Page[]): FileIndex<Page> {
  const index = new FileIndex<Page>();
  for (const page of pages) index.add(page.file.name.replace(MARKDOWN, ''), page);
  for (const page of pages.filter(({ file }) => /^(?:_?index|readme)\.\w+$/i.test(basename(file.name)))) {
    index.add(dirname(page.file.name), page);
    index.add(`${dirname(page.file.name)}/index`.replace(/^\.\//, ''), page);
  }
  return index;
}

function findLinks(root: Parent, page: Page, index: FileIndex<Page>, remarks: Item[]): Map<Element, string> {
  const links = new Map<Element, string>();
  const missing = new Set<string>();
  for (const link of elements(root).filter(({ tagName }) => tagName === 'a')) {
    const href = attribute(link, 'href')?.trim() ?? '';
    const path = pathOf(href).replaceAll('\\', '/');
    if (path === '' || isAbsolute(href) || isPicture(path)) continue;

    const stem = path.replace(MARKDOWN, '').replace(HTML, '');
    const target = index.find(stem.replace(/(?<=.)\/$/, ''), page.file.name);
    const wanted = normalizeTitle(basename(stem));
    if (target === page && href.includes('#')) setAttribute(link, 'href', href.slice(href.indexOf('#')));
    else if (target) links.set(link, target.title);
    else if (stem !== path && !titleFault(wanted)) links.set(link, wanted);
    if (!target) missing.add(path);
  }
  if (missing.size > 0)
    remarks.push(note(page.subject, `It links to what is no page of this import: ${someOf(missing)}.`));
  return links;
}
