import { titleKey } from '../../markup/title.js';
import type { Span } from '../../store/db.js';
import * as recent from '../../store/recent-changes.js';
import { type Actor, readAs } from '../permissions.js';
import { listedChangeView, type ListedChangeView, viewerOf } from '../revision-view.js';
import { parseTitle, visibleArticle } from '../titles.js';
import type { Wiki } from '../wiki.js';
import { listAs, type Placed } from './lists.js';

export { CHANGE_FILTERS } from '../../store/recent-changes.js';

/** What narrows the recent changes and their feed. `topic` is a title. */
export type Filters = Pick<recent.ChangeFilter, 'by' | 'kind'> & { topic?: string };
export type RecentRow = ListedChangeView | recent.Import;

export function isFiltered({ by, kind, topic }: Filters): boolean {
  return Boolean(by ?? kind ?? topic);
}

export function changeFilter({ by, kind, topic }: Filters): recent.ChangeFilter {
  return { by, kind, topicKey: topic && titleKey(topic) };
}

/** One title for all the spellings and aliases of a topic, if it has members. */
export async function describeTopic(
  wiki: Wiki,
  actor: Actor,
  typed: string,
): Promise<{ title: string; hasMembers: boolean }> {
  const { read } = await readAs(wiki, actor);
  const { key, title } = parseTitle(typed);
  const spelling = await recent.topicSpelling(read, key);
  if (spelling === undefined) return { title, hasMembers: false };
  // The title goes into a feed that everybody shares, so it is the one that a stranger would get.
  const article = await visibleArticle(read, { address: actor.address }, key);
  return { title: article?.title ?? spelling, hasMembers: true };
}

/** The newest first, with each import as one row. Given an import's time, the changes in that import. */
export async function listRecent(
  wiki: Wiki,
  actor: Actor,
  { imported, ...filters }: Filters & { imported?: number },
  span: Span,
): Promise<Placed<RecentRow>[]> {
  const filter = changeFilter(filters);
  const rows = await listAs(wiki, actor, span, (usual) => {
    const db = isFiltered(filters) ? wiki.store.bulk : usual;
    return imported
      ? recent.recentChanges(db, filter, span, imported)
      : recent.foldedChanges(db, filter, span);
  });
  return rows.map((row) =>
    'revisions' in row ? row : { ...listedChangeView(row, viewerOf(wiki, actor)), position: row.position },
  );
}
