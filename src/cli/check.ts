import { Refusal } from '../refusal.js';
import { wikiRow } from '../store/wiki-row.js';
import { type Fault, faultsIn, storageFaults } from '../wiki/maintenance/check.js';
import { emptySearchIndex, rebuild } from '../wiki/maintenance/rebuild.js';
import { withExistingWiki } from './open-wiki.js';
import type { StoreSettings } from './settings.js';
import { counted, printable } from './terminal.js';

const FAULTS_SHOWN = 50;

/** Prints the faults, and fails if there is one. */
async function report(faults: AsyncIterable<Fault> | Fault[]): Promise<void> {
  let count = 0;
  let repairable = true;
  for await (const { message, derived } of faults) {
    if (count++ < FAULTS_SHOWN) console.log(printable(message));
    repairable &&= derived;
  }
  if (count === 0) return;
  const remedy = repairable
    ? 'They lie in the derived tables: run "cliki check --repair".'
    : 'The database is damaged: restore a backup. If "cliki export --with-accounts" still works, import its dump into an empty wiki instead, to keep the later edits.';
  throw new Refusal('invalid', `Found ${counted(count, 'fault')}. ${remedy}`);
}

export function check(options: StoreSettings & { repair?: boolean }): Promise<void> {
  return withExistingWiki(options, async (store) => {
    // After an upgrade, the derived tables are known to be outdated, which is no fault to report.
    if (options.repair || !(await wikiRow(store.read)).indexed) {
      const damage = await storageFaults(store.read);
      // Writing to a damaged file can spread the damage.
      await report(damage.filter(({ derived }) => !derived));
      if (damage.length > 0) await emptySearchIndex(store);
      await rebuild(store);
      console.log('Rebuilt the derived tables.');
    }
    await store.snapshot((db) => report(faultsIn(db)));
    console.log('The database is sound.');
  });
}
