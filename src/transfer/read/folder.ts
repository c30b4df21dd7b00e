import { constants } from 'node:fs';
import { open, readdir, realpath, stat } from 'node:fs/promises';
import { basename, sep } from 'node:path';
import type { Item, RemarkItem } from '../items.js';
import { damaged, invalid, note } from './remarks.js';
import { decodeText } from './text.js';

export interface File {
  /** Relative to the folder, with `/` between its parts. */
  name: string;
  /** Real, and inside the folder. Bytes, because wget and old archives write names that are not UTF-8. */
  path: Buffer;
}

export interface Listing {
  files: File[];
  /** What was passed over, and why. */
  remarks: RemarkItem[];
}

const MAX_PAGE_MIB = 16;
const LEFT_BY_TOOLS = /^(?:\.git|\.hg|\.svn|node_modules|__MACOSX|\.DS_Store|Thumbs\.db)$/;
const APPLE_DOUBLE = /^\._/;
const NOT_A_FILE = 'it is no ordinary file.';
const SEPARATOR = Buffer.from(sep);

/** The imported path, a folder or a single file. Every file is reached through it, and none outside it. */
export class Folder {
  private constructor(
    private readonly root: Buffer,
    private readonly onlyFile?: File,
  ) {}

  static async open(path: string): Promise<Folder> {
    const root = await realpath(path, 'buffer');
    const isFolder = (await stat(root)).isDirectory();
    return new Folder(root, isFolder ? undefined : { name: basename(path), path: root });
  }

  get isSingleFile(): boolean {
    return this.onlyFile !== undefined;
  }

  /** Every file below `within`, by name, but for the folders whose names match `passedOver`. */
  async list(within = '', passedOver?: RegExp): Promise<Listing> {
    const listing: Listing = { files: [], remarks: [] };
    if (this.onlyFile) listing.files.push(this.onlyFile);
    else await this.collect(await this.locate(within), listing, passedOver);
    return listing;
  }

  /** What lies directly in a folder. Each entry has yet to pass `confine`. */
  async entries(folder: File): Promise<File[]> {
    const names = await readdir(folder.path, 'buffer');
    return names
      .sort((a, b) => a.compare(b))
      .filter((name) => !LEFT_BY_TOOLS.test(name.toString()))
      .map((name) => entryOf(folder, name));
  }

  /** Follows links, and refuses what then lies outside. */
  async confine({ name, path }: File): Promise<File> {
    const real = await realpath(path, 'buffer');
    const prefix = this.root.at(-1) === SEPARATOR[0] ? this.root : Buffer.concat([this.root, SEPARATOR]);
    if (real.equals(this.root) || real.subarray(0, prefix.length).equals(prefix)) return { name, path: real };
    throw invalid('it is a link to a place outside the imported path.');
  }

  async locate(name: string, folder: File = { name: '', path: this.root }): Promise<File> {
    return this.confine(name === '' ? folder : entryOf(folder, Buffer.from(name)));
  }

  private async collect(folder: File, listing: Listing, passedOver?: RegExp): Promise<void> {
    for (const entry of await this.entries(folder)) {
      try {
        const file = await this.confine(entry);
        const kind = await stat(file.path);
        if (!kind.isDirectory()) {
          if (!kind.isFile()) throw invalid(NOT_A_FILE);
          if (!APPLE_DOUBLE.test(basename(file.name))) listing.files.push(file);
        } else if (passedOver?.test(entry.name)) {
          continue;
        } else if (file.path.equals(entry.path)) {
          await this.collect(file, listing, passedOver);
        } else {
          listing.remarks.push(note(file.name, 'It is a link to another folder here, and was not followed.'));
        }
      } catch (error) {
        listing.remarks.push(damaged(entry.name, error));
      }
    }
  }
}

function entryOf(folder: File, name: Buffer): File {
  const utf8 = name.toString();
  const shown = utf8.includes('\uFFFD') ? name.toString('latin1') : utf8;
  return {
    name: folder.name === '' ? shown : `${folder.name}/${shown}`,
    path: Buffer.concat([folder.path, SEPARATOR, name]),
  };
}

/** Reads a file, or only its first `length` bytes. */
export async function readBytes(file: File, length?: number, maxMib = MAX_PAGE_MIB): Promise<Buffer> {
  // Opening a FIFO would otherwise wait for a writer.
  const handle = await open(file.path, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOFOLLOW);
  try {
    const kind = await handle.stat();
    if (!kind.isFile()) throw invalid(NOT_A_FILE);
    if (length !== undefined) {
      const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, 0);
      return buffer.subarray(0, bytesRead);
    }
    if (kind.size > maxMib * 1024 * 1024) throw invalid(`the file is larger than ${maxMib} MiB.`);
    return await handle.readFile();
  } finally {
    await handle.close();
  }
}

/** Reads and decodes a file. Adds to `remarks` if the encoding had to be assumed. */
export async function readText(file: File, remarks: Item[] = []): Promise<string> {
  const onAssumption = (reason: string): unknown => remarks.push(note(file.name, reason));
  return decodeText(await readBytes(file), file.name, { onAssumption });
}
