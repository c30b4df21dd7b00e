import { stat } from 'node:fs/promises';
import { Refusal } from '../../refusal.js';
import { isCliki2 } from './cliki2/cliki2.js';
import { type File, Folder, readBytes } from './folder.js';
import type { Format } from './formats.js';
import { isMarkdown } from './markdown/markdown.js';
import { isSavedPage } from './saved/saved.js';

const DUMP_NAME = /\.(?:jsonl?|ndjson)$/i;
const DOKUWIKI_SIGNS = /^={2,}.+={2,}|\[\[.+\]\]|~~REDIRECT>/m;
const PACKED = /^(?:1f8b|504b0304|425a68|fd377a58|28b52ffd)/;
const SQLITE = 'SQLite format 3';

export async function formatOf(path: string): Promise<Format> {
  const kind = path === '-' ? undefined : await stat(path);
  // A pipe can be read only once, and only a dump can come through one.
  if (!kind?.isFile() && !kind?.isDirectory()) return 'dump';
  const folder = await Folder.open(path);
  if (await isCliki2(folder)) return 'cliki2';
  const { files } = await folder.list();
  return folder.isSingleFile ? formatOfFile(files[0]!, path) : formatOfFolder(files, path);
}

async function formatOfFile(file: File, path: string): Promise<Format> {
  const bytes = await readBytes(file, 16);
  if (PACKED.test(bytes.toString('hex')))
    throw new Refusal('invalid', `${path} is compressed. Unpack it first.`);
  if (bytes.includes(SQLITE)) {
    throw new Refusal(
      'invalid',
      `${path} is a database. To restore a backup, make it cliki.db in an empty data folder.`,
    );
  }
  if (DUMP_NAME.test(file.name)) return 'dump';
  if (isMarkdown(file.name)) return 'markdown';
  if (/\.html?$/i.test(file.name) || (await isSavedPage(file))) return 'html';
  const start = await asciiStart(file);
  if (/^\s*\{\s*"/.test(start) || (start.trim() === '' && bytes.length < 16)) return 'dump';
  if (/\.txt$/i.test(file.name)) return 'dokuwiki';
  throw new Refusal(
    'invalid',
    `${path} is not a dump, a saved page, Markdown or DokuWiki. If it is, name the format with --format.`,
  );
}

async function formatOfFolder(files: File[], path: string): Promise<Format> {
  for (const file of files) if (!isMarkdown(file.name) && (await isSavedPage(file))) return 'html';

  // Either kind of folder may hold a few files of the other: a README.md, a requirements.txt.
  const markdown = files.filter(({ name }) => isMarkdown(name)).length;
  const texts = files.filter(({ name }) => /\.txt$/i.test(name) && !/(?:^|\/)robots\.txt$/.test(name));
  let dokuwiki = 0;
  for (const file of texts)
    if (dokuwiki <= markdown && DOKUWIKI_SIGNS.test(await asciiStart(file))) dokuwiki += 1;
  if (markdown > 0 && markdown >= dokuwiki) return 'markdown';
  if (texts.length > 0) return 'dokuwiki';

  const dump = files.find(({ name }) => /\.(?:jsonl|ndjson)$/i.test(name));
  const hint = dump ? ` To import the dump ${dump.name}, name that file.` : '';
  throw new Refusal(
    'invalid',
    `${path} holds nothing to import: no CLiki2 data, saved articles, Markdown or DokuWiki pages.${hint}`,
  );
}

/** Enough to tell formats apart, in any encoding. */
async function asciiStart(file: File): Promise<string> {
  const bytes = await readBytes(file, 4096).catch(() => Buffer.alloc(0));
  return bytes.toString('latin1').replace(/[\0\x80-\xff]/g, '');
}
