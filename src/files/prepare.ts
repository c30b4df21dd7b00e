// Turns the bytes that somebody brings into those that the wiki stores.
import { createHash } from 'node:crypto';
import { type FileContent, isPicture } from '../file-content.js';
import { Refusal } from '../refusal.js';
import { paced } from '../semaphore.js';
import { cleanPicture } from './pictures.js';
import { svgTagIn, textIn, typeOf } from './types.js';

export interface PreparedFile {
  content: FileContent;
  bytes: Buffer;
}

/** Refuses a file that is empty, damaged or of a type that the wiki does not take. */
export async function prepareFile(given: Buffer): Promise<PreparedFile> {
  if (given.length === 0) throw new Refusal('invalid', 'This file is empty.');
  const type = await typeOf(given);
  const { bytes, ...dimensions } =
    type === 'image/svg+xml'
      ? { bytes: given, ...dimensionsOfSvg(given) }
      : isPicture({ type })
        ? await cleanPicture(given)
        : { bytes: given };
  const digest = await digestOf(bytes);
  return { content: { type, size: bytes.length, digest, ...dimensions }, bytes };
}

const HASHED_AT_ONCE = 1024 * 1024;

async function digestOf(bytes: Buffer): Promise<string> {
  const hash = createHash('sha256');
  const starts = Array.from(
    { length: Math.ceil(bytes.length / HASHED_AT_ONCE) },
    (_, i) => i * HASHED_AT_ONCE,
  );
  for await (const start of paced(starts)) hash.update(bytes.subarray(start, start + HASHED_AT_ONCE));
  return hash.digest('hex');
}

const PIXELS_PER_UNIT: Record<string, number> = {
  '': 1,
  px: 1,
  pt: 96 / 72,
  in: 96,
  mm: 96 / 25.4,
  cm: 96 / 2.54,
};

/** Reads only the start tag: a drawing is never rendered here. */
function dimensionsOfSvg(bytes: Buffer): Pick<FileContent, 'width' | 'height'> {
  const tag = svgTagIn(textIn(bytes)?.head ?? '') ?? '';
  if (!/\sxmlns[:\s=]/.test(tag))
    throw new Refusal(
      'invalid',
      'Browsers would not show this drawing: its <svg> tag lacks xmlns="http://www.w3.org/2000/svg".',
    );
  const attribute = (name: string): string =>
    new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`).exec(tag)?.[1] ?? '';
  const length = (name: string): number => {
    const [, number, unit = ''] = /^([\d.]+)([a-z%]*)$/.exec(attribute(name).trim()) ?? [];
    return Number(number) * (PIXELS_PER_UNIT[unit] ?? NaN);
  };
  const box = attribute('viewBox')
    .trim()
    .split(/[\s,]+/)
    .slice(2)
    .map(Number);
  const [width = 0, height = 0] = (
    length('width') && length('height') ? [length('width'), length('height')] : box
  ).map(Math.round);
  return [width, height].every((side) => side >= 1 && side < 1e6) ? { width, height } : {};
}
