// The one rule for what a name in `_Q()` means in the loaded dist, and the names to complete it with.
import { type RawBuilder, sql } from 'kysely';
import { all, atMost, type Db, pluck } from './db.js';

/** The project that `_Q(name)` means. One in the dist wins over one that has left, and then a project's name over a system's. */
export function libraryNamed(name: unknown): RawBuilder<unknown> {
  return sql`coalesce(
    (select named.name from libraries named where named.name = ${name} and named.last_dist is null),
    (select owner.name from library_systems s cross join libraries owner where s.name = ${name} and owner.name = s.library
     order by owner.last_dist is not null, owner.name <> s.name, owner.sort_key limit 1),
    (select named.name from libraries named where named.name = ${name})
  )`;
}

/**
 * The system to load for each of these names that `libraryNamed` knows: its main one if that is the project's name, or else the name.
 * Without a dist there is no result.
 */
export async function systemsFor(db: Db, names: string[]): Promise<Map<string, string> | undefined> {
  const rows = await all(
    db,
    sql<{ name: string; system: string | null }>`select given.key as name,
        (select case when l.name = given.key then l.system else given.key end
         from libraries l where l.name = ${libraryNamed(sql`given.key`)}) as system
      from wiki cross join ${db.dialect.keyTable(names)} given where dist_version is not null`,
  );
  if (rows.length === 0) return undefined;
  return new Map(rows.flatMap(({ name, system }) => (system === null ? [] : [[name, system]])));
}

/**
 * Names in the present dist for this text: itself, the projects that start with it, those that have it elsewhere,
 * and the systems that start with it. The most needed come first.
 */
export function libraryNamesLike(db: Db, typed: string, limit: number): Promise<string[]> {
  const starts = (column: string): RawBuilder<unknown> =>
    sql`substr(${sql.ref(column)}, 1, length(${typed})) = ${typed}`;
  return pluck(
    db,
    sql`select name from (
          select name, case when ${starts('name')} then 1 else 2 end as place, dependants from libraries
          where last_dist is null and (${starts('name')} or replace(name, ${typed}, '') <> name)
          union all
          select s.name, 3, l.dependants from library_systems s cross join libraries l
          where ${starts('s.name')} and l.name = s.library and l.last_dist is null
        ) found group by name
        order by name <> ${typed}, min(place), max(dependants) desc, length(name), name ${atMost(limit)}`,
  );
}
