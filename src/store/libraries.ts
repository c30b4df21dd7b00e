// What pages read about the projects of the loaded Quicklisp dist.
import { type RawBuilder, sql } from 'kysely';
import { type Db, pluck, precompiled, type Span } from './db.js';
import { DESCRIBED, librariesInTopic } from './library-articles.js';
import { libraryNamed } from './library-names.js';
import { alphabetical, type Order, pageOf, type Placed } from './paging.js';

export interface StoredLibrary {
  name: string;
  /** The one to quickload. */
  system: string;
  /** YYYY-MM-DD */
  released: string;
  repository: string | null;
  /** Null while the project is in the dist, and then the version of the last loaded dist that had it. */
  lastDist: string | null;
  /** How many projects of the dist need it. */
  dependants: number;
}

const LIBRARY = sql`name, system, released, repository, last_dist as "lastDist", dependants`;

const BY_NAME = alphabetical('sort_key');
const ORDERS = {
  dependants: [{ column: 'dependants', type: 'number', descending: true }, ...BY_NAME],
  release: [{ column: 'released', type: 'string', descending: true }, ...BY_NAME],
  name: BY_NAME,
} satisfies Record<string, Order>;

const SUBSETS = {
  wanted: sql`last_dist is null and name not in (${DESCRIBED})`,
  left: sql`last_dist is not null and name in (${DESCRIBED})`,
};

export interface LibraryQuery {
  sort: keyof typeof ORDERS;
  /** `wanted` keeps the dist's projects that have no article, and `left` those that have one and have left the dist. */
  show?: keyof typeof SUBSETS;
  /** Keeps the projects of this topic's members. */
  topicKey?: string;
}

export function pageOfLibraries(
  db: Db,
  { sort, show, topicKey }: LibraryQuery,
  span: Span,
): Promise<Placed<StoredLibrary>[]> {
  const filters: RawBuilder<unknown>[] = show ? [SUBSETS[show]] : [];
  if (topicKey !== undefined) filters.push(sql`name in (${librariesInTopic(topicKey)})`);
  return pageOf<StoredLibrary>(db, span, {
    order: ORDERS[sort],
    find: (onPage) => sql`select name, sort_key, system, released, repository, last_dist, dependants
      from libraries where ${sql.join([...filters, onPage], sql` and `)}`,
    columns: LIBRARY,
  });
}

const libraryWithName = precompiled<StoredLibrary, string>(
  (name) => sql`select ${LIBRARY} from libraries
    where name = coalesce((select own.name from libraries own where own.name = ${name}), ${libraryNamed(name)})`,
);

/** The project with this name, or else with a system of this name. */
export async function findLibrary(db: Db, name: string): Promise<StoredLibrary | undefined> {
  return (await libraryWithName(db, name))[0];
}

export async function systemsOf(db: Db, name: string): Promise<string[]> {
  return (await pluck<string>(db, sql`select name from library_systems where library = ${name}`)).sort();
}

/** The projects that this one needs, by name. */
export function needsOf(db: Db, name: string): Promise<string[]> {
  return pluck(
    db,
    sql`select l.name from library_needs n join libraries l on l.name = n.needs where n.library = ${name} order by l.sort_key`,
  );
}

/** The dist's projects that need this one, those first that are most needed themselves. */
export function dependantsOf(db: Db, name: string): Promise<string[]> {
  return pluck(
    db,
    sql`select l.name from library_needs n join libraries l on l.name = n.library
      where n.needs = ${name} and l.last_dist is null order by l.dependants desc, l.sort_key`,
  );
}
