// The folder of `--files`: MediaWiki's `images`, or the same files side by side.
import { stat } from 'node:fs/promises';
import { basename } from 'node:path/posix';
import { someOf } from '../../../text.js';
import type { Item } from '../../items.js';
import { type NameCheck, usableName } from '../files.js';
import { type File, Folder } from '../folder.js';
import { invalid, note, systemCause } from '../remarks.js';
import { Attachments } from '../to-markup/attachments.js';
import { noteLeftovers } from '../to-markup/page.js';
import { plainAddress, storedName } from './naming.js';
import type { Site } from './wikitext/site.js';
import { capitalize } from './wikitext/titles.js';

/** MediaWiki keeps small copies, replaced versions, deleted files and its own work in these. */
const NOT_CURRENT = /(?:^|\/)(?:thumb|archive|deleted|temp|tmp|lockdir|transcoded|math)$/;
const HASHED = /(?:^|\/)([\da-f])\/\1[\da-f]\/[^/]+$/;
const GUARDS_THE_FOLDER = /(?:^|\/)(?:\.htaccess|index\.html|README)$/;

export interface UploadFolder {
  files: File[];
  remarks: Item[];
}

export async function listUploads(path: string): Promise<UploadFolder> {
  try {
    if (!(await stat(path)).isDirectory()) throw invalid(`--files needs a folder, and ${path} is a file.`);
    const folder = await Folder.open(path);
    // An installation also holds the wiki's passwords, which no page may publish.
    const isInstallation = await folder.locate('includes/WebStart.php').then(Boolean, () => false);
    const hasSettings = await folder.locate('LocalSettings.php').then(Boolean, () => false);
    if (isInstallation || hasSettings)
      throw invalid(`${path} is MediaWiki itself. Give --files the folder "images" in it.`);
    const { files, remarks } = await folder.list('', NOT_CURRENT);
    return { files: files.filter(({ name }) => !GUARDS_THE_FOLDER.test(name)), remarks };
  } catch (error) {
    const cause = systemCause(error);
    throw cause ? invalid(`The folder of --files, ${path}, cannot be read: ${cause}.`) : error;
  }
}

/** Brings in the files that pages name, each once. */
export class Uploads {
  /** The addresses that are not the plain ones, by the name that pages use. */
  readonly addresses = new Map<string, string>();
  readonly #files: File[];
  readonly #attachments: Attachments;
  readonly #asked = new Set<string>();
  /** The first page whose latest text names each missing file. */
  readonly #missing = new Map<string, string>();

  constructor(
    private readonly folder: UploadFolder | undefined,
    { firstLetter }: Site,
    isTaken: NameCheck | undefined,
  ) {
    // Of two files with one name, the one that lies where MediaWiki puts it is found.
    this.#files = (folder?.files ?? [])
      .toSorted((a, b) => Number(HASHED.test(b.name)) - Number(HASHED.test(a.name)))
      .map(({ name, path }) => {
        const stored = storedName(basename(name)).normalize();
        return { name: firstLetter ? capitalize(stored) : stored, path };
      });
    this.#attachments = new Attachments(this.#files, /^/, isTaken);
  }

  /** `shownBy` is the page, if this is its latest text. */
  async *bring(names: string[], shownBy?: string): AsyncGenerator<Item> {
    for (const name of names) {
      if (shownBy && !this.#missing.has(name) && !this.#attachments.has(storedName(name), ''))
        this.#missing.set(structuredClone(name), shownBy);
      if (this.#asked.has(name)) continue;
      this.#asked.add(structuredClone(name));
      const address = yield* this.#attachments.include(storedName(name));
      if (address && address !== plainAddress(name)) this.addresses.set(name, address);
    }
  }

  *report(): Generator<Item> {
    if (this.folder) {
      yield* this.folder.remarks;
      for (const [name, page] of this.#missing) {
        const wanted = usableName(storedName(name));
        yield note(page, `The file ${name} is not in the folder of --files. Upload it as "${wanted}".`);
      }
      yield* noteLeftovers(this.#files, this.#attachments);
    } else if (this.#missing.size > 0) {
      const advice = 'Import it again with --files and the folder "images" of the old wiki.';
      yield note(someOf(this.#missing.keys()), `An export holds no files. ${advice}`);
    }
  }
}
