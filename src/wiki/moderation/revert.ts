// Reverting an author, or the anonymous authors of an address range, everywhere.
import { authorNamed } from '../../accounts/accounts.js';
import { holds, type Range, rangeOf } from '../../accounts/addresses.js';
import { isFileTitle } from '../../file-content.js';
import { Refusal } from '../../refusal.js';
import { byTitle } from '../../search/sort-key.js';
import { type Article, findArticle, findArticleBy } from '../../store/articles.js';
import type { Db } from '../../store/db.js';
import { logAct, revertedAuthors, unsettledTitles } from '../../store/moderation-log.js';
import { articlesAwaitingTitles, setMarks } from '../../store/revision-marks.js';
import {
  allAuthors,
  articlesEditedBy,
  type Change,
  moderationStamp,
  numberBefore,
  renamesOf,
} from '../../store/revisions.js';
import { planRevision } from '../commit.js';
import { type Actor, authorize, authorName, writeAs } from '../permissions.js';
import { withoutPseudonym } from '../reading/authors.js';
import { parseTitle } from '../titles.js';
import { type Plan, type Planner, transact } from '../transaction.js';
import type { Wiki } from '../wiki.js';
import { type Culprits, planTextRevert, type TextRevert } from './revert-text.js';
import { claimsOf, planAliasReturn, planMoveHome, standingTitle } from './revert-titles.js';

const ARTICLES_PREVIEWED = 300;

interface Target extends Culprits {
  /** An author's name, or a range. */
  name: string;
  bannable: boolean;
  /** Every article that they have edited, with whether any of those edits still stands. */
  articles: (Article & { standing: number })[];
}

/** A range stands for many authors, and so does an IPv6 address, which each imported wiki spells its own way. */
function spreadOf(name: string): Range | undefined {
  return /[/:]/.test(name) ? rangeOf(name) : undefined;
}

/** Whether a revision is by this author or, for a range, anonymous and from within it. */
function matcherOf(name: string): (change: Pick<Change, 'author' | 'address'>) => boolean {
  const range = spreadOf(name);
  if (!range) return ({ author }) => author === name;
  return ({ author, address }) => {
    const position = address === null && !author.includes('/') ? rangeOf(author)?.low : undefined;
    return position !== undefined && holds(range, position);
  };
}

async function findTarget(wiki: Wiki, actor: Actor, given: string): Promise<Target> {
  await authorize(wiki, actor, 'moderate');
  const typed = await withoutPseudonym(wiki, actor, given);
  const { bulk } = wiki.store;
  const range = rangeOf(typed.trim());
  const { name, account } = range?.name.includes('/')
    ? { name: range.name }
    : await authorNamed(bulk, range?.name ?? typed);
  const isTarget = matcherOf(name);
  const authors = spreadOf(name)
    ? (await allAuthors(bulk)).filter((author) => isTarget({ author, address: null }))
    : [name];
  const suspects = (await revertedAuthors(bulk, name)).map(matcherOf);
  const isSuspect = (change: Change): boolean => suspects.some((matches) => matches(change));
  return {
    name,
    bannable: !!(account ?? range),
    isTarget,
    isSuspect,
    articles: await articlesEditedBy(bulk, authors),
  };
}

/** The text's revert, and the title that the article goes back to. A suspect's rename does not come back either. */
async function planArticle(
  db: Db,
  article: Article,
  target: Target,
): Promise<TextRevert & { home?: string }> {
  const plan = await planTextRevert(db, article, target);
  const renames = await renamesOf(db, article.id);
  const isGone = ({ number, revert }: Change): boolean =>
    plan.reverted.includes(number) || (revert === 'reverted' && !plan.reinstated.includes(number));
  for (;;) {
    const { title = article.title, by } = standingTitle(renames, isGone) ?? {};
    if (title === article.title) return plan;
    if (!by || !target.isSuspect(by)) return { ...plan, home: title };
    plan.reverted.push(by.number);
  }
}

export interface RevertPreview {
  name: string;
  bannable: boolean;
  /** `previous` is the revision before the first that goes, and `home` the title that the article gets back. */
  reversals: { title: string; number: number; previous: number | null; deleted: boolean; home?: string }[];
  /** The articles that need a look: a later edit changed the same lines, or another article has the title. */
  unsettled: string[];
  /** How many further articles there are, beyond those that were looked at. */
  more: number;
  /** Some of what they changed are files. */
  hasFiles: boolean;
}

