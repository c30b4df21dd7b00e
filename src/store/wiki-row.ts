import type { Updateable } from 'kysely';
import type { Db } from './db.js';
import type { Tables } from './tables.js';

const COLUMNS = [
  'indexed',
  'keyed',
  'started',
  'feed_id',
  'secret',
  'pseudonym_key',
  'pseudonyms_fixed',
  'dist_name',
  'dist_version',
] as const;

export function wikiRow({ kysely }: Db): Promise<Pick<Tables['wiki'], (typeof COLUMNS)[number]>> {
  return kysely.selectFrom('wiki').select(COLUMNS).executeTakeFirstOrThrow();
}

export interface LoadedDist {
  name: string;
  version: string;
}

/** The Quicklisp dist that the wiki has loaded, if any. */
export async function loadedDist(db: Db): Promise<LoadedDist | undefined> {
  const { dist_name: name, dist_version: version } = await wikiRow(db);
  return name === null || version === null ? undefined : { name, version };
}

export async function updateWikiRow({ kysely }: Db, values: Updateable<Tables['wiki']>): Promise<void> {
  await kysely.updateTable('wiki').set(values).execute();
}
