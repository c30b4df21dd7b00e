import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream, existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { StaticItem } from '../items.js';
import type { Run } from './articles.js';

async function digestOfFile(path: string): Promise<string> {
  const digest = createHash('sha256');
  await pipeline(createReadStream(path), digest);
  return digest.digest('hex');
}

/** Copies a file into the data folder's `static/`, but never over one that is there. */
export async function copyFile({ from, to }: StaticItem, run: Run & { data: string }): Promise<void> {
  const { data, dryRun, report } = run;
  const target = join(data, 'static', to);
  // Copy atomically, or a second run would take a half-written file for a different one.
  const temporary = join(dirname(target), `.import-${process.pid}`);
  try {
    if (existsSync(target)) {
      if ((await digestOfFile(from)) === (await digestOfFile(target))) report.tallies.files.unchanged++;
      else report.skip('files', from, `the wiki has another file as static/${to}, and keeps it`);
      return;
    }
    if (!dryRun) {
      await mkdir(dirname(target), { recursive: true });
      await pipeline(createReadStream(from), createWriteStream(temporary));
      await rename(temporary, target);
    }
    report.tallies.files.added++;
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    report.skip('files', from, `it could not be copied (${(error as Error).message})`);
  }
}
