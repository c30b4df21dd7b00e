// Puts titles and aliases back where they would be without the reverted revisions. It works from the marks
// alone, so the order in which vandals are reverted does not matter.
import { isFileTitle } from '../../file-content.js';
import { titleKey } from '../../markup/title.js';
import { type Article, findArticle, findArticleBy, type Name } from '../../store/articles.js';
import type { Db } from '../../store/db.js';
import { type Change, changesAfter, lastRenamedFrom, renamesOf } from '../../store/revisions.js';
import { commitMoves, planDisplacing, planRevision } from '../commit.js';
import { latestText } from '../revision-view.js';
import { parseTitle, setAlias } from '../titles.js';
import type { Plan, Planner } from '../transaction.js';

const REVERTING = { revert: 'reverting' } as const;

/** The rename that leaves the article at the title it should have, or that it should go back before. */
export function standingTitle(
  renames: Change[],
  isReverted: (change: Change) => boolean,
): { title: string; by?: Change } | undefined {
  const [first] = renames;
  if (!first?.renamedFrom || !renames.some((change) => change.revert || isReverted(change))) return undefined;
  const withheld = renames.map(({ withheldTitle }) => withheldTitle);
  let standing: { title: string; by?: Change } = { title: first.renamedFrom };
  let beforeLast = standing;
  for (const [i, change] of renames.entries()) {
    const [last, before] = [renames[i - 1], standing];
    const undoesLast = last?.renamedFrom === change.renamedTo && last.revert !== 'reverting';
    if (change.revert !== 'reverting' && !isReverted(change) && !withheld.includes(change.renamedTo))
      standing = undoesLast ? beforeLast : { title: change.renamedTo ?? '', by: change };
    beforeLast = before;
  }
  return withheld.includes(standing.title) ? undefined : standing;
}

const isReverted = ({ revert }: Change): boolean => revert === 'reverted';

/** A deleted article that a reverted author made has no claim to any title. */
async function isPlanted(db: Db, article: Article): Promise<boolean> {
  return !article.live && (await changesAfter(db, article.id, 0, 1)).some(isReverted);
}

/** The title that the article should go back to, if it is elsewhere. */
async function homeOf(db: Db, article: Article): Promise<Name | undefined> {
  const { title = article.title } = standingTitle(await renamesOf(db, article.id), isReverted) ?? {};
  return title === article.title || (await isPlanted(db, article)) ? undefined : parseTitle(title);
}

/** The revisions that gave the article a title, the oldest first, each with that title's key. */
export async function claimsOf(db: Db, { id, title }: Article): Promise<(Change & { name: Name })[]> {
  if (isFileTitle(title)) return [];
  const renames = await renamesOf(db, id);
  const created = (await changesAfter(db, id, 0, 1)).map((change) => ({
    ...change,
    name: parseTitle(renames[0]?.renamedFrom ?? title),
  }));
  const moves = renames.filter(
    ({ renamedFrom, renamedTo, revert }) =>
      revert !== 'reverting' && titleKey(renamedFrom ?? '') !== titleKey(renamedTo ?? ''),
  );
  return [...created, ...moves.map((change) => ({ ...change, name: parseTitle(change.renamedTo ?? title) }))];
}

/** Follows a title back from its holder, through the reverted revisions that took it, to whoever had it by right. */
async function rightfulOwner(db: Db, name: Name, holder: Article): Promise<{ owner?: Article; name: Name }> {
  let owner: Article | undefined = holder;
  for (let taken: Change | undefined; owner;) {
    const isEarlier = ({ time, id }: Change): boolean =>
      !taken || time < taken.time || (time === taken.time && id < taken.id);
    const claim: Change | undefined = (await claimsOf(db, owner)).findLast(
      (each) => each.name.key === name.key && isEarlier(each),
    );
    if (!claim || !isReverted(claim)) break;
    // An article that others have kept alive keeps the title under which it was made.
    if (!claim.renamedFrom && !claim.tookAlias && owner.live) break;
    taken = claim;
    name = claim.tookAlias ? parseTitle(claim.tookAlias) : name;
    // Where no mark says whose alias it was, the history of renames does.
    const formerId: number | undefined =
      claim.tookAliasFrom === null ? await lastRenamedFrom(db, name.title, claim.time) : undefined;
    owner = claim.tookAliasFrom
      ? await findArticleBy(db, 'feed_id', claim.tookAliasFrom)
      : await findArticleBy(db, 'id', formerId ?? 0);
  }
  const isWithheld =
    owner &&
    (owner.withheld ||
      (await renamesOf(db, owner.id)).some(({ withheldTitle }) => withheldTitle === name.title));
  return { owner: isWithheld ? undefined : owner, name };
}

/**
 * Plans an article's move back to its title, with the moves of those that are in its way. The result is the
 * articles that move, or 'blocked' if one that has no place to go holds the title.
 */
export async function planMoveHome(
  planner: Planner,
  id: number,
  summary: string,
): Promise<Plan<Article[] | 'blocked'>> {
  const { db } = planner;
  const moves: { article: Article; name: Name }[] = [];
  let displaced: Article | undefined;
  for (let article = await findArticleBy(db, 'id', id); article;) {
    const name = await homeOf(db, article);
    if (!name) return { result: moves.length > 0 ? 'blocked' : [] };
    moves.push({ article, name });
    const holder = await findArticle(db, name.key);
    if (!holder || holder.id === article.id) break;
    if (holder.key !== name.key) {
      if (article.live || (await rightfulOwner(db, name, holder)).owner?.id === article.id) break;
      return { result: 'blocked' };
    }
    if (holder.id === id) break;
    if (moves.some((move) => move.article.id === holder.id)) return { result: 'blocked' };
    if (!holder.live && (article.live || (await isPlanted(db, holder)))) displaced = holder;
    article = displaced ? undefined : holder;
  }

  const commits = displaced ? [await planDisplacing(planner, displaced, REVERTING)] : [];
  const vacated: Awaited<ReturnType<typeof rightfulOwner>>[] = [];
  for (const { article, name } of moves) {
    const source = await latestText(db, article);
    commits.push((await planRevision(planner, article, { name, source, summary, marks: REVERTING })).commit);
    if (!moves.some((move) => move.name.key === article.key))
      vacated.push(await rightfulOwner(db, article, article));
  }
  const write = async (): Promise<void> => {
    await commitMoves(db, commits);
    for (const { name, owner } of vacated) await setAlias(db, name, owner);
  };
  return { result: moves.map(({ article }) => article), write };
}

/** Plans to give an alias back to its article, or to free it. The result is a live article that is in the way. */
export async function planAliasReturn(planner: Planner, taken: Name): Promise<Plan<Article | undefined>> {
  const { db } = planner;
  const holder = await findArticle(db, taken.key);
  const { owner, name } = holder ? await rightfulOwner(db, taken, holder) : { name: taken };
  if (!holder || owner?.id === holder.id) return { result: undefined };
  if (holder.key !== name.key) return { result: undefined, write: () => setAlias(db, name, owner) };
  if (!owner || !(await isPlanted(db, holder))) return { result: owner && holder.live ? holder : undefined };
  const displacing = await planDisplacing(planner, holder, REVERTING);
  return {
    result: undefined,
    write: () => commitMoves(db, [displacing]).then(() => setAlias(db, name, owner)),
  };
}
