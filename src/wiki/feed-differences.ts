import { setImmediate as breathe } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import type { Comparison } from '../diff/compare.js';
import { runJob } from '../jobs/run.js';
import type { Db } from '../store/db.js';
import { type ListedChange, sourcesOf } from '../store/revisions.js';
import { inBatches } from './walk.js';

const LIMITS = { maxRows: 40, maxCharacters: 4_000 };

/** A feed is made anew after every save, and all but one of its entries are the same as before. */
const known = new LRUCache<string, Comparison>({ max: 300 });

function keyOf({ previousDigest, digest }: ListedChange): string {
  return `${previousDigest}:${digest}`;
}

/** What each change did, cut short when long. Undefined where that would show hidden text. */
export async function differencesOf(db: Db, changes: ListedChange[]): Promise<(Comparison | undefined)[]> {
  const shown = changes.filter(({ hidden, previousHidden }) => !hidden && !previousHidden);
  const found = new Map(shown.map((change) => [change, known.get(keyOf(change))]));

  const unknown = shown.filter((change) => !found.get(change));
  for (const batch of inBatches(unknown, ({ size, growth }) => size + (size - growth))) {
    const sources = await sourcesOf(
      db,
      batch.flatMap(({ id, previousId }) => [id, previousId ?? id]),
    );
    for (const change of batch) {
      const before = change.previousId === null ? '' : (sources.get(change.previousId) ?? '');
      // The copy lets go of the sources, of which the pieces are slices.
      const comparison = structuredClone(
        await runJob('compareTexts', before, sources.get(change.id) ?? '', LIMITS),
      );
      known.set(keyOf(change), comparison);
      found.set(change, comparison);
      await breathe();
    }
  }
  return changes.map((change) => found.get(change));
}
