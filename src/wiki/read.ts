import type { Compiled, Outline } from '../jobs/analyse.js';
import { runJob } from '../jobs/run.js';
import { type Facts, MAX_LISTED, type Member, type Summary } from '../markup/document.js';
import type { Article, Name } from '../store/articles.js';
import type { Db } from '../store/db.js';
import { findPage, liveNames, membersOf } from '../store/reading.js';
import type { Store } from '../store/store.js';
import { visibleRevision } from './history.js';

/** Looking up more titles than this is bulk work. */
const MANY_KEYS = 2_000;

export interface LastChange {
  time: number;
  author: string;
}

export type Found =
  | { state: 'missing' }
  | { state: 'deleted'; article: Article; lastChange: LastChange }
  | { state: 'live'; article: Article; lastChange: LastChange; compiled: Compiled };

/** What stands under a title or an alias. */
export async function readArticle(db: Db, { key }: Pick<Name, 'key'>): Promise<Found> {
  const page = await findPage(db, key);
  if (!page) return { state: 'missing' };
  const { time, author, outline, parts } = page;
  const lastChange = { time, author };
  if (!page.live) return { state: 'deleted', article: page, lastChange };
  // The stored document is derived. Should it be lost, the source still has it all.
  const compiled =
    outline !== null && parts !== null
      ? { outline: JSON.parse(outline) as Outline, parts }
      : await runJob('compileForPage', (await visibleRevision(db, page, page.latest)).source);
  return { state: 'live', article: page, lastChange, compiled };
}

/** What the rest of the wiki says to a page's links and lists, in two queries at most. */
export async function factsFor(
  { read, bulk }: Pick<Store, 'read' | 'bulk'>,
  { linkKeys, listKeys }: Pick<Outline, 'linkKeys' | 'listKeys'>,
): Promise<Facts> {
  const keys = new Set(linkKeys);
  const members = new Map<string, Member[]>();
  for (const { topic, title, summary } of await membersOf(bulk, listKeys, MAX_LISTED + 1)) {
    const { parts, linkKeys: summaryKeys } = JSON.parse(summary) as Summary;
    for (const key of summaryKeys) keys.add(key);
    const list = members.get(topic) ?? [];
    list.push({ title, summary: parts });
    members.set(topic, list);
  }
  const names = await liveNames(keys.size > MANY_KEYS ? bulk : read, [...keys]);
  return { titles: new Map(names.map(({ key, title }) => [key, title])), members };
}