export async function previewRevert(wiki: Wiki, actor: Actor, typed: string): Promise<RevertPreview> {
  const target = await findTarget(wiki, actor, typed);
  const { name, bannable } = target;
  const db = wiki.store.bulk;
  const articles = target.articles.filter(({ standing }) => standing);
  const reversals: RevertPreview['reversals'] = [];
  const unsettled = new Set(await unsettledTitles(db, name));
  for (const article of articles.slice(0, ARTICLES_PREVIEWED)) {
    const { reverted, source, clash, home } = await planArticle(db, article, target);
    if (clash) unsettled.add(article.title);
    if (source === undefined && home === undefined) continue;
    const previous = (await numberBefore(db, article.id, reverted[0] ?? 0)) ?? null;
    const deleted = source === '' || (source === undefined && !article.live);
    reversals.push({
      title: article.title,
      number: article.latest,
      previous,
      deleted,
      home: deleted ? undefined : home,
    });
  }
  for (const { title, home } of reversals) {
    const holder = home === undefined ? undefined : await findArticle(db, parseTitle(home).key);
    const leaves = reversals.some((other) => other.title === holder?.title && (other.deleted || other.home));
    if (holder?.live && holder.key === parseTitle(home ?? '').key && !leaves) unsettled.add(title);
  }
  return {
    name,
    bannable,
    reversals,
    unsettled: [...unsettled].sort(byTitle),
    more: Math.max(0, articles.length - ARTICLES_PREVIEWED),
    hasFiles: target.articles.some(({ key }) => isFileTitle(key)),
  };
}

/**
 * Reverts texts, then titles, then aliases, each in small transactions. Should that be cut short, asking
 * again finishes it. Returns the author's name as it is stored, and how many articles changed.
 */
export async function revertAuthor(
  wiki: Wiki,
  actor: Actor,
  typed: string,
): Promise<{ name: string; changed: number }> {
  const target = await findTarget(wiki, actor, typed);
  const { name } = target;
  if (name === authorName(actor)) throw new Refusal('invalid', 'You cannot revert all of your own edits.');
  const summary = `Reverted the edits by ${name}`;
  const run = <Result>(key: string, plan: (planner: Planner) => Promise<Plan<Result>>): Promise<Result> =>
    transact(wiki, actor, { right: 'moderate', key }, plan);
  const [changed, unsettled] = [new Set<number>(), new Set<number>()];
  const log = (
    db: Db,
    article: Article,
    action: 'revert' | 'revert-clash',
    revision?: number,
  ): Promise<void> => logAct(db, authorName(actor), action, article, { detail: name, revision });

  for (const { id, key } of target.articles.filter(({ standing }) => standing)) {
    const { source, clash } = await run<Partial<TextRevert>>(key, async (planner) => {
      const { db } = planner;
      const article = await findArticleBy(db, 'id', id);
      // A file may have been purged meanwhile.
      if (!article) return { result: {} };
      const inputs = ['revert', id, article.latest, await moderationStamp(db, id)];
      const plan = await planner.costly(inputs, () => planArticle(wiki.store.bulk, article, target));
      const version = {
        name: article,
        source: plan.source ?? '',
        summary,
        marks: { revert: 'reverting' },
      } as const;
      const revision = plan.source === undefined ? undefined : await planRevision(planner, article, version);
      const write = async (): Promise<void> => {
        for (const number of plan.reverted) await setMarks(db, id, number, { revert: 'reverted' });
        for (const number of plan.reinstated) await setMarks(db, id, number, { revert: null });
        await revision?.write();
        if (revision) await log(db, article, 'revert');
      };
      return { result: plan, write };
    });
    if (source !== undefined) changed.add(id);
    if (clash) unsettled.add(id);
  }

  // An article may have been waiting since an earlier revert for one of these to leave its title.
  const waiting = new Set(await articlesAwaitingTitles(wiki.store.bulk));
  const moved = new Set<number>();
  for (let count = -1; count < moved.size;) {
    count = moved.size;
    for (const id of waiting) {
      const outcome = await run(`site/${id}`, async (planner) => {
        const { result, write } = await planMoveHome(planner, id, summary);
        const unlogged = result === 'blocked' ? [] : result.filter((article) => !changed.has(article.id));
        const logAll = async (): Promise<void> => {
          for (const article of unlogged) await log(planner.db, article, 'revert');
        };
        return { result, write: write && (() => write().then(logAll)) };
      });
      if (outcome === 'blocked') continue;
      waiting.delete(id);
      for (const article of outcome) [moved, changed].forEach((set) => set.add(article.id));
    }
  }

  for (const id of new Set([...target.articles.map((article) => article.id), ...moved])) {
    const article = await findArticleBy(wiki.store.bulk, 'id', id);
    if (!article) continue;
    if (waiting.has(id) && article.live) unsettled.add(id);
    for (const claim of await claimsOf(wiki.store.bulk, article)) {
      if (claim.revert !== 'reverted') continue;
      const inTheWay = await run(claim.name.key, (planner) => planAliasReturn(planner, claim.name));
      if (inTheWay) unsettled.add(inTheWay.id);
    }
  }

  await writeAs(wiki, actor, 'moderate', async (db) => {
    const logged = await unsettledTitles(db, name);
    for (const id of unsettled) {
      const article = await findArticleBy(db, 'id', id);
      if (article && !logged.includes(article.title)) await log(db, article, 'revert-clash', article.latest);
    }
  });
  return { name, changed: changed.size };
}
