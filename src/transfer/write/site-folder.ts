import fs from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { packagePath } from '../../package.js';
import { Refusal } from '../../refusal.js';

// No article's file has either name. None starts with "_", which some hosts do not publish.
export const INDEX_FILE = 'all_articles.html';
export const STYLE_FILE = 'style.css';
/** Starts the names of the logo, the icon and the accent's stylesheet. */
export const OWN_PREFIX = 'wiki-';
/** The folder of the stored files. */
export const FILES_FOLDER = 'files';

/**
 * The folder of a static site. An earlier export in it is replaced a page at a time, so that a mirror
 * stays whole while it is renewed, and if that fails.
 */
export class SiteFolder {
  readonly #stale: Set<string>;

  constructor(
    readonly path: string,
    data: string,
  ) {
    const files = join(data, 'static');
    if (isWithin(data, path) || isWithin(path, files))
      throw new Refusal('invalid', `${path} overlaps the data folder. Name a folder outside it.`);
    fs.mkdirSync(path, { recursive: true });
    const held = fs.readdirSync(path).filter((name) => !name.startsWith('.'));
    if (held.length > 0 && !held.includes(INDEX_FILE)) {
      throw new Refusal(
        'invalid',
        `${path} holds other files. Name a new or empty folder, or an earlier export.`,
      );
    }
    this.#stale = new Set(
      held.filter((name) => /^(?:[a-z0-9_-]+\.html|wiki-(?:logo|icon|accent)\.\w+)$/.test(name)),
    );
    for (const name of held.includes(FILES_FOLDER) ? fs.readdirSync(join(path, FILES_FOLDER)) : [])
      if (/^[a-z0-9-]+_[\da-f]{12}[-.]/.test(name)) this.#stale.add(`${FILES_FOLDER}/${name}`);

    // The index is written first, because it marks the folder as an export.
    fs.writeFileSync(join(path, INDEX_FILE), '', { flag: 'a' });
    const sheets = ['style', 'pages', 'library'].map((name) =>
      fs.readFileSync(packagePath(`dist/browser/${name}.css`)),
    );
    fs.writeFileSync(join(path, STYLE_FILE), Buffer.concat(sheets));
    replaceFolder(join(path, 'static'), files);
  }

  write(name: string, content: string | Uint8Array): void {
    const temporary = join(this.path, '.page.part');
    fs.writeFileSync(temporary, content);
    if (name.includes('/')) fs.mkdirSync(join(this.path, dirname(name)), { recursive: true });
    fs.renameSync(temporary, join(this.path, name));
    this.#stale.delete(name);
  }

  /** Keeps a file of the earlier export, and says whether there is one. */
  keep(name: string): boolean {
    return this.#stale.delete(name);
  }

  /** Removes the earlier export's other pages and files, so that nothing deleted lingers. */
  removeStale(): void {
    for (const name of this.#stale) fs.rmSync(join(this.path, name));
  }
}

/** Replaces a folder with a copy of `original`, once that copy is complete. */
function replaceFolder(folder: string, original: string): void {
  const copy = join(dirname(folder), '.static.part');
  fs.rmSync(copy, { recursive: true, force: true });
  if (fs.existsSync(original))
    fs.cpSync(original, copy, { recursive: true, dereference: true, filter: isServed });
  fs.rmSync(folder, { recursive: true, force: true });
  if (fs.existsSync(copy)) fs.renameSync(copy, folder);
}

/** The wiki serves neither hidden files nor links that lead nowhere. */
function isServed(file: string): boolean {
  return !basename(file).startsWith('.') && fs.existsSync(file);
}

function isWithin(inner: string, outer: string): boolean {
  return join(realPath(inner), sep).startsWith(join(realPath(outer), sep));
}

/** Like `realpathSync`, also for a path that does not exist yet. */
function realPath(path: string): string {
  return fs.existsSync(path) ? fs.realpathSync(path) : join(realPath(dirname(resolve(path))), basename(path));
}
