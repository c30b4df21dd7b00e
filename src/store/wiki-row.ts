import type { Updateable } from 'kysely';
import type { Db } from './db.js';
import type { Tables } from './tables.js';

export function wikiRow({
  kysely,
}: Db): Promise<Pick<Tables['wiki'], 'indexed' | 'keyed' | 'started' | 'feed_id' | 'secret'>> {
  return kysely
    .selectFrom('wiki')
    .select(['indexed', 'keyed', 'started', 'feed_id', 'secret'])
    .executeTakeFirstOrThrow();
}

export async function updateWikiRow({ kysely }: Db, values: Updateable<Tables['wiki']>): Promise<void> {
  await kysely.updateTable('wiki').set(values).execute();
}
