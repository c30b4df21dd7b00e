import { stat } from 'node:fs/promises';
import { Refusal } from '../../refusal.js';
import type { Item, RemarkItem } from '../items.js';
import { readCliki2 } from './cliki2/cliki2.js';
import { formatOf } from './detect.js';
import { readDokuwiki } from './dokuwiki/dokuwiki.js';
import { readDump } from './dump/dump.js';
import { Folder } from './folder.js';
import type { Format } from './formats.js';
import { readMarkdown } from './markdown/markdown.js';
import { systemCause } from './remarks.js';
import { readSavedPages } from './saved/saved.js';

const FOLDER_READERS = {
  cliki2: readCliki2,
  html: readSavedPages,
  markdown: readMarkdown,
  dokuwiki: readDokuwiki,
};

/** Reads nothing from a pipe. `-` is standard input. */
export async function detectFormat(path: string): Promise<Format> {
  try {
    return await formatOf(path);
  } catch (error) {
    throw explained(error, path);
  }
}

/** Articles may interleave. The revisions of each come oldest first. */
export async function* readItems(path: string, format: Format): AsyncIterable<Item> {
  try {
    const kind = path === '-' ? undefined : await stat(path);
    if (format === 'dump') {
      if (kind?.isDirectory()) throw new Refusal('invalid', `${path} is a folder, and a dump is one file.`);
      yield* readDump(path);
    } else {
      if (!kind?.isDirectory() && !kind?.isFile())
        throw new Refusal('invalid', 'Only a dump can be read from a pipe.');
      yield* refusingNothing(FOLDER_READERS[format](await Folder.open(path)), path, format);
    }
  } catch (error) {
    throw explained(error, path);
  }
}

/** An import that brings nothing at all has the wrong path or format, and must not pass for a success. */
async function* refusingNothing(
  items: AsyncIterable<Item>,
  path: string,
  format: Format,
): AsyncGenerator<Item> {
  let firstSkip: RemarkItem | undefined;
  let bringsSomething = false;
  for await (const item of items) {
    if (item.type === 'skipped') firstSkip ??= item;
    else if (item.type !== 'note') bringsSomething = true;
    yield item;
  }
  if (bringsSomething) return;
  const cause = firstSkip ? ` ${firstSkip.subject}: ${firstSkip.reason}` : '';
  throw new Refusal('invalid', `${path} holds nothing to import in the format ${format}.${cause}`);
}

function explained(error: unknown, path: string): unknown {
  const cause = systemCause(error);
  return cause ? new Refusal('invalid', `${path} cannot be read: ${cause}.`, { cause: error }) : error;
}
