import { titleFault } from '../../../markup/title.js';
import { percentDecode } from '../../../text.js';
import type { Item } from '../../items.js';
import { type File, type Folder, readText } from '../folder.js';
import { noteLeftovers, pageItems } from '../to-markup/page.js';
import { Pictures } from '../to-markup/pictures.js';
import { attribute, type Element, elements, parseBody, setAttribute } from '../to-markup/tree.js';
import { damaged, note } from '../remarks.js';
import { type Claim, settleTitles } from '../titles.js';
import { regularize } from './blocks.js';
import { PageIds } from './ids.js';
import { Lifted, liftOut } from './lift.js';
import { TITLE_ATTRIBUTE } from './links.js';
import { dokuwikiToHtml, requirePandoc } from './pandoc.js';
import { mergeCells } from './tables.js';

interface Page extends Claim {
  id: string;
  file: File;
}

const PAGES_AT_ONCE = 4;
const PAGE_FILE = /\.txt$/i;
/** The other folders in DokuWiki's `data`. */
const BESIDE_PAGES = /^(?:attic|cache|index|locks|log|media|media_attic|media_meta|meta|tmp)\//;

/** The start of every page's name: the imported path is `pages` itself, `data`, or the installation. */
function pagesPrefix(files: File[]): string {
  const pages = files.map(({ name }) => name).filter((name) => PAGE_FILE.test(name));
  if (pages.some((name) => name.startsWith('data/pages/'))) return 'data/pages/';
  // A namespace may be called "pages" too. Then other pages lie beside it.
  const beside = pages.filter((name) => !name.startsWith('pages/') && !BESIDE_PAGES.test(name));
  const isParent =
    pages.some((name) => name.startsWith('pages/')) &&
    (files.some(({ name }) => name.startsWith('media/') && !PAGE_FILE.test(name)) ||
      beside.every((name) => /^(?:readme|licen[cs]e|copying|dont-panic)/i.test(name)));
  return isParent ? 'pages/' : '';
}

export async function* readDokuwiki(folder: Folder): AsyncGenerator<Item> {
  await requirePandoc();
  const { files, remarks } = await folder.list();
  yield* remarks;
  const prefix = pagesPrefix(files);
  const isPage = ({ name }: File): boolean =>
    folder.isSingleFile || (name.startsWith(prefix) && PAGE_FILE.test(name));
  const pages = files.filter(isPage).map((file): Page => {
    const id = percentDecode(file.name.slice(prefix.length).replace(PAGE_FILE, '').replaceAll('/', ':'));
    return { subject: file.name, title: id, id, file };
  });
  yield* settleTitles(pages);

  const ids = new PageIds(pages);
  const decoded = files.map((file) => ({ ...file, name: percentDecode(file.name) }));
  const pictures = new Pictures(decoded, /^(?:data\/)?media\//);
  for (let start = 0; start < pages.length; start += PAGES_AT_ONCE) {
    const batch = pages.slice(start, start + PAGES_AT_ONCE);
    const results = await Promise.allSettled(batch.map((page) => toHtml(page, ids)));
    for (const [at, result] of results.entries()) {
      try {
        if (result.status === 'rejected') throw result.reason;
        yield* toItems(batch[at]!, result.value.html, pictures);
        yield* result.value.remarks;
      } catch (error) {
        yield damaged(batch[at]!.subject, error);
      }
    }
  }
  yield* noteLeftovers(
    decoded.filter((_, at) => !isPage(files[at]!)),
    pictures,
  );
}

async function toHtml(page: Page, pages: PageIds): Promise<{ html: string; remarks: Item[] }> {
  const remarks: Item[] = [];
  const text = await readText(page.file, remarks);
  const lifted = new Lifted();
  const place = {
    id: page.id,
    pages,
    note: (reason: string) => void remarks.push(note(page.subject, reason)),
  };
  const html = await dokuwikiToHtml(regularize(liftOut(text, place, lifted), lifted));
  return { html: lifted.restore(html), remarks };
}

function toItems(page: Page, html: string, pictures: Pictures): Item[] {
  const root = parseBody(html);
  mergeCells(root);
  const links = new Map<Element, string>();
  for (const element of elements(root)) {
    const title = attribute(element, TITLE_ATTRIBUTE);
    if (title !== undefined && !titleFault(title)) links.set(element, title);
    if (attribute(element, 'class')?.startsWith('footnote')) setAttribute(element, 'class', undefined);
  }
  return pageItems(page, root, links, pictures);
}
