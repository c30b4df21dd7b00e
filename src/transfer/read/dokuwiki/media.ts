import { attribute, createElement } from '../../../convert/tree.js';
import { FILE_PREFIX } from '../../../file-content.js';
import { percentDecode } from '../../../text.js';
import type { Item } from '../../items.js';
import type { NameCheck } from '../files.js';
import type { File } from '../folder.js';
import { Attachments, isPicture } from '../to-markup/attachments.js';
import { noteLeftovers } from '../to-markup/page.js';

const MEDIA = /^(?:data\/)?media\//;

/** The files in `media`. Those that any revision uses become the wiki's files. */
export class Media {
  private readonly files: File[];
  private readonly attachments: Attachments;

  constructor(others: File[], isTaken: NameCheck | undefined) {
    this.files = others.map((file) => ({ ...file, name: percentDecode(file.name) }));
    // An installation also holds its settings and its accounts, which no page may publish.
    const usable = this.files.filter(({ name }) => MEDIA.test(name) || isPicture(name));
    this.attachments = new Attachments(usable, MEDIA, isTaken, '/media/');
  }

  /** Yields the files at these paths, and returns the addresses of those that came in under another name. */
  async *bring(
    paths: string[],
    page: string,
    reportsMissing: boolean,
  ): AsyncGenerator<Item, Map<string, string>> {
    const links = paths.map((path) => createElement('a', [], [{ name: 'href', value: `/media/${path}` }]));
    for await (const item of this.attachments.adopt(createElement('div', links), page))
      if (reportsMissing || item.type !== 'note' || item.subject !== page) yield item;
    const addresses = paths.map((path, at) => [path, attribute(links[at]!, 'href')!] as const);
    return new Map(addresses.filter(([path, address]) => address !== FILE_PREFIX + path));
  }

  leftovers(): Item[] {
    return noteLeftovers(this.files, this.attachments);
  }
}
