import { byteLength } from '../text.js';

export const MAX_SOURCE_BYTES = 1024 * 1024;
export const MAX_NESTING = 100;

/** The only changes that saving makes to a source. */
export function normalizeSource(typed: string): string {
  return typed.replace(/\r\n?/g, '\n').trim();
}

/** Counts the leading lines that normalizing removes, to map a warning's line to the typed text. */
export function trimmedLines(typed: string): number {
  const lead = typed.slice(0, typed.length - typed.trimStart().length);
  return lead.match(/\r\n?|\n/g)?.length ?? 0;
}

/** Why a normalized source is too large for an article, if it is. */
export function sizeFault(source: string): string | undefined {
  const bytes = byteLength(source);
  if (bytes <= MAX_SOURCE_BYTES) return undefined;
  return `An article can hold at most 1 MiB (1,048,576 bytes), and this text has ${bytes.toLocaleString('en')} bytes. Split it in two.`;
}

export const tooDeepFault = (line: number): string =>
  `Elements can be nested at most ${MAX_NESTING} deep, and line ${line} goes deeper. Look for tags that are never closed.`;
