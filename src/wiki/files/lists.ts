import { normalizeTitle, titleKey } from '../../markup/title.js';
import type { Span } from '../../store/db.js';
import { bestFiles, FILE_LISTS, type ListedFile } from '../../store/file-lists.js';
import type { Placed } from '../../store/paging.js';
import { type Actor, readAs } from '../permissions.js';
import type { Wiki } from '../wiki.js';

export type { ListedFile };
export type FileListName = keyof typeof FILE_LISTS;

/** One page of a list of files, narrowed to the names that hold the words of `sought`. */
export async function fileList(
  wiki: Wiki,
  actor: Actor,
  { list, sought }: { list: FileListName; sought: string },
  span: Span,
): Promise<Placed<ListedFile>[]> {
  return FILE_LISTS[list]((await readAs(wiki, actor)).bulk, wordsOf(sought), span);
}

/** The files whose names fit `sought` best. */
export async function offeredFiles(
  wiki: Wiki,
  actor: Actor,
  sought: string,
  limit: number,
): Promise<ListedFile[]> {
  return bestFiles((await readAs(wiki, actor)).bulk, wordsOf(sought), limit);
}

function wordsOf(sought: string): string[] {
  return titleKey(normalizeTitle(sought)).split(' ');
}
