// How a file in an imported folder becomes one of the wiki's.
import { basename, extname } from 'node:path/posix';
import type { FileContent } from '../../file-content.js';
import { type PreparedFile, prepareFile } from '../../files/prepare.js';
import { assertNameFits, extensionOf } from '../../files/types.js';
import { fileNameFault } from '../../markup/file-names.js';
import { normalizeTitle, titleKey } from '../../markup/title.js';
import { type File, readBytes } from './folder.js';
import { cutTo } from './remarks.js';

const MAX_FILE_MIB = 100;
/** Where a long name is cut, to leave room for a number and an extension. */
const STEM_LENGTH = 150;

/** Refuses what an upload would, but has a size limit of its own. */
export async function readFile(file: File): Promise<PreparedFile> {
  return prepareFile(await readBytes(file, undefined, MAX_FILE_MIB));
}

/** The path as a name that the wiki accepts. Where it is refused, its last part stands for it. */
export function usableName(path: string): string {
  const name = normalizeTitle(path.replace(/\p{Cc}/gu, ' '));
  if (!fileNameFault(name)) return name;
  const extension = cutTo(extname(name), 9);
  const short = normalizeTitle(cutTo(basename(name, extension), STEM_LENGTH) + extension);
  return fileNameFault(short) ? 'file' : short;
}

/** Whether the wiki has given this name to a file with other bytes. */
export type NameCheck = (name: string, content: FileContent) => Promise<boolean>;

/** Gives each file of an import a name that fits its type, and that no other has, in the import or in the wiki. */
export class FileNames {
  readonly #taken = new Set<string>();

  /** `paths` are those of all the files, which keep their own names before a mended one can take them. */
  constructor(
    private readonly paths: Set<string>,
    private readonly isTakenInWiki?: NameCheck,
  ) {}

  async claim(path: string, content: FileContent): Promise<string> {
    const { type } = content;
    const wanted = usableName(path);
    const stem = wanted.slice(0, wanted.length - extname(wanted).length);
    const extension = fits(wanted, type) ? extname(wanted) : `.${extensionOf(type)}`;
    let name = usableName(stem + extension);
    const isTaken = async (): Promise<boolean | undefined> =>
      this.#taken.has(titleKey(name)) ||
      (name !== path && this.paths.has(name)) ||
      this.isTakenInWiki?.(name, content);
    for (let count = 2; await isTaken(); count++)
      name = usableName(`${cutTo(stem, STEM_LENGTH)}-${count}${cutTo(extension, 9)}`);
    this.#taken.add(titleKey(name));
    return name;
  }
}

function fits(name: string, type: string): boolean {
  try {
    assertNameFits(name, type);
    return true;
  } catch {
    return false;
  }
}
