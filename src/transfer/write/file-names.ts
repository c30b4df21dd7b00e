import { hash } from 'node:crypto';
import { fold } from '../../search/words.js';

const MAX_STEM = 60;
const RESERVED_BY_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)$/;

/**
 * The file of the article with this key: short, lower-case ASCII, and safe on every system and file host.
 * It depends on the key alone, so addresses hold from one export to the next. A name that cannot be
 * turned back into its key gets the key's hash, after a "_" that no other has.
 */
export function fileNameOf(key: string): string {
  const stem = fold(key)
    .replace(/[^a-z0-9]+/g, '-')
    .slice(0, MAX_STEM)
    .replace(/^-|-$/g, '');
  const isPlain = stem.replaceAll('-', ' ') === key && !RESERVED_BY_WINDOWS.test(stem);
  return isPlain ? `${stem}.html` : `${stem || 'article'}_${hash('sha256', key).slice(0, 12)}.html`;
}
