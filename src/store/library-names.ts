// What the names in `_Q()` mean in the loaded dist.
import { type RawBuilder, sql } from 'kysely';
import { all, atMost, type Db, pluck } from './db.js';
import { libraryNamed } from './library-articles.js';

/**
 * The system to load for each of these names that the dist knows: a project's main one, or else the system itself.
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
