import { copyWidthsOf, type FileContent, fileNameOf, isFileTitle, VERSION_LENGTH } from './file-content.js';
import type { Addresses } from './markup/document.js';
import { FRONT_PAGE, titleKey } from './markup/title.js';
import { encodePath, percentEncode } from './text.js';

export const DEFAULT_HYPERSPEC = 'https://www.lispworks.com/documentation/HyperSpec/';

export interface Roots {
  /** Such as `https://example.org`. */
  origin: string;
  /** Empty, or such as `/wiki`. */
  basePath: string;
  /** Ends in a slash. */
  hyperspec: string;
}

export type Parameters = Record<string, string | number | undefined>;

/** The query with its question mark, or nothing. Undefined parameters are left out. */
export function queryOf(parameters: Parameters): string {
  let query = '';
  for (const name in parameters) {
    const value = parameters[name];
    if (value !== undefined) query += `${query ? '&' : '?'}${name}=${percentEncode(String(value))}`;
  }
  return query;
}

/** Builds every address of the served wiki. All but `absolute` and `hyperspec` give a path. */
export class Urls implements Addresses {
  constructor(readonly roots: Roots) {}

  local(path: string): string {
    return `${this.roots.basePath}/${path}`;
  }

  /** An article, or the page about a file. */
  article(title: string): string {
    return isFileTitle(title)
      ? this.site('file-info', { name: fileNameOf(title) })
      : this.local(percentEncode(title));
  }

  /** A file's latest bytes, or those of one version, or a smaller copy of that. */
  file(title: string, version?: Pick<FileContent, 'digest'>, width?: number): string {
    return this.site(`file/${encodePath(fileNameOf(title))}`, {
      v: version?.digest.slice(0, VERSION_LENGTH),
      w: width,
    });
  }

  /** A picture's smallest copy that has at least this width, or the picture if it has none. */
  thumbnail(title: string, content: FileContent, width = 0): string {
    return this.file(
      title,
      content,
      copyWidthsOf(content).find((each) => each >= width),
    );
  }

  /** The form that uploads a file under this title. */
  upload(title: string): string {
    return this.site('upload', { name: fileNameOf(title) });
  }

  /** A page below `/site/`. */
  site(page: string, parameters: Parameters = {}): string {
    return this.local(`site/${page}${queryOf(parameters)}`);
  }

  /** A file's versions are on its own page. */
  history(title: string): string {
    return isFileTitle(title) ? this.article(title) : this.site('history', { article: title });
  }

  revision(title: string, date: number): string {
    return isFileTitle(title)
      ? this.site('file-info', { name: fileNameOf(title), date })
      : this.site('view-revision', { article: title, date });
  }

  /** What a revision changed, or the revision itself if it is the first or a file's. */
  change({ title, number, previous }: { title: string; number: number; previous: number | null }): string {
    return previous === null || isFileTitle(title)
      ? this.revision(title, number)
      : this.site('compare-revisions', { article: title, old: previous, diff: number });
  }

  /** The front page has two addresses. */
  canonical(title: string): string {
    return titleKey(title) === FRONT_PAGE ? this.local('') : this.article(title);
  }

  symbol(name: string): string {
    return this.site(`clhs/${percentEncode(name)}`);
  }

  library(name: string): string {
    return this.site(`library/${percentEncode(name)}`);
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
