import { fileNameOf, isFileTitle } from '../../file-content.js';
import { Refusal } from '../../refusal.js';
import { type Article, findArticle, type Name } from '../../store/articles.js';
import type { Db } from '../../store/db.js';
import { findChange, numberBefore, type Revision } from '../../store/revisions.js';
import { planEdit } from '../commit.js';
import { type Actor, admitChange, assertMayChange, authorize } from '../permissions.js';
import {
  changeView,
  existingRevision,
  latestText,
  readableText,
  viewerOf,
  visibleTextBefore,
} from '../revision-view.js';
import { articleNamed, giveAliasBack, parseTitle } from '../titles.js';
import { changeArticle, type Plan, type Planner } from '../transaction.js';
import type { Wiki } from '../wiki.js';
import { type Conflict, mergeWhole, parseSource } from './save.js';

function assertLatest(article: Article, number: number): void {
  if (number === article.latest) return;
  throw new Refusal(
    'conflict',
    `"${article.title}" has been changed since, and that revision is no longer the latest. Look at its history again.`,
  );
}

/** Makes the cheap checks first, so that nobody answers the captcha for a change that is refused anyway. */
async function admit(
  wiki: Wiki,
  actor: Actor,
  title: string,
  check: (article: Article) => unknown,
): Promise<void> {
  await authorize(wiki, actor, 'edit');
  const article = await articleNamed(wiki.store.read, actor, title);
  if (isFileTitle(article.key)) await authorize(wiki, actor, 'upload');
  assertMayChange(article, actor);
  await check(article);
  await admitChange(wiki, actor);
}

/** The title after an undo. Only undoing a rename renames, and never to a title that is withheld. */
async function titleBefore(db: Db, article: Article, undone: Revision): Promise<Name> {
  if (!undone.renamedFrom || undone.withheldTitle !== null || article.title === undone.renamedFrom)
    return article;
  if (article.title !== undone.renamedTo)
    throw new Refusal(
      'conflict',
      `The rename cannot be undone: "${article.title}" has been renamed again since.`,
    );
  const former = parseTitle(undone.renamedFrom);
  const holder = await findArticle(db, former.key);
  if (holder?.key !== former.key || holder.id === article.id) return former;
  throw new Refusal(
    'conflict',
    `The rename cannot be undone: "${former.title}" is now another article. Rename that one first.`,
  );
}

/** Plans the revision that gives the article this text in place of an undone one's. The result is the title. */
async function planUndo(
  planner: Planner,
  article: Article,
  undone: Revision,
  version: { source: string; summary: string },
): Promise<Plan<string>> {
  const { db } = planner;
  const name = await titleBefore(db, article, undone);
  if (name.title === article.title && version.source === (await latestText(db, article)))
    return { result: name.title };
  const revision = await planEdit(planner, article, { name, ...version });
  const write = async (): Promise<void> => {
    await revision.write();
    if (undone.tookAlias && undone.renamedFrom) await giveAliasBack(db, article, article, undone);
  };
  return { result: name.title, write };
}

/**
 * Undoes the latest revision, which must have this number, and returns the article's title. It passes over
 * hidden revisions, and where none is left it deletes the article.
 */
export async function undo(wiki: Wiki, actor: Actor, title: string, number: number): Promise<string> {
  await admit(wiki, actor, title, (article) => assertLatest(article, number));
  return changeArticle(wiki, actor, { right: 'edit', title }, async (planner, article) => {
    assertLatest(article, number);
    const undone = await existingRevision(planner.db, article, number);
    const source = await textBefore(planner.db, article, undone);
    return planUndo(planner, article, undone, {
      source,
      summary: `Undid the last revision by ${undone.author}`,
    });
  });
}

/** A rename changed no text, so undoing it must not go back past hidden revisions for one. */
async function textBefore(db: Db, article: Article, undone: Revision): Promise<string> {
  const previous =
    undone.renamedFrom && !undone.hidden && (await numberBefore(db, article.id, undone.number));
  const keptText = previous && (await findChange(db, article.id, previous))?.digest === undone.digest;
  return keptText ? undone.source : visibleTextBefore(db, article, undone.number);
}

/** Takes any one revision's change out of the latest text. Returns the title, or the clash with later edits. */
export async function undoChange(
  wiki: Wiki,
  actor: Actor,
  title: string,
  number: number,
): Promise<string | Conflict> {
  await admit(wiki, actor, title, (article) => readableText(wiki.store.read, article, number));
  return changeArticle<string | Conflict>(wiki, actor, { right: 'edit', title }, async (planner, article) => {
    const { db } = planner;
    const { source: after } = await readableText(db, article, number);
    const undone = await existingRevision(db, article, number);
    const [before, theirs] = [await textBefore(db, article, undone), await latestText(db, article)];
    if (isFileTitle(article.key) && new Set([before, after, theirs]).size === 3)
      throw new Refusal(
        'conflict',
        `"${fileNameOf(article.title)}" has been replaced or deleted since. Restore the version that you want on its page.`,
      );
    const merge = await mergeWhole(planner, after, before, theirs);
    if (merge.clashes.length > 0) {
      const latest = changeView(await existingRevision(db, article, article.latest), viewerOf(wiki, actor));
      return { result: { outcome: 'conflict', id: article.id, title: article.title, latest, merge } };
    }
    const summary = `Undid the revision of ${dateOf(undone)} by ${undone.author}`;
    return planUndo(planner, article, undone, { source: parseSource(merge.text), summary });
  });
}

/** Makes an older revision's text the latest, unless the article has changed since `base`. Returns its title. */
export async function restore(
  wiki: Wiki,
  actor: Actor,
  { title, number, base }: { title: string; number: number; base?: number },
): Promise<string> {
  await admit(wiki, actor, title, (article) => existingRevision(wiki.store.read, article, number));
  return changeArticle(wiki, actor, { right: 'edit', title }, async (planner, article) => {
    assertLatest(article, base ?? article.latest);
    const revision = await readableText(planner.db, article, number);
    const [result, source] = [article.title, revision.source];
    if (source === (await latestText(planner.db, article))) return { result };
    const summary = `Restored the revision of ${dateOf(revision)}`;
    return { result, ...(await planEdit(planner, article, { name: article, source, summary })) };
  });
}

function dateOf({ time }: { time: number }): string {
  return `${new Date(time).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}
