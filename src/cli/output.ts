import { existsSync, realpathSync, statSync } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { Refusal } from '../refusal.js';
import { databaseFile } from '../store/sqlite/file.js';
import { causeOf, type StoreSettings } from './settings.js';

/**
 * Writes a file under a temporary name, and gives it its own only once it is whole and on disk. So a
 * failure leaves the earlier file of that name as it was.
 */
export async function writeWhole(
  path: string,
  { data }: StoreSettings,
  mode: number,
  write: (temporary: string) => Promise<void>,
): Promise<void> {
  const file = existsSync(path) ? realpathSync(path) : path;
  if (existsSync(file)) {
    if (!statSync(file).isFile())
      throw new Refusal('invalid', `${path} is a folder or a device. Name a file.`);
    const isOurs = existsSync(databaseFile(data)) && realpathSync(databaseFile(data)) === file;
    if (isOurs || existsSync(`${file}-wal`))
      throw new Refusal('invalid', `${path} is a database in use. Name another file.`);
  }

  const temporary = `${file}.${process.pid}.part`;
  try {
    const handle = await open(temporary, 'wx', mode);
    await write(temporary)
      .then(() => handle.sync())
      .finally(() => handle.close());
    await rename(temporary, file);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw new Refusal('invalid', `Cannot write ${path}: ${causeOf(error)}`);
  }
}
