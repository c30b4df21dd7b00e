import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Refusal } from '../refusal.js';
import { databaseFile, openStore, type Store, type StoreOptions } from '../store/store.js';
import { wikiRow } from '../store/wiki-row.js';
import { ensureWritableFolder } from './files.js';
import { assertSecretUrl, type StoreSettings } from './settings.js';

type OpenOptions = Pick<StoreOptions, 'serving' | 'mayCreate'>;
type Work<Result> = (store: Store) => Promise<Result>;

/** Opens the wiki, and creates it unless `mayCreate` is false. */
export async function openWiki({ data, database }: StoreSettings, options: OpenOptions = {}): Promise<Store> {
  assertSecretUrl('--database', database, ['postgres', 'postgresql']);
  if (database === undefined) {
    if (options.mayCreate === false && !existsSync(databaseFile(data)))
      throw new Refusal('missing', `There is no wiki in ${resolve(data)}. Name its folder with --data.`);
    ensureWritableFolder(data);
  }
  const store = await openStore({ data, database, ...options });
  try {
    if (!(await wikiRow(store.read)).keyed) await renewKeys({ data, database });
    return store;
  } catch (error) {
    await store.close();
    throw error;
  }
}

/** Finishes a migration, on connections of its own whose statements may take longer than a page's. */
async function renewKeys(options: StoreOptions): Promise<void> {
  // Loaded only now, since it brings the parsers.
  const { rekey } = await import('../wiki/maintenance/rekey.js');
  const store = await openStore(options);
  // Standard output may be a dump.
  for (const note of await rekey(store).finally(() => store.close())) console.error(note);
}

/** Rebuilds the derived tables if a migration has asked for it. Commands that read them call this first. */
export async function rebuildIfDue(store: Store, settings: StoreSettings, stop?: AbortSignal): Promise<void> {
  if ((await wikiRow(store.read)).indexed) return;
  console.log('Rebuilding the links, topics and search index…');
  // Loaded only now, since it brings the parsers.
  const { rebuild } = await import('../wiki/maintenance/rebuild.js');
  // On connections of its own, whose statements may take longer than a page's.
  await withWiki(settings, (patient) => rebuild(patient, stop));
}

export async function withWiki<Result>(
  settings: StoreSettings,
  work: Work<Result>,
  options?: OpenOptions,
): Promise<Result> {
  const store = await openWiki(settings, options);
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}

/** Like `withWiki`, but creates nothing, so that a wrong folder or database is an error. */
export function withExistingWiki<Result>(settings: StoreSettings, work: Work<Result>): Promise<Result> {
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
