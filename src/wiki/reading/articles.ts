import { articleTag, sectionsTag, titleTag, topicTag } from '../../cache-tags.js';
import type { Compiled, Outline } from '../../jobs/analyse.js';
import { runJob, runJobFor } from '../../jobs/run.js';
import {
  type Anchors,
  type Facts,
  MAX_LISTED,
  type Member,
  type SectionName,
  type Summary,
  type Warning,
} from '../../markup/document.js';
import { anchorKeys, linkedSections } from '../../markup/section-links.js';
import { emptyListWarnings, fileWarnings, libraryWarnings, sectionWarnings } from '../../markup/warnings.js';
import { FRONT_PAGE, titleKey } from '../../markup/title.js';
import { Refusal } from '../../refusal.js';
import { aliasesOf, type Article, type Name, randomTitle } from '../../store/articles.js';
import type { Db, Span } from '../../store/db.js';
import { presentFiles } from '../../store/files.js';
import { systemsFor } from '../../store/library-names.js';
import type { Placed } from '../../store/paging.js';
import {
  findAnchors,
  findOutline,
  findPage,
  liveNames,
  membersOf,
  pageOfMembers,
  type StoredMember,
} from '../../store/reading.js';
import type { Store } from '../../store/store.js';
import type { Roots } from '../../urls.js';
import { type Actor, readAs } from '../permissions.js';
import {
  audienceOf,
  authorView,
  type AuthorView,
  readableText,
  showsArticle,
  type Viewer,
  viewerOf,
} from '../revision-view.js';
import { articleNamed, presentTitle, visibleArticle } from '../titles.js';
import type { Wiki } from '../wiki.js';
import { listAs } from './lists.js';

/** Looking up more titles than this is bulk work. */
const MANY_KEYS = 2_000;

type Connections = Pick<Store, 'read' | 'bulk'>;

/** An article as its page needs it. */
export interface StoredArticle {
  article: Article;
  lastChange: AuthorView & { time: number };
  /** How many articles have it as their topic. */
  memberCount: number;
  /** Absent if the article is deleted. */
  compiled?: Compiled;
}

/** The article under a title or an alias. */
export async function readArticle(wiki: Wiki, actor: Actor, key: string): Promise<StoredArticle | undefined> {
  const stored = await loadArticle((await readAs(wiki, actor)).read, key, viewerOf(wiki, actor));
  if (stored) actor.tags?.add(articleTag(stored.article.id)).add(titleTag(key)).add(topicTag(key));
  return stored && showsArticle(stored.article, audienceOf(actor)) ? stored : undefined;
}

/** `readArticle` without a check of permissions, for the commands. */
export async function loadArticle(db: Db, key: string, viewer: Viewer): Promise<StoredArticle | undefined> {
  const page = await findPage(db, key);
  if (!page) return undefined;
  const { time, author, outline, parts } = page;
  const lastChange = { time, ...authorView(author, viewer) };
  const stored = { article: page, lastChange, memberCount: page.members ?? 0 };
  if (!page.live) return stored;
  if (outline !== null && parts !== null)
    return { ...stored, compiled: { outline: JSON.parse(outline) as Outline, parts } };
  // The stored document is derived. Should it be lost, the source still has it all.
  const { source } = await readableText(db, page, page.latest);
  return { ...stored, compiled: await runJob('compileForPage', source) };
}

/** Refuses a title that no article has, live or deleted. */
export async function getArticle(wiki: Wiki, actor: Actor, title: string, id?: number): Promise<Article> {
  const { read } = await readAs(wiki, actor);
  return articleNamed(read, actor, await presentTitle(read, actor, { title, id }));
}

export async function lookUpArticle(wiki: Wiki, actor: Actor, key: string): Promise<Article | undefined> {
  return visibleArticle((await readAs(wiki, actor)).read, actor, key);
}

export async function readSource(wiki: Wiki, actor: Actor, article: Article): Promise<string> {
  return (await readableText((await readAs(wiki, actor)).read, article, article.latest)).source;
}

export async function randomArticle(wiki: Wiki, actor: Actor): Promise<string | undefined> {
  return randomTitle((await readAs(wiki, actor)).read, Math.random());
}

export async function renderArticle(
  wiki: Wiki,
  actor: Actor,
  compiled: Compiled,
  roots: Roots,
): Promise<string> {
  const facts = await factsFor(await readAs(wiki, actor), compiled.outline, actor.tags);
  return runJobFor(actor, 'renderServed', compiled.parts, facts, roots);
}

/** Whether members are listed below the article: it has some, and does not list them itself. */
export async function hasUnlistedMembers(
  wiki: Wiki,
  actor: Actor,
  { article, compiled, memberCount }: StoredArticle,
): Promise<boolean> {
  if (memberCount === 0 || !compiled) return false;
  return !(await listsOwnMembers((await readAs(wiki, actor)).read, article, compiled.outline));
}

export function listMembers(
  wiki: Wiki,
  actor: Actor,
  { key }: Article,
  span: Span,
): Promise<Placed<StoredMember>[]> {
  return listAs(wiki, actor, span, (db) => pageOfMembers(db, key, span));
}

/** Whether one of the article's topic lists is that of its own members. */
export async function listsOwnMembers(db: Db, { id, key }: Article, { listKeys }: Outline): Promise<boolean> {
  if (listKeys.length === 0 || listKeys.includes(key)) return listKeys.length > 0;
  const aliases = await aliasesOf(db, id);
  return aliases.some((alias) => listKeys.includes(titleKey(alias)));
}

