import { sql, type Updateable } from 'kysely';
import { type Db, first } from './db.js';
import type { Tables } from './tables.js';

export function wikiRow({ kysely }: Db): Promise<Omit<Tables['wiki'], 'schema_version' | 'generation'>> {
  return kysely
    .selectFrom('wiki')
    .select(['indexed', 'started', 'feed_id', 'secret'])
    .executeTakeFirstOrThrow();
}

export async function updateWikiRow({ kysely }: Db, values: Updateable<Tables['wiki']>): Promise<void> {
  await kysely.updateTable('wiki').set(values).execute();
}

const GENERATION = sql<{ generation: number }>`select generation from wiki`;

/** Stays the same for as long as every page does. */
export async function generation(db: Db): Promise<number | undefined> {
  return (await first(db, GENERATION))?.generation;
}
