import { accessSync, constants, existsSync, mkdirSync, realpathSync, rmSync, statSync } from 'node:fs';
import { open, rename } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { Refusal } from '../refusal.js';
import { databaseFile } from '../store/store.js';
import type { StoreSettings } from './settings.js';

/** A system error's message without its code and its call: "permission denied". */
export function causeOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^[A-Z]+: ([^,]+),/.exec(message)?.[1] ?? message;
}

/** A system error as a refusal that names the path. Any other error is returned as it is. */
export function cannotWrite(path: string, error: unknown): unknown {
  if (!(error as NodeJS.ErrnoException).syscall) return error;
  return new Refusal('invalid', `Cannot write ${path}: ${causeOf(error)}`);
}

export function ensureWritableFolder(folder: string): void {
  try {
    mkdirSync(dirname(resolve(folder)), { recursive: true });
    // Private, since the folder will hold password hashes and addresses.
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    const cause =
      (error as NodeJS.ErrnoException).code === 'EEXIST' ? 'a file is in the way' : causeOf(error);
    throw new Refusal('invalid', `Cannot write to the data folder ${resolve(folder)}: ${cause}`);
  }
}

/**
 * Writes a file under a temporary name, and gives it its own only once it is whole and on disk. So a
 * failure leaves the earlier file of that name as it was.
 */
export async function writeAtomically(
  path: string,
  { data }: StoreSettings,
  mode: number,
  write: (temporary: string) => Promise<void>,
): Promise<void> {
  try {
    const file = replaceable(path, data);
    const temporary = `${file}.${process.pid}.part`;
    const handle = await open(temporary, 'wx', mode);
    await withCleanup(temporary, async () => {
      await write(temporary)
        .then(() => handle.sync())
        .finally(() => handle.close());
      await rename(temporary, file);
    });
  } catch (error) {
    if (error instanceof Refusal && error.kind === 'disk-full')
      throw new Refusal('disk-full', `Cannot write ${path}: the disk is full or failing`);
    throw cannotWrite(path, error);
  }
}

/** The real path of a file that may be written over. */
function replaceable(path: string, data: string): string {
  if (path.endsWith('/') || statSync(path, { throwIfNoEntry: false })?.isFile() === false)
    throw new Refusal('invalid', `${path} is a folder or a device. Name a file.`);
  const file = existsSync(path) ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path));
  const database = file.replace(/-(wal|shm|journal)$/, '');
  const isOurs = existsSync(databaseFile(data)) && realpathSync(databaseFile(data)) === database;
  if (isOurs || existsSync(`${database}-wal`))
    throw new Refusal('invalid', `${path} belongs to a database in use. Name another file.`);
  return file;
}

/** Removes a scratch file or folder when the work ends, also by Ctrl-C. */
export async function withCleanup(path: string, work: () => Promise<void>): Promise<void> {
  const remove = (): void => rmSync(path, { recursive: true, force: true });
  const interrupt = (signal: NodeJS.Signals): void => {
    remove();
    process.kill(process.pid, signal);
  };
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  try {
    await work();
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
    remove();
  }
}
