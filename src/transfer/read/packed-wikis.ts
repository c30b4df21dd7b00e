// Dumps, exports and archives that lie in an imported folder. No folder's reader opens them.
import { basename, join } from 'node:path';
import type { RemarkItem } from '../items.js';
import { type File, readBytes } from './folder.js';
import { HEAD_BYTES, startsExport } from './mediawiki/detect.js';
import { invalid, note } from './remarks.js';

interface PackedWiki {
  name: string;
  kind: keyof typeof ADVICE;
}

/** The likeliest to be the wiki comes first. */
const ADVICE = {
  'a MediaWiki export': 'name that file',
  'a dump': 'name that file',
  'a compressed dump': 'unpack it, and name the result',
  'an archive': 'unpack it, and name the result',
};
const LISTED = 5;
/** The files that describe a repository or a download, as `README.md` and `twelf-LICENSE.txt` do. */
const ABOUT_THE_FOLDER =
  /(?:^|[-_.])(?:read[-_]?me|licen[cs]es?|copying|copyright|notice|authors|changelog|contributing|code[-_]of[-_]conduct|security|requirements|robots|(?:md5|sha\d*)sums?)(?:[-_.]|$)/i;

/** Refuses a folder that holds a packed wiki, unless some of `pages` do more than describe the folder. */
export async function refusePackedWiki(path: string, files: File[], pages: File[]): Promise<void> {
  if (pages.some(({ name }) => !name.startsWith('.') && !ABOUT_THE_FOLDER.test(basename(name)))) return;
  const found = await findPackedWikis(files);
  if (found.length === 0) return;
  const lines = found
    .slice(0, LISTED)
    .map(({ name, kind }) => `${join(path, name)} is ${kind}: to import it, ${ADVICE[kind]}.`);
  if (found.length > LISTED) lines.push(`There are ${found.length - LISTED} more such files.`);
  if (pages[0]) lines.push(`To import ${pages[0].name} instead, name it, or give --format.`);
  throw invalid(`${path} itself holds nothing to import. ${lines.join(' ')}`);
}

/** Notes on what lies packed beside a wiki's pages. An archive in a subfolder is taken for an attachment. */
export async function notePackedWikis(files: File[], attached: Set<string>): Promise<RemarkItem[]> {
  return (await findPackedWikis(files))
    .filter(
      ({ name, kind }) => !attached.has(basename(name)) && !(kind === 'an archive' && name.includes('/')),
    )
    .slice(0, LISTED)
    .map(({ name, kind }) => note(name, `It is ${kind}, and was not read. To import it, ${ADVICE[kind]}.`));
}

async function findPackedWikis(files: File[]): Promise<PackedWiki[]> {
  const found: PackedWiki[] = [];
  for (const file of files) {
    const kind = await kindOf(file);
    if (kind) found.push({ name: file.name, kind });
  }
  const order = Object.keys(ADVICE);
  return found.sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind));
}

async function kindOf(file: File): Promise<PackedWiki['kind'] | undefined> {
  const { name } = file;
  if (/\.(?:jsonl|ndjson)$/i.test(name)) return 'a dump';
  if (/\.(?:jsonl|ndjson)\.(?:gz|bz2|xz|zst)$/i.test(name)) return 'a compressed dump';
  if (/\.(?:zip|7z|rar|tar|tgz|tbz2?|txz|(?:tar|xml)\.(?:bz2|xz|zst)|tar\.gz)$/i.test(name))
    return 'an archive';
  return /\.xml(?:\.gz)?$/i.test(name) && (await isExport(file)) ? 'a MediaWiki export' : undefined;
}

function isExport(file: File): Promise<boolean> {
  return readBytes(file, HEAD_BYTES).then(startsExport, () => false);
}
