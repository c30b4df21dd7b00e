import { Refusal } from '../refusal.js';
import type { Name } from '../store/articles.js';
import type { Store } from '../store/store.js';
import { visibleRevision } from './history.js';
import { type Author, prepareRevision, reviseExisting } from './revise.js';

/** Adds a revision with the same text under the new name. The old title becomes an alias. */
export function rename(
  store: Store,
  title: string,
  { name, summary }: { name: Name; summary: string },
  author: Author,
): Promise<void> {
  return reviseExisting(store, title, author, async (db, article) => {
    if (!article.live)
      throw new Refusal('missing', `"${article.title}" is deleted. Restore it before renaming it.`);
    if (article.title === name.title) throw new Refusal('invalid', 'That is its title already.');
    const { source } = await visibleRevision(db, article, article.latest);
    const { write } = await prepareRevision(article, { name, source, summary, author });
    return { result: undefined, write };
  });
}
