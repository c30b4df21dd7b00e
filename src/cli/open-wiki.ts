import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Refusal } from '../refusal.js';
import { databaseFile } from '../store/sqlite/file.js';
import { openStore, type Store, type StoreOptions } from '../store/store.js';
import { ensureWritableFolder } from './files.js';
import { assertSecretUrl, type StoreSettings } from './settings.js';

type Manner = Pick<StoreOptions, 'serving' | 'mayCreate'>;

/** Makes the wiki if there is none, unless told not to. */
export async function openWiki({ data, database }: StoreSettings, manner: Manner = {}): Promise<Store> {
  assertSecretUrl('--database', database, ['postgres', 'postgresql']);
  if (database === undefined) {
    if (manner.mayCreate === false && !existsSync(databaseFile(data)))
      throw new Refusal('missing', `There is no wiki in ${resolve(data)}. Name its folder with --data.`);
    ensureWritableFolder(data);
  }
  return openStore({ data, database, ...manner });
}

export async function withWiki<Result>(
  settings: StoreSettings,
  work: (store: Store) => Promise<Result>,
  manner?: Manner,
): Promise<Result> {
  const store = await openWiki(settings, manner);
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}

/** For a command that, given the wrong folder or database, would succeed on an empty wiki. */
export function withExistingWiki<Result>(
  settings: StoreSettings,
  work: (store: Store) => Promise<Result>,
): Promise<Result> {
  return withWiki(settings, work, { mayCreate: false });
}

export async function wikiExists(settings: StoreSettings): Promise<boolean> {
  try {
    return await withExistingWiki(settings, () => Promise.resolve(true));
  } catch (error) {
    if (error instanceof Refusal && error.kind === 'missing') return false;
    throw error;
  }
}
