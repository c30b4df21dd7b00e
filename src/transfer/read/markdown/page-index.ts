import { basename, dirname } from 'node:path/posix';
import { isFolderPage, stemOf, withoutNumbers } from './file-names.js';
import { folded, Names } from './names.js';
import type { Page } from './pages.js';

/** Finds the page that a link means: by its file, its address on a generated site, its alias or its title. */
export class PageIndex {
  private readonly files: Names<Page>;
  private readonly addresses = new Names<Page>(false);
  private readonly titles = new Map<string, Page>();

  constructor(pages: Page[], isFlat: boolean) {
    this.files = new Names(isFlat);
    for (const page of pages) {
      this.files.add(stemOf(page.file.name), page);
      for (const address of page.addresses) this.addresses.add(address, page);
    }
    for (const page of pages) {
      const { name } = page.file;
      const folder = dirname(name);
      const paths = [name, ...[...page.partials].map((partial) => partial.name)].map(stemOf);
      if (isFolderPage(name) || basename(folder) === basename(stemOf(name)))
        paths.push(folder, `${folder}/index`.replace(/^\.\//, ''));
      for (const path of paths) this.addresses.add(withoutNumbers(path), page);
    }
    for (const page of pages.toReversed()) this.titles.set(folded(page.wanted), page);
    for (const page of pages.toReversed())
      for (const alias of page.aliases) this.titles.set(folded(alias), page);
  }

  find(path: string, from: string): Page | undefined {
    const stem = stemOf(path.replace(/(?<=.)\/$/, '')).replace(/\.html?$/i, '');
    const [address, base] = [withoutNumbers(stem), withoutNumbers(from)];
    const atAddress = (): Page | undefined =>
      this.addresses.atPath(address, base) ??
      // A site that serves a page as a folder starts relative addresses inside it.
      (stem.startsWith('../') ? this.addresses.atPath(address, `${stemOf(base)}/index`) : undefined);
    return (
      this.files.atPath(stem, from) ??
      (stem.includes('/') ? atAddress() : undefined) ??
      this.files.endingIn(stem) ??
      atAddress() ??
      this.titles.get(folded(stem)) ??
      this.addresses.endingIn(address)
    );
  }
}
