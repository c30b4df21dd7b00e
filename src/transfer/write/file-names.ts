import { hash } from 'node:crypto';
import { fileNameOf as nameOfFile } from '../../file-content.js';
import { extensionOf } from '../../files/types.js';
import { fold } from '../../search/fold.js';

const MAX_STEM = 60;
const RESERVED_BY_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)$/;

/**
 * The file of the article with this key: short, lower-case ASCII, and safe on every system and file host.
 * It depends on the key alone, so addresses hold from one export to the next. A name that cannot be
 * turned back into its key gets the key's hash, after a "_" that no other has.
 */
export function fileNameOf(key: string): string {
  const stem = stemOf(key);
  const isPlain = stem.replaceAll('-', ' ') === key && !RESERVED_BY_WINDOWS.test(stem);
  return isPlain ? `${stem}.html` : `${stem || 'article'}_${hashOf(key)}.html`;
}

/**
 * The same for a stored file. Its extension comes from its type and its name loses its dots, because a host
 * would run `page.html` as a page, and some would run `page.php.txt` too. `copy` tells a smaller copy from it.
 */
export function storedFileNameOf(key: string, type: string, copy = ''): string {
  const extension = extensionOf(type);
  const isTarball = /^(?:gz|bz2|xz|zst)$/.test(extension) && /\.(?:tar\.\w+|t[gbx]z2?)$/.test(key);
  return `${stemOf(nameOfFile(key)) || 'file'}_${hashOf(key)}${copy}${isTarball ? '.tar' : ''}.${extension}`;
}

function stemOf(key: string): string {
  return fold(key)
    .replace(/[^a-z0-9]+/g, '-')
    .slice(0, MAX_STEM)
    .replace(/^-|-$/g, '');
}

function hashOf(key: string): string {
  return hash('sha256', key).slice(0, 12);
}
