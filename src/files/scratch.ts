// The temporary folder, where a file's bytes wait while they are not needed in memory.
import type { FileHandle } from 'node:fs/promises';
import { Refusal } from '../refusal.js';

const LARGE_BYTES = 1024 * 1024;
const ALWAYS_MAPPED_BYTES = 33 * 1024 * 1024;

export function noTemporaryRoom(cause: unknown): never {
  const message = "The server's temporary folder is full or cannot be written, so it can take no file.";
  throw new Refusal('disk-full', message, { cause });
}

/**
 * Once glibc has freed a block of up to 32 MiB, each thread keeps twice that much for itself. A larger block always goes
 * back to the system, and its untouched end costs nothing.
 */
export async function readWhole(file: FileHandle): Promise<Buffer> {
  const { size } = await file.stat();
  const room = Buffer.allocUnsafeSlow(size < LARGE_BYTES ? size : Math.max(size, ALWAYS_MAPPED_BYTES));
  const { bytesRead } = await file.read(room, 0, size, 0);
  return room.subarray(0, bytesRead);
}
