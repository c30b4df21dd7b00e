// How a Quicklisp dist joins the one that the wiki has.
import { normalizeTitle, titleKey } from '../../markup/title.js';
import { Refusal } from '../../refusal.js';
import { sortKey } from '../../search/sort-key.js';
import type { Db } from '../../store/db.js';
import { deleteDist, type Dist, type DistLibrary, replaceDist, storedDist } from '../../store/dist.js';
import type { Store } from '../../store/store.js';
import { wikiRow } from '../../store/wiki-row.js';
import { someOf } from '../../text.js';

/** A dist may take a project back to an earlier release, but not this many. */
const MAX_EARLIER_RELEASES = 20;

/** What the sources say of each project that they list: its repository, or that it has none on the web. */
export type Repositories = Map<string, string | undefined>;

export const libraryKey = (name: string): string => titleKey(normalizeTitle(name));

export const presentIn = (dist: Dist | undefined): DistLibrary[] =>
  dist?.libraries.filter(({ lastDist }) => !lastDist) ?? [];

/** Replaces the wiki's facts in one transaction. Returns them as they were and as they are. */
export function loadDist(
  store: Store,
  dist: Dist,
  repositories: Repositories = new Map(),
): Promise<{ before?: Dist; after: Dist }> {
  return store.write(async (db) => {
    const before = await storedDist(db);
    if (before) assertFollows(dist, before);
    const after = mergeDists(dist, before);
    for (const library of after.libraries)
      if (repositories.has(library.name)) library.repository = repositories.get(library.name);
    await saveDist(db, after);
    return { before, after };
  });
}

/** Returns the version that was loaded, if any. */
export function unloadDist(store: Store): Promise<string | undefined> {
  return store.write(async (db) => {
    const { dist_version: version } = await wikiRow(db);
    if (version !== null) await deleteDist(db);
    return version ?? undefined;
  });
}

/** The newer dist, with what only the older one knows: repositories, and the projects that have left. */
export function mergeDists(newer: Dist, older: Dist | undefined): Dist {
  const libraries = new Map<string, DistLibrary>();
  for (const library of older?.libraries ?? [])
    libraries.set(library.name, { ...library, lastDist: library.lastDist ?? older?.version });
  for (const library of newer.libraries) {
    const repository = library.repository ?? libraries.get(library.name)?.repository;
    libraries.set(library.name, { ...library, repository });
  }
  return { version: newer.version, libraries: [...libraries.values()] };
}

export async function saveDist(db: Db, dist: Dist): Promise<void> {
  const dependants = new Map<string, number>();
  for (const name of presentIn(dist).flatMap(({ needs }) => needs))
    dependants.set(name, (dependants.get(name) ?? 0) + 1);
  const indexed = dist.libraries.map((library) => {
    const key = libraryKey(library.name);
    return { ...library, key, sortKey: sortKey(key), dependants: dependants.get(library.name) ?? 0 };
  });
  await replaceDist(db, dist.version, indexed);
}

/** Refuses an older dist, and files that cannot be of the version that they claim. */
function assertFollows(dist: Dist, held: Dist): void {
  const refusal = (cause: string): Refusal => new Refusal('conflict', `${cause} Nothing was changed.`);
  if (dist.version < held.version)
    throw refusal(`This dist, ${dist.version}, is older than the wiki's, ${held.version}.`);
  const dates = new Map(dist.libraries.map(({ name, released }) => [name, released]));
  const earlier = presentIn(held).filter(({ name, released }) => (dates.get(name) ?? released) < released);
  if (earlier.length > MAX_EARLIER_RELEASES) {
    throw refusal(
      `distinfo.txt says ${dist.version}, but releases.txt is from an older dist: ${earlier.length} of its releases are older than the wiki's.`,
    );
  }
  const missing = presentIn(held).flatMap(({ name }) => (dates.has(name) ? [] : name));
  if (dist.version === held.version && missing.length > 0) {
    throw refusal(
      `The wiki has this dist, ${dist.version}, with projects that these files lack (${someOf(missing)}), so they are cut short or from another dist.`,
    );
  }
}
