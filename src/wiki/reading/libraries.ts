// The projects of the loaded Quicklisp dist, with their articles. Without a dist, nothing here asks the database.
import { LIBRARY_TIES, titleTag, topicTag } from '../../cache-tags.js';
import { quickloadForm } from '../../markup/library-names.js';
import { titleKey } from '../../markup/title.js';
import { Refusal } from '../../refusal.js';
import { findArticle } from '../../store/articles.js';
import type { Db, Span } from '../../store/db.js';
import * as stored from '../../store/libraries.js';
import { articlesOfLibraries, libraryOfArticle, topicHasLibraries } from '../../store/library-articles.js';
import type { Placed } from '../../store/paging.js';
import type { LoadedDist } from '../../store/wiki-row.js';
import { type Actor, readAs } from '../permissions.js';
import { parseTitle, usableTitle } from '../titles.js';
import type { Wiki } from '../wiki.js';

export const LIBRARY_SORTS = ['dependants', 'release', 'name'] as const;
export const LIBRARY_SUBSETS = ['wanted', 'left'] as const;

/** How many of a project's dependants its box names. */
const DEPENDANTS_IN_BOX = 3;

export type { LoadedDist };
export type LibraryFacts = stored.StoredLibrary;

/** A project's name, and the title of its article if it has one. */
export interface LibraryLink {
  name: string;
  article?: string;
}

/** `articles` has the titles of the articles about the project, its own first. */
export type ListedLibrary = LibraryFacts & { articles: string[] };

export interface LibraryBox extends LibraryFacts {
  dist: LoadedDist;
  /** The `ql:quickload` form. */
  form: string;
  needs: LibraryLink[];
  /** The dependants that are most needed themselves come first. A box has only a few. */
  neededBy: LibraryLink[];
}

export type Library = LibraryBox & ListedLibrary & { systems: string[] };

export interface LibraryFilters {
  sort?: (typeof LIBRARY_SORTS)[number];
  /** `wanted` keeps the projects that lack an article, and `left` those that have one and have left the dist. */
  show?: (typeof LIBRARY_SUBSETS)[number];
  /** A topic's title or alias. */
  topic?: string;
}

/** The loaded dist. It refuses if there is none. */
export function distOf({ dist }: Wiki): LoadedDist {
  if (!dist)
    throw new Refusal('missing', 'This wiki has loaded no Quicklisp dist, so it knows no libraries.');
  return dist;
}

export async function listLibraries(
  wiki: Wiki,
  actor: Actor,
  { sort = 'dependants', show, topic }: LibraryFilters,
  span: Span,
): Promise<Placed<ListedLibrary>[]> {
  const { bulk } = await readAs(wiki, actor);
  distOf(wiki);
  const topicKey = topic === undefined ? undefined : parseTitle(topic).key;
  const rows = await stored.pageOfLibraries(bulk, { sort, show, topicKey }, span);
  const articles = await articlesOfLibraries(
    bulk,
    rows.map(({ name }) => name),
  );
  return rows.map((row) => ({ ...row, articles: articles.get(row.name) ?? [] }));
}

/** The project with this name, or with a system of this name, in any case. */
export async function lookUpLibrary(
  wiki: Wiki,
  actor: Actor,
  typed: string,
): Promise<LibraryFacts | undefined> {
  const name = wiki.dist && usableTitle(typed)?.toLowerCase();
  return name ? stored.findLibrary((await readAs(wiki, actor)).read, name) : undefined;
}

/** `lookUpLibrary` with all that the wiki knows of the project. It refuses an unknown name. */
export async function readLibrary(wiki: Wiki, actor: Actor, typed: string): Promise<Library> {
  const { bulk } = await readAs(wiki, actor);
  const dist = distOf(wiki);
  const facts = await lookUpLibrary(wiki, actor, typed);
  if (!facts) throw new Refusal('missing', `Quicklisp has no project or system named "${typed}".`);
  return { ...(await withRelations(bulk, facts)), dist, systems: await stored.systemsOf(bulk, facts.name) };
}

async function withRelations(
  db: Db,
  facts: LibraryFacts,
  mostDependants?: number,
): Promise<Omit<Library, 'dist' | 'systems'>> {
  const needs = await stored.needsOf(db, facts.name);
  const neededBy = (await stored.dependantsOf(db, facts.name)).slice(0, mostDependants);
  const articles = await articlesOfLibraries(db, [facts.name, ...needs, ...neededBy]);
  const link = (name: string): LibraryLink => ({ name, article: articles.get(name)?.[0] });
  return {
    ...facts,
    form: quickloadForm(facts.system),
    articles: articles.get(facts.name) ?? [],
    needs: needs.map(link),
    neededBy: neededBy.map(link),
  };
}

/** The box of the article with this key, if it is about a project. */
export async function readBox(wiki: Wiki, actor: Actor, key: string): Promise<LibraryBox | undefined> {
  if (!wiki.dist) return undefined;
  const box = await loadBox((await readAs(wiki, actor)).read, wiki.dist, key);
  // The article's own tags cover which project it has. These cover which articles the other projects have.
  if (box) actor.tags?.add(LIBRARY_TIES);
  for (const { name } of box ? [...box.needs, ...box.neededBy] : [])
    actor.tags?.add(titleTag(titleKey(name)));
  return box;
}

/** `readBox` without a check of permissions, for the commands. */
export async function loadBox(db: Db, dist: LoadedDist, key: string): Promise<LibraryBox | undefined> {
  const name = await libraryOfArticle(db, key);
  const facts = name === undefined ? undefined : await stored.findLibrary(db, name);
  return facts && { ...(await withRelations(db, facts, DEPENDANTS_IN_BOX)), dist };
}

/** Whether the topic with this key has a table of libraries that is not empty. */
export async function hasLibraries(wiki: Wiki, actor: Actor, key: string): Promise<boolean> {
  if (!wiki.dist) return false;
  actor.tags?.add(topicTag(key)).add(LIBRARY_TIES);
  return topicHasLibraries((await readAs(wiki, actor)).bulk, key);
}

/** A title under which an editor can start a project's article: its name, unless an article about something else has that. */
export async function titleForLibrary(wiki: Wiki, actor: Actor, name: string): Promise<string> {
  const { read } = await readAs(wiki, actor);
  for (let attempt = 0; ; attempt++) {
    const title = attempt === 0 ? name : `${name} (library${attempt > 1 ? ` ${attempt}` : ''})`;
    const holder = await findArticle(read, titleKey(title));
    if (!holder || (holder.key === titleKey(title) && !holder.live && !holder.protected && !holder.withheld))
      return title;
  }
}
