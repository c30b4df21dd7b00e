// The names of files follow the rules for titles.
import { FILE_PREFIX, fileNameOf, isFileTitle } from '../file-content.js';
import { percentDecode } from '../text.js';
import type { Reference } from './document.js';
import { normalizeTitle, titleFault, titleKey, visiblePart } from './title.js';

/** Why a normalized name is refused, if it is. */
export function fileNameFault(name: string): string | undefined {
  if (name === '') return 'A file needs a name.';
  if (name.split('/').some((part) => /^\.{0,2}$/.test(visiblePart(part))))
    return 'Each part of a name between slashes needs more than "." or "..", and cannot be empty.';
  // Below "site/file/" no route owns an address, so the name is checked as if it started otherwise.
  return titleFault(name.replace(/^[a-z]/i, 'x'))?.replace('A title', "A file's name");
}

/** The file that a URL from `cleanUrl` leads to, if a file can have that address. */
export function fileAt(url: string | undefined): Reference | undefined {
  if (!url?.startsWith('/')) return undefined;
  const path = percentDecode(url.slice(1).replace(/[?#].*/s, ''));
  if (!isFileTitle(path)) return undefined;
  const name = normalizeTitle(fileNameOf(path));
  return fileNameFault(name) ? undefined : { key: titleKey(FILE_PREFIX + name), title: FILE_PREFIX + name };
}
