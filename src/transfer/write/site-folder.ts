import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { packagePath } from '../../package.js';
import { Refusal } from '../../refusal.js';

// No article's file has either name. None starts with "_", which some hosts do not publish.
export const INDEX_FILE = 'all_articles.html';
export const STYLE_FILE = 'style.css';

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
    mkdirSync(path, { recursive: true });
    const held = readdirSync(path).filter((name) => !name.startsWith('.'));
    if (held.length > 0 && !held.includes(INDEX_FILE)) {
      throw new Refusal(
        'invalid',
        `${path} holds other files. Name a new or empty folder, or an earlier export.`,
      );
    }
    this.#stale = new Set(held.filter((name) => /^[a-z0-9_-]+\.html$/.test(name)));

    // First, because it marks the folder as an export.
    writeFileSync(join(path, INDEX_FILE), '', { flag: 'a' });
    copyFileSync(packagePath('dist/browser/style.css'), join(path, STYLE_FILE));
    replaceFolder(join(path, 'static'), files);
  }

  write(name: string, page: string): void {
    const temporary = join(this.path, '.page.part');
    writeFileSync(temporary, page);
    renameSync(temporary, join(this.path, name));
    this.#stale.delete(name);
  }

  /** So that no deleted article lingers. */
  removeStalePages(): void {
    for (const name of this.#stale) rmSync(join(this.path, name));
  }
}

/** The old one goes only once the copy is whole. */
function replaceFolder(folder: string, original: string): void {
  const copy = join(dirname(folder), '.static.part');
  rmSync(copy, { recursive: true, force: true });
  if (existsSync(original)) cpSync(original, copy, { recursive: true, dereference: true, filter: isServed });
  rmSync(folder, { recursive: true, force: true });
  if (existsSync(copy)) renameSync(copy, folder);
}

/** The wiki serves neither hidden files nor links that lead nowhere. */
function isServed(file: string): boolean {
  return !basename(file).startsWith('.') && existsSync(file);
}

function isWithin(inner: string, outer: string): boolean {
  return join(realPath(inner), sep).startsWith(join(realPath(outer), sep));
}

/** Also of what does not exist yet. */
function realPath(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realPath(dirname(resolve(path))), basename(path));
}
