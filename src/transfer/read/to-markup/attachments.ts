import { isUtf8 } from 'node:buffer';
import { basename, dirname, join } from 'node:path/posix';
import { FILE_PREFIX, isPicture as isPictureType } from '../../../file-content.js';
import { percentEncode } from '../../../text.js';
import type { Item } from '../../items.js';
import { FileNames, type NameCheck, readFile, usableName } from '../files.js';
import type { File } from '../folder.js';
import { damaged, invalid, note } from '../remarks.js';
import { FileIndex, isAbsolute, pathOf } from './paths.js';
import { attribute, elements, type Parent, setAttribute } from '../../../convert/tree.js';

export function isPicture(name: string): boolean {
  return /\.(?:a?png|avif|bmp|gif|ico|jpe?g|svg|webp)$/i.test(name);
}

/** A link must not publish a `.env` or the like, and one to HTML means a page. */
function mayBeAttached({ name, path }: File): boolean {
  const real = path.toString();
  if (isPicture(name)) return isPicture(real);
  return !/(?:^|\/)\.|\.html?$/i.test(name) && !basename(real).startsWith('.');
}

function addressIn(folder: string, path: string): string {
  return folder + path.split('/').map(percentEncode).join('/');
}

/**
 * Writes a page's source as version 0.1.0 did, which kept pictures in `static/`. It changes the page's tree, and gives
 * undefined if that source would be the same.
 */
export type FormerSource = (write: () => string) => string | undefined;

/** The files in the imported path that are no pages. Those that pages refer to become the wiki's files. */
export class Attachments {
  private readonly index = new FileIndex<File>();
  /** Undefined for a file that could not be brought in. */
  private readonly addresses = new Map<File, string | undefined>();
  private readonly names: FileNames;

  /** The folder `home` is left out of the new names. An address that starts with `mediaRoot` always means a file. */
  constructor(
    files: File[],
    private readonly home: RegExp,
    isTaken: NameCheck | undefined,
    private readonly mediaRoot?: string,
  ) {
    for (const file of files) if (mayBeAttached(file)) this.index.add(file.name, file);
    this.names = new FileNames(new Set(files.map(({ name }) => name.replace(home, ''))), isTaken);
  }

  isUsed(file: File): boolean {
    return this.addresses.has(file);
  }

  has(path: string, page: string): boolean {
    return this.index.find(path, page) !== undefined;
  }

  /** Points a page's pictures, and its links to files, at `site/file/`. Yields the files and the notes. */
  async *adopt(root: Parent, page: string): AsyncGenerator<Item, FormerSource> {
    const missing = new Set<string>();
    const reversals: (() => void)[] = [];
    for (const element of elements(root)) {
      const name = element.tagName === 'img' ? 'src' : 'href';
      const written = attribute(element, name);
      const address = written?.trim();
      if (name === 'src' && address?.startsWith('data:')) {
        setAttribute(element, name, undefined);
        yield note(page, 'A picture given as a data: address was left out. Save it as a file.');
      }
      if (!address || isAbsolute(address)) continue;

      const path = pathOf(address).replaceAll('\\', '/');
      const file = this.index.find(path, page);
      const isShown = name === 'src' || isPicture(path);
      const isMedia = isShown || (this.mediaRoot !== undefined && path.startsWith(this.mediaRoot));
      if (!file && !isMedia) continue;

      const place = file ? file.name.replace(this.home, '') : this.placeFor(path, page);
      const former = isMedia ? addressIn('/static/', place) : written;
      if (file && !this.addresses.has(file)) this.addresses.set(file, yield* this.bring(file, place));
      if (!file && !missing.has(place)) {
        missing.add(place);
        yield note(
          page,
          `The file ${path} is not in the imported path. Upload it as "${usableName(place)}".`,
        );
      }
      const target = (file && this.addresses.get(file)) ?? addressIn(FILE_PREFIX, usableName(place));
      setAttribute(element, name, target + (/#.*/s.exec(address)?.[0] ?? ''));
      reversals.push(() => setAttribute(element, name, former));
    }
    return (write) => {
      for (const reverse of reversals) reverse();
      return reversals.length > 0 ? write() : undefined;
    };
  }

  /** Brings in the file at this path, if there is one, and returns its address in the wiki. */
  async *include(path: string): AsyncGenerator<Item, string | undefined> {
    const file = this.index.find(path, '');
    if (file && !this.addresses.has(file))
      this.addresses.set(file, yield* this.bring(file, file.name.replace(this.home, '')));
    return file && this.addresses.get(file);
  }

  /** Returns the file's address in the wiki. */
  private async *bring(file: File, place: string): AsyncGenerator<Item, string | undefined> {
    try {
      const { content, bytes } = await readFile(file);
      if (isPicture(place) && !isPictureType(content))
        throw invalid('It has the name of a picture, but is none.');
      const name = await this.names.claim(place, content);
      if (name !== place.normalize('NFC'))
        yield note(
          file.name,
          `It came in as "${name}": its own name does not fit its type, is taken or is refused.`,
        );
      yield { type: 'file', name, content, bytes };
      return addressIn(FILE_PREFIX, name);
    } catch (error) {
      const remark = damaged(file.name, error);
      if (!isPicture(place) || !isUtf8(file.path)) {
        yield remark;
        return undefined;
      }
      // A browser may still show it, as it does a BMP or the first half of a JPEG.
      yield note(file.name, `It goes to static/${place}, since it cannot be a file. ${remark.reason}`);
      yield { type: 'static', from: file.path.toString(), to: place };
      return addressIn('/static/', place);
    }
  }

  private placeFor(path: string, page: string): string {
    return join('/', path.startsWith('/') ? '' : dirname(page), path)
      .slice(1)
      .replace(this.home, '');
  }
}
