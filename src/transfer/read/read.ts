import { once } from 'node:events';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path/posix';
import { Refusal } from '../../refusal.js';
import type { Format, Item, RemarkItem } from '../items.js';
import { isCliki2, readCliki2 } from './cliki2/cliki2.js';
import { readDokuwiki } from './dokuwiki/dokuwiki.js';
import { hasDokuwikiHistory } from './dokuwiki/layout.js';
import { readDump } from './dump/dump.js';
import { type File, Folder, readBytes } from './folder.js';
import { isMarkdown } from './markdown/file-names.js';
import { readMarkdown } from './markdown/markdown.js';
import { HEAD_BYTES, startsExport } from './mediawiki/detect.js';
import type { ReadOptions } from './options.js';
import { notePackedWikis, refusePackedWiki } from './packed-wikis.js';
import { invalid, systemCause } from './remarks.js';
import { isSavedPage, readSavedPages } from './saved/saved.js';

const FOLDER_READERS = {
  cliki2: readCliki2,
  html: readSavedPages,
  markdown: readMarkdown,
  dokuwiki: readDokuwiki,
};

/** Guesses the format of a path, without consuming a pipe. `-` is standard input. */
export function detectFormat(path: string): Promise<Format> {
  return formatOf(path).catch((error: unknown) => {
    throw toRefusal(error, path);
  });
}

/** Reads the items at a path. Articles may interleave, but each one's revisions come oldest first. */
export async function* readItems(
  path: string,
  format: Format,
  options: ReadOptions = {},
): AsyncIterable<Item> {
  try {
    const kind = path === '-' ? undefined : await stat(path);
    if (options.files !== undefined && format !== 'mediawiki')
      throw invalid(`--files is only for a MediaWiki export, and ${path} is read in the format ${format}.`);
    if (format === 'mediawiki') {
      if (kind?.isDirectory()) throw invalid(`${path} is a folder, and a MediaWiki export is one file.`);
      const { readMediawiki } = await import('./mediawiki/mediawiki.js');
      yield* readMediawiki(path, options);
    } else if (format === 'dump') {
      if (kind?.isDirectory()) throw invalid(`${path} is a folder, and a dump is one file.`);
      yield* readDump(path);
    } else {
      if (!kind?.isDirectory() && !kind?.isFile())
        throw invalid('Only a dump or a MediaWiki export can be read from a pipe.');
      yield* readFolder(path, format, options);
    }
  } catch (error) {
    throw toRefusal(error, path);
  }
}

/** Fails if there was nothing to import, which means a wrong path or format. */
async function* readFolder(
  path: string,
  format: keyof typeof FOLDER_READERS,
  options: ReadOptions = {},
): AsyncGenerator<Item> {
  let firstSkip: RemarkItem | undefined;
  let bringsSomething = false;
  const attached = new Set<string>();
  const folder = await Folder.open(path);
  for await (const item of FOLDER_READERS[format](folder, options)) {
    if (item.type === 'file') attached.add(basename(item.name));
    if (item.type === 'skipped') firstSkip ??= item;
    else if (item.type !== 'note' && item.type !== 'unconverted') bringsSomething = true;
    yield item;
  }
  if (format !== 'cliki2' && !folder.isSingleFile)
    yield* await notePackedWikis((await folder.list()).files, attached);
  if (bringsSomething) return;
  const cause = firstSkip ? ` ${firstSkip.subject}: ${firstSkip.reason}` : '';
  throw invalid(`${path} holds nothing to import in the format ${format}.${cause}`);
}

function toRefusal(error: unknown, path: string): unknown {
  const cause = systemCause(error);
  return cause ? new Refusal('invalid', `${path} cannot be read: ${cause}.`, { cause: error }) : error;
}

