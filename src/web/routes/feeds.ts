import { hash } from 'node:crypto';
import { historyOf, type ListedChange, recentChanges } from '../../store/revisions.js';
import { wikiRow } from '../../store/wiki-row.js';
import { differencesOf } from '../../wiki/feed-differences.js';
import { articleNamed } from '../../wiki/names.js';
import type { Answer, Fresh } from '../answer.js';
import type { Visit } from '../visit.js';
import { xml } from '../xml.js';

/** A UUID of version 8 made from the article's id, which neither a rename nor a move of the wiki changes. */
function entryId({ feedId, number }: ListedChange): string {
  return hash('sha256', `${feedId} ${number}`).replace(
    /^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/,
    '$1-$2-8$3-a$4-$5',
  );
}

async function feed(
  visit: Visit,
  about: { id: string; title: string; self: string; page: string },
  changes: ListedChange[],
): Promise<Fresh> {
  const differences = await differencesOf(visit.site.store.read, changes);
  const entries = changes.map((change, i) => ({
    ...change,
    id: entryId(change),
    comparison: differences[i],
  }));
  return xml(visit, 'atom', 'feed', {
    ...about,
    entries,
    updated: Math.max(0, ...changes.map(({ time }) => time)),
  });
}

export function recent(visit: Visit): Answer | Promise<Answer> {
  const { store, urls, settings } = visit.site;
  const self = urls.site('feed/recent-changes.atom');
  return visit.cachedForAll(self, async () => {
    const about = {
      id: (await wikiRow(store.read)).feed_id,
      title: `${settings.name}: recent changes`,
      self,
      page: urls.site('recent-changes'),
    };
    return feed(visit, about, await recentChanges(store.read, { offset: 0, limit: 100 }));
  });
}

export async function ofArticle(visit: Visit): Promise<Answer> {
  const { store, urls, settings } = visit.site;
  const { id, feedId, title } = await articleNamed(store.read, visit.fields.text('title'));
  const self = urls.site('feed/article.atom', { title });
  return visit.cachedForAll(self, async () => {
    const about = {
      id: feedId,
      title: `${settings.name}: changes to ${title}`,
      self,
      page: urls.article(title),
    };
    return feed(visit, about, await historyOf(store.read, id, { offset: 0, limit: 20 }));
  });
}
