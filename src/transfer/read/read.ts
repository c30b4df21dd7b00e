import { stat } from 'node:fs/promises';
import { Refusal } from '../../refusal.js';
import type { Item } from '../items.js';
import { readDump } from './dump.js';
import type { Format } from './formats.js';

export async function detectFormat(path: string): Promise<Format> {
  if (path === '-' || !(await stat(path)).isDirectory()) return 'dump';
  return 'cliki2';
}

export function readItems(path: string, format: Format): AsyncIterable<Item> {
  if (format !== 'dump') throw new Refusal('invalid', `The format ${format} cannot be read.`);
  return readDump(path);
}