const DUMP_NAME = /\.(?:jsonl?|ndjson)$/i;
const EXPORT_NAME = /\.xml(?:\.(?:gz|bz2|7z|xz|zst))?$/i;
const DOKUWIKI_SIGNS = /^={2,}.+={2,}|\[\[.+\]\]|~~REDIRECT>/m;
const PACKED = /^(?:1f8b|504b0304|425a68|fd377a58|28b52ffd|377abcaf271c)/;
const SQLITE = 'SQLite format 3';

async function formatOf(path: string): Promise<Format> {
  if (path === '-') return startsExport(await peekAtStandardInput()) ? 'mediawiki' : 'dump';
  const kind = await stat(path);
  // A named pipe can be opened only once.
  if (!kind.isFile() && !kind.isDirectory()) return 'dump';
  const folder = await Folder.open(path);
  if (await isCliki2(folder)) return 'cliki2';
  const { files } = await folder.list();
  return folder.isSingleFile ? formatOfFile(files[0]!, path) : formatOfFolder(files, path);
}

/** The first bytes that arrive, which are put back for the reader. */
async function peekAtStandardInput(): Promise<Buffer> {
  await once(process.stdin, 'readable');
  const head = (process.stdin.read() as Buffer | null) ?? Buffer.alloc(0);
  if (head.length > 0) process.stdin.unshift(head);
  return head;
}

async function formatOfFile(file: File, path: string): Promise<Format> {
  const head = await readBytes(file, HEAD_BYTES);
  // The reader says what is wrong with a file that has only the name of an export.
  if (startsExport(head) || EXPORT_NAME.test(file.name)) return 'mediawiki';
  const bytes = head.subarray(0, 16);
  if (PACKED.test(bytes.toString('hex'))) throw invalid(`${path} is compressed. Unpack it first.`);
  if (bytes.includes(SQLITE)) {
    throw invalid(`${path} is a database. To restore a backup, make it cliki.db in an empty data folder.`);
  }
  if (DUMP_NAME.test(file.name)) return 'dump';
  if (isMarkdown(file.name)) return 'markdown';
  if (/\.html?$/i.test(file.name) || (await isSavedPage(file))) return 'html';
  const start = await asciiStart(file);
  if (/^\s*\{\s*"/.test(start) || (start.trim() === '' && bytes.length < 16)) return 'dump';
  if (/\.txt$/i.test(file.name)) return 'dokuwiki';
  throw invalid(
    `${path} is not a dump, a MediaWiki export, a saved page, Markdown or DokuWiki. If it is, name the format with --format.`,
  );
}

async function formatOfFolder(files: File[], path: string): Promise<Format> {
  if (hasDokuwikiHistory(files)) return 'dokuwiki';
  for (const file of files) if (!isMarkdown(file.name) && (await isSavedPage(file))) return 'html';

  // Either kind of folder may hold a few files of the other: a README.md, a requirements.txt.
  const markdown = files.filter(({ name }) => isMarkdown(name)).length;
  const texts = files.filter(({ name }) => /\.txt$/i.test(name) && !/(?:^|\/)robots\.txt$/.test(name));
  await refusePackedWiki(path, files, [...files.filter(({ name }) => isMarkdown(name)), ...texts]);
  let dokuwiki = 0;
  for (const file of texts)
    if (dokuwiki <= markdown && DOKUWIKI_SIGNS.test(await asciiStart(file))) dokuwiki += 1;
  if (markdown > 0 && markdown >= dokuwiki) return 'markdown';
  if (texts.length > 0) return 'dokuwiki';

  throw invalid(
    `${path} holds nothing to import: no CLiki2 data, saved articles, Markdown or DokuWiki pages.`,
  );
}

/** The ASCII in a file's first 4 KiB, which tells formats apart in any encoding. */
async function asciiStart(file: File): Promise<string> {
  const bytes = await readBytes(file, 4096).catch(() => Buffer.alloc(0));
  return bytes.toString('latin1').replace(/[\0\x80-\xff]/g, '');
}
