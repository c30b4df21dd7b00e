// The facts of a Quicklisp dist, read and written as a whole.
import { sql } from 'kysely';
import { EVERYTHING } from '../cache-tags.js';
import { outdate } from './cache-log.js';
import { all, type Db } from './db.js';
import type { Tables } from './tables.js';
import { updateWikiRow, wikiRow } from './wiki-row.js';

/** A project of Quicklisp. The migration that makes the table `libraries` describes the fields. */
export interface DistLibrary {
  name: string;
  system: string;
  released: string;
  repository?: string;
  lastDist?: string;
  systems: string[];
  needs: string[];
}

export interface Dist {
  /** A date, as YYYY-MM-DD. */
  version: string;
  libraries: DistLibrary[];
}

/** A library with the columns that follow from the others. */
export type IndexedLibrary = DistLibrary & { key: string; sortKey: string; dependants: number };

const TABLES = ['libraries', 'library_systems', 'library_needs'] as const;

export async function storedDist(db: Db): Promise<Dist | undefined> {
  const { dist_version: version } = await wikiRow(db);
  if (version === null) return undefined;
  const rows = await all(
    db,
    sql<
      Tables['libraries']
    >`select name, system, released, repository, last_dist from libraries order by name`,
  );
  const libraries = new Map<string, DistLibrary>();
  for (const { name, system, released, repository, last_dist: lastDist } of rows) {
    const optional = { repository: repository ?? undefined, lastDist: lastDist ?? undefined };
    libraries.set(name, { name, system, released, ...optional, systems: [], needs: [] });
  }
  const systems = sql<
    Tables['library_systems']
  >`select library, name from library_systems order by library, name`;
  for (const { library, name } of await all(db, systems)) libraries.get(library)?.systems.push(name);
  const edges = sql<
    Tables['library_needs']
  >`select library, needs from library_needs order by library, needs`;
  for (const { library, needs } of await all(db, edges)) libraries.get(library)?.needs.push(needs);
  return { version, libraries: [...libraries.values()] };
}

export async function deleteDist(db: Db): Promise<void> {
  outdate(db, EVERYTHING);
  for (const table of TABLES) await all(db, sql`delete from ${sql.table(table)}`);
  await updateWikiRow(db, { dist_name: null, dist_version: null });
}

export async function replaceDist(db: Db, version: string, libraries: IndexedLibrary[]): Promise<void> {
  await deleteDist(db);
  await updateWikiRow(db, { dist_name: 'quicklisp', dist_version: version });
  const columns = ['name', 'key', 'sort_key', 'system', 'released', 'repository', 'last_dist'];
  const names = sql.raw(columns.join(', '));
  const rows = libraries.map(({ name, key, sortKey, system, released, repository, lastDist, dependants }) => [
    name,
    key,
    sortKey,
    system,
    released,
    repository,
    lastDist,
    dependants,
  ]);
  await all(
    db,
    sql`insert into libraries (${names}, dependants) select ${names}, cast(dependants as integer)
        from ${db.dialect.table([...columns, 'dependants'], JSON.stringify(rows))} given`,
  );
  for (const [table, list] of [
    ['library_systems', 'systems'],
    ['library_needs', 'needs'],
  ] as const) {
    const pairs = libraries.flatMap((library) => library[list].map((name) => [library.name, name]));
    await all(
      db,
      sql`insert into ${sql.table(table)}
          select library, name from ${db.dialect.table(['library', 'name'], JSON.stringify(pairs))} given`,
    );
  }
}