/** The first sentence of the live article under a title or an alias. */
export async function readSummary(
  wiki: Wiki,
  actor: Actor,
  key: string,
): Promise<{ title: string; summary: string }> {
  const found = await findOutline((await readAs(wiki, actor)).read, key);
  if (!found) throw new Refusal('missing', 'There is no article with this title.');
  const title = titleKey(found.title) === FRONT_PAGE ? wiki.settings.name : found.title;
  return { title, summary: (JSON.parse(found.outline) as Outline).description };
}

/** The list that `/(title)` would show, or these of its members. */
export async function renderMembers(
  wiki: Wiki,
  actor: Actor,
  { key, title }: Name,
  roots: Roots,
  members?: StoredMember[],
): Promise<string> {
  const facts = await factsFor(
    await readAs(wiki, actor),
    { linkKeys: [], listKeys: [key] },
    actor.tags,
    members,
  );
  return runJobFor(actor, 'renderServed', JSON.stringify([['list', key, title]]), facts, roots);
}

/** The article that a draft is for, and whether the draft is only one of its sections. */
interface DraftOf {
  key: string;
  isSection: boolean;
}

/** Compiles and renders a text that has no stored document: a draft, or an old revision. */
export async function renderSource(
  store: Connections,
  actor: Pick<Actor, 'abandoned' | 'tags'>,
  source: string,
  roots: Roots,
  draft?: DraftOf,
): Promise<{ html: string; warnings: Warning[]; tooDeepLine?: number; hosts: string[] }> {
  const compiled = await runJobFor(actor, 'compileForPage', source);
  const { outline, sectionLines } = compiled;
  // What a section lacks may be in the rest of its article.
  const restKey = draft?.isSection ? draft.key : undefined;
  const sections = sectionLines.map(({ section: { key, name } }) => ({ key: key || (restKey ?? ''), name }));
  const facts = await factsFor(store, { ...outline, sections }, actor.tags);
  if (draft && sectionLines.length > 0) {
    const rest = draft.isSection ? facts.anchors?.get(draft.key) : undefined;
    facts.anchors?.set(draft.key, new Map([...(rest ?? []), ...compiled.anchors]));
  }
  const warnings = [
    ...compiled.warnings,
    ...emptyListWarnings(compiled.listLines, facts),
    ...fileWarnings(compiled.fileLines, facts),
    ...libraryWarnings(compiled.libraryLines, facts),
    ...sectionWarnings(sectionLines, facts, restKey),
  ];
  return {
    html: await runJobFor(actor, 'renderServed', compiled.parts, facts, roots),
    warnings: warnings.sort((a, b) => a.line - b.line),
    tooDeepLine: compiled.tooDeepLine,
    hosts: compiled.hosts,
  };
}

/** Where a page's links lead, who is in its lists, what its files are and what its `_Q()` load: a query for each kind that it has. */
export async function factsFor(
  { read, bulk }: Connections,
  outline: Pick<Outline, 'linkKeys' | 'listKeys' | 'fileKeys' | 'sections' | 'libraryNames'>,
  tags?: Set<string>,
  listed?: StoredMember[],
): Promise<Facts> {
  const { linkKeys, listKeys, fileKeys } = outline;
  const connectionFor = (count: number): Db => (count > MANY_KEYS ? bulk : read);
  const keys = new Set(linkKeys);
  const sections = [...(outline.sections ?? [])];
  const libraries = new Set(outline.libraryNames);
  const members = new Map<string, Member[]>();
  listed ??= await membersOf(bulk, listKeys, { offset: 0, limit: MAX_LISTED + 1 });
  for (const { topic, title, summary } of listed) {
    const { parts, linkKeys: summaryKeys, libraryNames } = JSON.parse(summary) as Summary;
    for (const key of summaryKeys) keys.add(key);
    for (const name of libraryNames ?? []) libraries.add(name);
    sections.push(...linkedSections(parts));
    const list = members.get(topic) ?? [];
    list.push({ title, summary: parts });
    members.set(topic, list);
  }
  for (const { key } of sections) keys.add(key);
  const names = await liveNames(connectionFor(keys.size), [...keys]);
  const titles = new Map(names.map(({ key, title }) => [key, title]));
  const sought = sections.filter(({ key }) => titles.has(key));
  const anchors = await anchorsByKey(connectionFor(sought.length), sought);
  const files = fileKeys && (await filesByKey(connectionFor(fileKeys.length), fileKeys));
  // This needs no cache tag, since loading a dist outdates every page.
  const systems =
    libraries.size > 0 ? await systemsFor(connectionFor(libraries.size), [...libraries]) : undefined;
  if (tags) {
    for (const key of [...keys, ...(fileKeys ?? [])]) tags.add(titleTag(key));
    for (const key of listKeys) tags.add(topicTag(key));
    for (const { key } of sought) tags.add(sectionsTag(key));
  }
  return { titles, members, anchors, files, systems };
}

async function anchorsByKey(db: Db, sections: SectionName[]): Promise<Facts['anchors']> {
  const sought = sections.flatMap(({ key, name }) =>
    anchorKeys(name).map((each): [string, string] => [key, each]),
  );
  const anchors = new Map<string, Anchors>();
  for (const { article, name, id } of await findAnchors(db, sought))
    anchors.set(article, (anchors.get(article) ?? new Map<string, string>()).set(name, id));
  return anchors;
}

async function filesByKey(db: Db, keys: string[]): Promise<Facts['files']> {
  const files: Facts['files'] = new Map(keys.map((key) => [key, null]));
  for (const file of await presentFiles(db, keys)) files.set(file.key, file);
  return files;
}
