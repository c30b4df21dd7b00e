// Where DokuWiki keeps a page's text, its old revisions and its change log.
import { percentDecode } from '../../../text.js';
import type { File } from '../folder.js';
import type { TitleClaim } from '../titles.js';

export interface Page extends TitleClaim {
  id: string;
  /** The present text. A deleted page has none. */
  live?: File;
  changes?: File;
  /** Old revisions, by their Unix time in seconds. */
  attic: Map<number, File>;
}

const PAGE_FILE = /\.txt$/i;
/** The text that the editor offers for a new page of a namespace. */
const TEMPLATE_FILE = /(?:^|\/)__?template\.txt$/;
const ATTIC_FILE = /^attic\/(.+)\.(\d{1,10})\.txt(?:\.gz|\.bz2)?$/is;
/** The logs of the whole wiki start with an underscore, as no page can. */
const CHANGES_FILE = /^meta\/([^_].*)\.changes$/is;
/** The other folders in DokuWiki's `data`. */
const BESIDE_PAGES = /^(?:attic|cache|index|locks|log|media|media_attic|media_meta|meta|tmp)\//;

/** Whether the files hold DokuWiki's history, which nothing else looks like. */
export function hasDokuwikiHistory(files: File[]): boolean {
  const names = files.map(({ name }) => name.replace(/^data\//, ''));
  return names.some((name) => ATTIC_FILE.test(name) || CHANGES_FILE.test(name));
}

/** The pages, those that are not deleted first, and the files that are not DokuWiki's own. */
export function findPages(files: File[], isSingleFile: boolean): { pages: Page[]; others: File[] } {
  const prefix = pagesPrefix(files);
  const data = prefix.slice(0, -'pages/'.length);
  const pages = new Map<string, Page>();
  const others: File[] = [];
  function pageAt(path: string, file: File, key = path): Page {
    const id = percentDecode(path.replaceAll('/', ':'));
    const page = pages.get(key) ?? { subject: file.name, title: id, id, attic: new Map() };
    pages.set(key, page);
    return page;
  }

  for (const file of files) {
    const inData = prefix !== '' && file.name.startsWith(data) ? file.name.slice(data.length) : '';
    const [old, log] = [ATTIC_FILE.exec(inData), CHANGES_FILE.exec(inData)];
    if (!isSingleFile && TEMPLATE_FILE.test(file.name) && file.name.startsWith(prefix)) others.push(file);
    else if (isSingleFile || (file.name.startsWith(prefix) && PAGE_FILE.test(file.name))) {
      const path = file.name.slice(prefix.length).replace(PAGE_FILE, '');
      // `a.txt` and `a.TXT` are two pages with one id.
      const page = pageAt(path, file, pages.get(path)?.live ? `/${file.name}` : path);
      [page.subject, page.live] = [file.name, file];
    } else if (old) pageAt(old[1]!, file).attic.set(Number(old[2]), file);
    else if (log) pageAt(log[1]!, file).changes = file;
    else if (!BESIDE_PAGES.test(inData) || inData.startsWith('media/')) others.push(file);
  }
  const all = [...pages.values()].sort((a, b) => Number(!a.live) - Number(!b.live));
  return { pages: all, others };
}

/** The start of every page's name: the imported path is `pages` itself, `data`, or the installation. */
function pagesPrefix(files: File[]): string {
  const pages = files.map(({ name }) => name).filter((name) => PAGE_FILE.test(name));
  if (pages.some((name) => name.startsWith('data/pages/'))) return 'data/pages/';
  // A namespace may be called "pages" too. Then other pages lie beside it.
  const beside = pages.filter((name) => !name.startsWith('pages/') && !BESIDE_PAGES.test(name));
  const isParent =
    pages.some((name) => name.startsWith('pages/')) &&
    (hasDokuwikiHistory(files) ||
      files.some(({ name }) => name.startsWith('media/') && !PAGE_FILE.test(name)) ||
      beside.every((name) => /^(?:readme|licen[cs]e|copying|dont-panic)/i.test(name)));
  return isParent ? 'pages/' : '';
}
