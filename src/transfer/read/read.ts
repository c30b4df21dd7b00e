import { stat } from 'node:fs/promises';
import type { Item } from '../items.js';
import { readCliki2 } from './cliki2/cliki2.js';
import { readDump } from './dump/dump.js';
import { Folder } from './folder.js';
import type { Format } from './formats.js';

export async function detectFormat(path: string): Promise<Format> {
  if (path === '-' || !(await stat(path)).isDirectory()) return 'dump';
  return 'cliki2';
}

export async function* readItems(path: string, format: Format): AsyncIterable<Item> {
  yield* format === 'dump' ? readDump(path) : readCliki2(await Folder.open(path));
}
