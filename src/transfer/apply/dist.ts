import { isDeepStrictEqual } from 'node:util';
import type { Db } from '../../store/db.js';
import { type Dist, storedDist } from '../../store/dist.js';
import { mergeDists, saveDist } from '../../wiki/maintenance/dist.js';
import type { Run } from './articles.js';

/** The newer of the two dists gives the facts, and the older adds its memory. So a dump and a dist can come in any order. */
export async function applyDist(db: Db, dist: Dist, { dryRun, report }: Run): Promise<void> {
  const held = await storedDist(db);
  const merged = held && held.version >= dist.version ? mergeDists(held, dist) : mergeDists(dist, held);
  const before = new Map(held?.libraries.map((library) => [library.name, library]));
  for (const library of merged.libraries) {
    const former = before.get(library.name);
    report.tallies.libraries[
      !former ? 'added' : isDeepStrictEqual(former, library) ? 'unchanged' : 'updated'
    ]++;
  }
  if (!dryRun) await saveDist(db, merged);
}
