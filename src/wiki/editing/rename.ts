import { Refusal } from '../../refusal.js';
import { findArticle } from '../../store/articles.js';
import { copyWaitingWatches } from '../../store/watches.js';
import { commitMoves, numberOf, planDisplacing, planRevision } from '../commit.js';
import { type Actor, admitChange, authorize, isModerator } from '../permissions.js';
import { readableText, viewerOf } from '../revision-view.js';
import { assertDistinctTitle, assertRenamable, parseTitle, presentTitle } from '../titles.js';
import { changeArticle } from '../transaction.js';
import type { Wiki } from '../wiki.js';
import { parseSummary } from './save.js';

/** Adds a revision with the same text under a new title. `moveTitle` makes the old one an alias. */
export async function rename(
  wiki: Wiki,
  actor: Actor,
  change: { title: string; id?: number; to: string; summary: string },
): Promise<{ title: string; revision: number }> {
  await authorize(wiki, actor, 'edit');
  const [name, summary] = [parseTitle(change.to), parseSummary(change.summary, viewerOf(wiki, actor))];
  await admitChange(wiki, actor);
  return changeArticle(
    wiki,
    actor,
    { right: 'edit', title: await presentTitle(wiki.store.read, actor, change) },
    async (planner, article) => {
      assertRenamable(article);
      if (!article.live)
        throw new Refusal('missing', `"${article.title}" is deleted. Restore it before renaming it.`);
      if (article.title === name.title) throw new Refusal('invalid', 'That is its title already.');
      await assertDistinctTitle(planner.db, name, article);
      const { source } = await readableText(planner.db, article, article.latest);
      const revision = await planRevision(planner, article, { name, source, summary });
      // A moderator may take a deleted article's title.
      const holder = await findArticle(planner.db, name.key);
      const isInTheWay = holder?.key === name.key && !holder.live && isModerator(planner.actor);
      const displacing = isInTheWay ? [await planDisplacing(planner, holder)] : [];
      const write = async (): Promise<void> => {
        if (name.key !== article.key) await copyWaitingWatches(planner.db, article);
        await commitMoves(planner.db, displacing);
        await revision.write();
      };
      return { result: { title: name.title, revision: numberOf(revision.commit) }, write };
    },
  );
}
