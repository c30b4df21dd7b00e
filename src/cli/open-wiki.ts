import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Refusal } from '../refusal.js';
import { databaseFile } from '../store/sqlite/file.js';
import { openStore, type Store } from '../store/store.js';
import { assertSecretUrl, ensureWritableFolder, type StoreSettings } from './settings.js';

export function wikiExists({ data, database }: StoreSettings): boolean {
  return database !== undefined || existsSync(databaseFile(data));
}

/** Makes the wiki if there is none. */
export function openWiki({ data, database }: StoreSettings, serving = false): Promise<Store> {
  assertSecretUrl('--database', database, ['postgres', 'postgresql']);
  if (database === undefined) ensureWritableFolder(data);
  return openStore({ data, database, serving });
}

export async function withWiki<Result>(
  settings: StoreSettings,
  work: (store: Store) => Promise<Result>,
): Promise<Result> {
  const store = await openWiki(settings);
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}

/** For a command that, given the wrong folder, would succeed on an empty wiki. */
export function withExistingWiki<Result>(
  settings: StoreSettings,
  work: (store: Store) => Promise<Result>,
): Promise<Result> {
  if (!wikiExists(settings))
    throw new Refusal(
      'missing',
      `There is no wiki in ${resolve(settings.data)}. Name its folder with --data.`,
    );
  return withWiki(settings, work);
}
