// How version 0.1.0 read Markdown. Its articles name no file, so they are known by the title and text that it gave them.
import { basename, dirname } from 'node:path/posix';
import { splitFrontMatter } from '../../../convert/front-matter.js';
import { markdownToHtml } from '../../../convert/markdown.js';
import { writeSource } from '../../../convert/source.js';
import { rewriteArticleLink } from '../../../convert/syntax.js';
import * as dom from '../../../convert/tree.js';
import { normalizeTitle, titleFault } from '../../../markup/title.js';
import { percentDecode } from '../../../text.js';
import { type File, readText } from '../folder.js';
import { damaged } from '../remarks.js';
import { settleTitles, type TitleClaim } from '../titles.js';
import { isPicture } from '../to-markup/attachments.js';
import { FileIndex, isAbsolute, pathOf } from '../to-markup/paths.js';
import { isFolderPage, stemOf } from './file-names.js';

interface FormerPage extends TitleClaim {
  wanted: string;
}

export class FirstVersion {
  private readonly pages = new Map<File, FormerPage>();
  private readonly index = new FileIndex<FormerPage>();

  static async of(files: File[]): Promise<FirstVersion> {
    const version = new FirstVersion();
    const { pages, index } = version;
    for (const file of files.filter(({ name }) => !/\.mdx$/i.test(name))) {
      const title = await ifReadable(file, ({ title }) => title);
      if (title) pages.set(file, { subject: file.name, title, wanted: title, qualifier: stemOf(file.name) });
    }
    settleTitles([...pages.values()]);
    for (const [{ name }, page] of pages) index.add(stemOf(name), page);
    for (const [{ name }, page] of pages) {
      if (!isFolderPage(name)) continue;
      index.add(dirname(name), page);
      index.add(`${dirname(name)}/index`.replace(/^\.\//, ''), page);
    }
    return version;
  }

  /** The titles that the file's article may have got, depending on which other files there were. */
  titlesOf(file: File): string[] {
    const page = this.pages.get(file);
    if (!page) return [];
    const second = { ...page, title: page.wanted };
    settleTitles([{ subject: '', title: page.wanted }, second]);
    return [page.wanted, page.title, second.title].map(normalizeTitle);
  }

  /** The one of these texts that the file, as it is, gave. */
  sourceAmong(file: File, texts: string[]): Promise<string | undefined> {
    return ifReadable(file, ({ root }) => {
      const source = comparable(
        writeSource(root, { rewrite: (link) => this.rewrite(link, file), note: () => undefined }),
      );
      return texts.find((text) => comparable(text) === source);
    });
  }

  private rewrite(link: dom.Element, file: File): string | undefined {
    const href = (link.tagName === 'a' && dom.attribute(link, 'href')?.trim()) || '';
    const path = pathOf(href).replaceAll('\\', '/');
    if (path === '' || isAbsolute(href) || isPicture(path)) return undefined;
    const stem = stemOf(path).replace(/\.html?$/i, '');
    const target = this.index.find(stem.replace(/(?<=.)\/$/, ''), file.name);
    if (target?.subject === file.name && href.includes('#')) return void dom.setAttribute(link, 'href', '#');
    const title = target?.title ?? (stem === path ? '' : normalizeTitle(basename(stem)));
    return titleFault(title) ? undefined : rewriteArticleLink(link, '_', title);
  }
}

async function ifReadable<T>(
  file: File,
  use: (page: { title: string; root: dom.Parent }) => T,
): Promise<T | undefined> {
  try {
    const { title, body } = splitFrontMatter((await readText(file)).replaceAll('\0', ''));
    const root = dom.parseBody(markdownToHtml(body));
    const all = dom.elements(root);
    const heading = all.find((element) => dom.isHeading(element) && dom.wordsOf(element) !== '');
    const headline = heading && dom.wordsOf(heading);
    if (heading?.tagName === 'h1' && heading === all[0] && (title ?? headline) === headline) {
      const isPlain = dom.elements(heading).every(({ tagName }) => tagName !== 'img' && tagName !== 'a');
      if (isPlain && dom.wordsOf(root) !== headline) dom.replaceNode(heading, []);
    }
    return use({ title: title ?? headline ?? stemOf(basename(file.name)), root });
  } catch (error) {
    // This rethrows what is not the file's fault. The reader reports the rest.
    damaged(file.name, error);
    return undefined;
  }
}

/** A source without what later steps of that version added: anchors, and the folders of pictures. Nor did it escape `_Q(`. */
function comparable(source: string): string {
  return source
    .replace(/(?<=_Q)<!-- -->(?=\()/gi, '')
    .replace(/<a name="[^"]*"><\/a>/g, '')
    .replace(/ (?:src|href)="([^"]*)"/g, (whole, address: string) =>
      isAbsolute(address) ? whole : percentDecode(basename(pathOf(address))).toLowerCase(),
    )
    .replace(/\s+/g, ' ')
    .trim();
}
