import { basename } from 'node:path/posix';
import { FileIndex } from '../to-markup/paths.js';

/** Finds a page or a file as wikis do: by its path from the linking page or the root, or else by the path's end. */
export class Names<T> {
  private readonly paths = new FileIndex<T>();
  private readonly ends = new Map<string, { value: T; depth: number }>();

  /** In a flat wiki, folders count for nothing. */
  constructor(private readonly isFlat: boolean) {}

  add(path: string, value: T): void {
    this.paths.add(path, value);
    const steps = folded(path).split('/');
    for (const skipped of steps.keys()) {
      const end = steps.slice(skipped).join('/');
      if (steps.length < (this.ends.get(end)?.depth ?? Infinity))
        this.ends.set(end, { value, depth: steps.length });
    }
  }

  atPath(path: string, from: string): T | undefined {
    return this.paths.find(path, from);
  }

  /** Of several, the one nearest to the root. */
  endingIn(path: string): T | undefined {
    return this.ends.get(folded(this.isFlat ? basename(path) : path.replace(/^\.?\//, '')))?.value;
  }

  find(path: string, from: string): T | undefined {
    return this.atPath(path, from) ?? this.endingIn(path);
  }
}

/** GitHub and Foam write a hyphen in a file's name where a link has a space. */
export function folded(name: string): string {
  return name
    .normalize('NFC')
    .toLowerCase()
    .replace(/[\s\u2010-]+/g, '-');
}
