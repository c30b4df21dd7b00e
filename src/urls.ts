import type { Addresses } from './markup/document.js';
import { FRONT_PAGE, titleKey } from './markup/title.js';
import { percentEncode } from './text.js';

export interface Roots {
  /** Such as `https://example.org`. */
  origin: string;
  /** Empty, or such as `/wiki`. */
  basePath: string;
  /** Ends in a slash. */
  hyperspec: string;
}

export type Parameters = Record<string, string | number | undefined>;

/** Builds every address of the served wiki. All but `absolute` and `hyperspec` give a path. */
export class Urls implements Addresses {
  constructor(readonly roots: Roots) {}

  local(path: string): string {
    return `${this.roots.basePath}/${path}`;
  }

  article(title: string): string {
    return this.local(percentEncode(title));
  }

  /** A page below `/site/`. Undefined parameters are left out. */
  site(page: string, parameters: Parameters = {}): string {
    let query = '';
    for (const name in parameters) {
      const value = parameters[name];
      if (value !== undefined) query += `${query ? '&' : '?'}${name}=${percentEncode(String(value))}`;
    }
    return this.local(`site/${page}${query}`);
  }

  /** What a revision changed, or the revision itself if it is the first. */
  change({ title, number, previous }: { title: string; number: number; previous: number | null }): string {
    return previous === null
      ? this.site('view-revision', { article: title, date: number })
      : this.site('compare-revisions', { article: title, old: previous, diff: number });
  }

  /** The front page has two addresses. */
  canonical(title: string): string {
    return titleKey(title) === FRONT_PAGE ? this.local('') : this.article(title);
  }

  symbol(name: string): string {
    return this.site(`clhs/${percentEncode(name)}`);
  }

  topic(title: string): string {
    return this.site('backlinks', { article: title });
  }

  hyperspec(page: string): string {
    return this.roots.hyperspec + page;
  }

  absolute(path: string): string {
    return this.roots.origin + path;
  }
}
