import { Refusal } from '../refusal.js';
import { type Article, findArticle } from '../store/articles.js';
import type { Db } from '../store/db.js';
import { findChange, findRevision, numberBefore, titleAt } from '../store/revisions.js';
import type { Store } from '../store/store.js';
import { visibleRevision } from './history.js';
import { nameOf } from './names.js';
import { type Author, type Plan, prepareRevision, reviseExisting } from './revise.js';

/**
 * Plans a revision that takes the article back to before its latest, or to before all the latest by
 * `notBy`: its text, and its title if that is still free. It passes over hidden revisions, and where
 * none is left it deletes the article. The result is the title.
 */
export async function planRevert(
  db: Db,
  article: Article,
  { author, summary, notBy }: { author: Author; summary: string; notBy?: string },
): Promise<Required<Plan<string>> & { takenTitle?: string }> {
  const number = await numberBefore(db, article.id, article.latest, { notBy });
  const source = number === undefined ? '' : ((await findRevision(db, article.id, number))?.source ?? '');
  const former = nameOf((await titleAt(db, article.id, number ?? 0)) ?? article.title);
  const holder = await findArticle(db, former.key);
  const isTaken = holder?.key === former.key && holder.id !== article.id;
  const name = isTaken ? article : former;
  const { write } = await prepareRevision(article, { name, source, summary, author });
  return { result: name.title, write, takenTitle: isTaken ? former.title : undefined };
}

export function assertLatest(article: Article, number: number): void {
  if (number !== article.latest) {
    throw new Refusal(
      'conflict',
      `"${article.title}" has been changed since, and that revision is no longer the latest. Look at its history again.`,
    );
  }
}

/** Returns the article's title. */
export function undo(store: Store, title: string, number: number, author: Author): Promise<string> {
  return reviseExisting(store, title, author, async (db, article) => {
    assertLatest(article, number);
    const undone = await findChange(db, article.id, number);
    const plan = await planRevert(db, article, {
      author,
      summary: `Undid the last revision by ${undone?.author}`,
    });
    if (undone?.renamedFrom && plan.takenTitle) {
      throw new Refusal(
        'conflict',
        `The rename cannot be undone: "${plan.takenTitle}" is now another article. Rename that one first.`,
      );
    }
    return plan;
  });
}

/** Makes an older revision's text the latest, unless the article has changed since `base`. Returns its title. */
export function restore(
  store: Store,
  title: string,
  { number, base }: { number: number; base?: number },
  author: Author,
): Promise<string> {
  return reviseExisting(store, title, author, async (db, article) => {
    assertLatest(article, base ?? article.latest);
    const { source, digest, time } = await visibleRevision(db, article, number);
    if (digest === (await findChange(db, article.id, article.latest))?.digest)
      return { result: article.title };
    const summary = `Restored the revision of ${new Date(time).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
    const { write } = await prepareRevision(article, { name: article, source, summary, author });
    return { result: article.title, write };
  });
}
