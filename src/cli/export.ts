import { createWriteStream, existsSync, statSync } from 'node:fs';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Refusal } from '../refusal.js';
import type { Store } from '../store/store.js';
import { dumpLines } from '../transfer/write/dump.js';
import { writeStaticSite } from '../transfer/write/static-site.js';
import type { Settings } from '../wiki/settings/fields.js';
import { cannotWrite, writeAtomically } from './files.js';
import { rebuildIfDue, withExistingWiki } from './open-wiki.js';
import type { DisplaySettings, StoreSettings } from './settings.js';
import { counted } from './terminal.js';

interface Options extends StoreSettings, DisplaySettings, Partial<Pick<Settings, 'anonymousAuthors'>> {
  format: 'dump' | 'html';
  withAccounts?: boolean;
}

export function exportTo(path: string | undefined, options: Options): Promise<void> {
  const file = path === '-' || path === '/dev/stdout' ? undefined : path;
  return withExistingWiki(options, (store) =>
    (options.format === 'html' ? site : dump)(store, file, options),
  );
}

async function dump(store: Store, file: string | undefined, options: Options): Promise<void> {
  const faithful = options.withAccounts ?? false;
  const writeTo = (output: Writable): Promise<void> =>
    store.snapshot((db) => pipeline(dumpLines(db, faithful, options), output));
  if (file === undefined) return writeTo(process.stdout);
  if (existsSync(file) && statSync(file).isFIFO()) return writeTo(createWriteStream(file));
  await writeAtomically(file, options, faithful ? 0o600 : 0o666, (temporary) =>
    writeTo(createWriteStream(temporary)),
  );
  console.log(`Wrote ${file}.`);
}

async function site(store: Store, folder: string | undefined, options: Options): Promise<void> {
  if (folder === undefined) throw new Refusal('invalid', 'A static site needs a folder to go in.');
  if (options.withAccounts)
    throw new Refusal('invalid', '--with-accounts is for dumps. A static site has no accounts.');
  await rebuildIfDue(store, options);
  const articles = await store
    .snapshot((db) => writeStaticSite(db, folder, options))
    .catch((error: unknown) => {
      throw cannotWrite(folder, error);
    });
  console.log(`Wrote ${counted(articles, 'article')} to ${folder}. Start at its index.html.`);
}
