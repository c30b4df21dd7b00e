// Tells a MediaWiki export by its first bytes. Every import asks, so this loads no parser.
import { constants, gunzipSync } from 'node:zlib';

/** Enough for an export's first tag, and few enough to unpack at once. */
export const HEAD_BYTES = 4096;

const PROLOGUE = /<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^[>]*(?:\[.*?\])?\s*>/gs;

export function isGzipped(head: Buffer): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

export function startsExport(head: Buffer): boolean {
  const ascii = unpacked(head.subarray(0, HEAD_BYTES))
    .toString('latin1', 0, HEAD_BYTES)
    .replace(/[\0\x80-\xff]/g, '');
  return /^\s*<mediawiki[\s>/]/.test(ascii.replace(PROLOGUE, ''));
}

function unpacked(head: Buffer): Buffer {
  try {
    return isGzipped(head) ? gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH }) : head;
  } catch {
    return head;
  }
}
