import { titleKey } from '../../markup/title.js';
import { sortPrefix } from '../../search/sort-key.js';
import type { Db, Position, Span } from '../../store/db.js';
import * as lists from '../../store/lists.js';
import type { Placed } from '../../store/paging.js';
import { type Actor, readAs } from '../permissions.js';
import { audienceOf } from '../revision-view.js';
import type { Wiki } from '../wiki.js';

export type { Placed, Position, Span };
export type Listed = lists.Listed;
export type ListName = keyof typeof lists.LISTS;

/** Skipping more rows than this is bulk work. */
const FAR = 20_000;
/** The sitemap protocol allows 50,000 addresses a page. Fewer keep each request short. */
const SITEMAP_SIZE = 10_000;

/** Runs the query for one page of a list, on the connection that suits its offset. */
export async function listAs<Row>(
  wiki: Wiki,
  actor: Actor,
  span: Span,
  query: (db: Db, span: Span) => Promise<Row[]>,
): Promise<Row[]> {
  const { read, bulk } = await readAs(wiki, actor);
  return query(span.offset > FAR ? bulk : read, span);
}

export function titleList(wiki: Wiki, actor: Actor, name: ListName, span: Span): Promise<Placed<Listed>[]> {
  const withWithheld = name === 'deleted' && audienceOf(actor) === 'staff';
  return listAs(wiki, actor, span, lists.LISTS[withWithheld ? 'deleted or withheld' : name]);
}

/** The articles from the first whose title starts so, or sorts after that. */
export function articlesFrom(wiki: Wiki, actor: Actor, start: string, span: Span): Promise<Placed<Listed>[]> {
  return listAs(wiki, actor, span, (db) => lists.articlesFrom(db, sortPrefix(titleKey(start)), span));
}

/** How many articles there are, and the letters with which their titles start. */
export async function alphabet(wiki: Wiki, actor: Actor): Promise<{ count: number; letters: string[] }> {
  const { read } = await readAs(wiki, actor);
  const [count, initials] = await Promise.all([lists.countArticles(read), lists.initials(read)]);
  return { count, letters: initials.filter((sign) => /\p{L}/u.test(sign)) };
}

/** The links or topic markers that lead to a key, or from its article. */
export function linkList(
  wiki: Wiki,
  actor: Actor,
  { key, kind, inward }: { key: string; kind: 'link' | 'topic'; inward: boolean },
  span: Span,
): Promise<Placed<Listed>[]> {
  return listAs(wiki, actor, span, (db) =>
    (inward ? lists.referrersOf : lists.referencesOf)(db, key, kind, span),
  );
}

/** The titles that all of an article's links lead to, or those of its topics. */
export async function allReferences(
  wiki: Wiki,
  actor: Actor,
  key: string,
  kind: 'link' | 'topic',
): Promise<string[]> {
  const span = { offset: 0, limit: Number.MAX_SAFE_INTEGER };
  return (await lists.referencesOf((await readAs(wiki, actor)).bulk, key, kind, span)).map(
    ({ title }) => title,
  );
}

export function symbolUsers(wiki: Wiki, actor: Actor, symbol: string, span: Span): Promise<Placed<Listed>[]> {
  return listAs(wiki, actor, span, (db) => lists.usersOf(db, symbol, span));
}

export async function sitemapPages(wiki: Wiki, actor: Actor): Promise<number> {
  return Math.max(1, Math.ceil((await lists.countArticles((await readAs(wiki, actor)).read)) / SITEMAP_SIZE));
}

export async function sitemapPage(
  wiki: Wiki,
  actor: Actor,
  page: number,
): ReturnType<typeof lists.sitemapEntries> {
  const span = { offset: (page - 1) * SITEMAP_SIZE, limit: SITEMAP_SIZE };
  return lists.sitemapEntries((await readAs(wiki, actor)).bulk, span);
}
