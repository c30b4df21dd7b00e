import { isUtf8 } from 'node:buffer';
import { basename, dirname, join } from 'node:path/posix';
import { percentEncode } from '../../../text.js';
import type { Item } from '../../items.js';
import type { File } from '../folder.js';
import { note } from '../remarks.js';
import { isAbsolute, pathOf } from './address.js';
import { FileIndex } from './file-index.js';
import { attribute, elements, type Parent, setAttribute } from './tree.js';

export function isPicture(name: string): boolean {
  return /\.(?:a?png|avif|bmp|gif|ico|jpe?g|svg|webp)$/i.test(name);
}

/** The pictures in the imported path. Those that pages refer to go to the wiki's `static/`. */
export class Pictures {
  private readonly index = new FileIndex<File>();
  private readonly copied = new Map<File, string>();
  private readonly taken = new Set<string>();

  /** `home` is the folder that stands for `static/`, and is left out of the new names. */
  constructor(
    files: File[],
    private readonly home: RegExp,
  ) {
    for (const file of files) {
      if (isPicture(file.name) && isPicture(file.path.toString()) && isUtf8(file.path))
        this.index.add(file.name, file);
    }
  }

  isUsed(file: File): boolean {
    return this.copied.has(file);
  }

  /** Points a page's pictures, and its links to pictures, at `/static/`. Returns the files and the notes. */
  adopt(root: Parent, page: string): Item[] {
    const items: Item[] = [];
    const missing = new Set<string>();
    for (const element of elements(root)) {
      const name = element.tagName === 'img' ? 'src' : 'href';
      const address = attribute(element, name)?.trim();
      if (name === 'src' && address?.startsWith('data:')) {
        setAttribute(element, name, undefined);
        items.push(note(page, 'A picture given as a data: address was left out. Save it as a file.'));
      }
      if (!address || isAbsolute(address) || (name === 'href' && !isPicture(pathOf(address)))) continue;

      const path = pathOf(address).replaceAll('\\', '/');
      const file = this.index.find(path, page);
      const to = file ? this.copy(file, items) : this.placeFor(path, page);
      if (!file && !missing.has(to)) {
        missing.add(to);
        items.push(
          note(
            page,
            `The picture ${path} is not in the imported path. It will show once it is static/${to}.`,
          ),
        );
      }
      setAttribute(element, name, `/static/${to.split('/').map(percentEncode).join('/')}`);
    }
    return items;
  }

  private copy(file: File, items: Item[]): string {
    let to = this.copied.get(file);
    if (to !== undefined) return to;
    to = file.name.replace(this.home, '');
    while (this.taken.has(to)) to = join(dirname(to), `_${basename(to)}`);
    this.taken.add(to);
    this.copied.set(file, to);
    items.push({ type: 'file', from: file.path.toString(), to });
    return to;
  }

  private placeFor(path: string, page: string): string {
    return join('/', path.startsWith('/') ? '' : dirname(page), path)
      .slice(1)
      .replace(this.home, '');
  }
}
