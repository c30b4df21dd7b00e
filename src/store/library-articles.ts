// The one rule for which project an article is about, and which articles a project has.
import { type RawBuilder, sql } from 'kysely';
import { resolved } from './articles.js';
import { all, type Db, precompiled } from './db.js';
import { libraryNamed } from './library-names.js';

type Sql = RawBuilder<unknown>;

/**
 * The project of the article `a`, or null. A tie decides alone, even one that names no project, as `_Q(-)` does.
 * Without a tie the title decides, or else the first of the aliases that are projects' names.
 */
const LIBRARY = sql`case when exists (select 1 from library_ties tie where tie.source = a.key)
  then (select ${libraryNamed(sql`tie.name`)} from library_ties tie where tie.source = a.key)
  else coalesce(
    (select min(titled.name) from libraries titled where titled.key = a.key),
    (select aliased.name from aliases former cross join libraries aliased
     where former.article_id = a.id and aliased.key = former.key order by aliased.sort_key limit 1)
  ) end`;

/** Selects the `library`, `title`, `key` and `sort_key` of the live articles with these keys that have a project. */
function articlesWithLibrary(keys: Sql): Sql {
  return sql`select * from (
    select ${LIBRARY} as library, a.title, a.key, a.sort_key from (${keys}) candidate cross join articles a
    where a.key = candidate.key and a.live + 0 = 1 and a.withheld + 0 = 0
  ) matched where library is not null`;
}

/** `articlesWithLibrary` for the articles whose tie, title or alias names one of these projects or their systems. */
function articlesNaming(names: Sql): Sql {
  return articlesWithLibrary(sql`with sought as (select name, key from libraries where name in (${names}))
    select ${resolved(sql`sought.key`)} as key from sought
    union select t.source from sought cross join library_ties t where t.name = sought.name
    union select t.source from sought cross join library_systems s cross join library_ties t
      where s.library = sought.name and t.name = s.name`);
}

/** Selects the names of the projects that have an article. */
export const DESCRIBED = sql`select library from (${articlesNaming(sql`select name from libraries`)}) described`;

/** Selects the names of the projects of a topic's members. */
export function librariesInTopic(key: string): Sql {
  const members = sql`select source as key from links where target = ${resolved(key)} and kind = 'topic'`;
  return sql`select library from (${articlesWithLibrary(members)}) member`;
}

/** Whether any of a topic's members has a project. */
export async function topicHasLibraries(db: Db, key: string): Promise<boolean> {
  return (await all(db, sql`${librariesInTopic(key)} limit 1`)).length > 0;
}

const libraryWithArticle = precompiled<{ library: string }, string>((key) =>
  articlesWithLibrary(sql`select cast(${key} as text) as key`).$castTo(),
);

/** The name of the project that the article with this key is about. */
export async function libraryOfArticle(db: Db, key: string): Promise<string | undefined> {
  return (await libraryWithArticle(db, key))[0]?.library;
}

const rankedArticles = precompiled<{ library: string; title: string }, string[]>(
  (names, dialect) => sql`select found.library, found.title
    from (${articlesNaming(sql`select key from ${dialect.keyTable(names)} given`)}) found
    join libraries l on l.name = found.library
    order by found.key = l.key desc, exists (select 1 from library_ties where source = found.key) desc, found.sort_key`,
);

/**
 * The titles of each project's articles, its own first: the one whose title is the project's name, then the tied ones
 * in the order of titles, and then the one that has the name as an alias.
 */
export async function articlesOfLibraries(db: Db, names: string[]): Promise<Map<string, string[]>> {
  const titles = new Map(names.map((name): [string, string[]] => [name, []]));
  if (names.length === 0) return titles;
  for (const { library, title } of await rankedArticles(db, names)) titles.get(library)?.push(title);
  return titles;
}
