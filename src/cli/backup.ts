import { Refusal } from '../refusal.js';
import { copyDatabase } from '../store/sqlite/dialect.js';
import { writeAtomically } from './files.js';
import { withExistingWiki } from './open-wiki.js';
import type { StoreSettings } from './settings.js';

export function backup(file: string, settings: StoreSettings): Promise<void> {
  if (settings.database) throw new Refusal('invalid', 'This wiki is in PostgreSQL: back it up with pg_dump.');
  return withExistingWiki(settings, async (store) => {
    await writeAtomically(file, settings, 0o600, (temporary) => copyDatabase(store.read, temporary));
    console.log(`Copied the database to ${file}.`);
  });
}
