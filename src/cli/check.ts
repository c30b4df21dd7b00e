import { Refusal } from '../refusal.js';
import type { Store } from '../store/store.js';
import { faultsIn } from '../wiki/check.js';
import { rebuild } from '../wiki/rebuild.js';
import { withExistingWiki } from './open-wiki.js';
import type { StoreSettings } from './settings.js';
import { counted, printable } from './terminal.js';

const FAULTS_SHOWN = 50;

function report(store: Store): Promise<{ count: number; repairable: boolean }> {
  return store.snapshot(async (db) => {
    const found = { count: 0, repairable: true };
    for await (const { message, derived } of faultsIn(db)) {
      if (found.count++ < FAULTS_SHOWN) console.log(printable(message));
      found.repairable &&= derived;
    }
    return found;
  });
}

export function check(options: StoreSettings & { repair?: boolean }): Promise<void> {
  return withExistingWiki(options, async (store) => {
    if (options.repair) {
      await rebuild(store);
      console.log('Rebuilt the derived tables.');
    }
    const { count, repairable } = await report(store);
    if (count === 0) return console.log('The database is sound.');
    const remedy = repairable
      ? 'No text is lost: run "cliki check --repair".'
      : 'The database is damaged: restore a backup, and save what can be read with "cliki export".';
    throw new Refusal('invalid', `Found ${counted(count, 'fault')}. ${remedy}`);
  });
}
