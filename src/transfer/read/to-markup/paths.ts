import { dirname, join } from 'node:path/posix';
import { percentDecode } from '../../../text.js';

/** Whether an address names a scheme or a host, and so nothing in the imported path. */
export function isAbsolute(address: string): boolean {
  return /^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(address);
}

/** The decoded path of an address, without its query and fragment. */
export function pathOf(address: string): string {
  return percentDecode(address.replace(/[?#].*/s, ''));
}

/** Finds what a page means by a path. It touches no disk, so no path can lead outside the import. */
export class FileIndex<T> {
  private readonly exact = new Map<string, T>();
  /** Pages written on Windows or macOS get away with another case or Unicode form. */
  private readonly loose = new Map<string, T>();

  add(name: string, value: T): void {
    if (!this.exact.has(name)) this.exact.set(name, value);
    if (!this.loose.has(folded(name))) this.loose.set(folded(name), value);
  }

  find(path: string, page: string): T | undefined {
    for (const name of candidates(path, page)) {
      const found = this.exact.get(name) ?? this.loose.get(folded(name));
      if (found !== undefined) return found;
    }
    return undefined;
  }
}

/** The files that a path may mean. For an absolute one, the site's root may be above or within the import. */
function candidates(path: string, page: string): string[] {
  if (!path.startsWith('/')) return [join(dirname(page), path)];
  const steps = join(path).split('/').slice(1, 50);
  const folders = page.split('/');
  return [
    ...folders.map((_, depth) => join(...folders.slice(0, depth), ...steps)),
    ...steps.map((_, skipped) => steps.slice(skipped).join('/')),
  ];
}

function folded(name: string): string {
  return name.normalize('NFC').toLowerCase();
}
