import { Refusal } from '../refusal.js';
import { updateArticle } from '../store/articles.js';
import { logAct } from '../store/moderation-log.js';
import { articlesLastEditedBy, findChange, numberBefore, setHidden } from '../store/revisions.js';
import type { Store } from '../store/store.js';
import { noSuchRevision } from './history.js';
import { planRevert } from './revert.js';
import { type Author, reviseExisting } from './revise.js';

export function protect(store: Store, title: string, on: boolean, moderator: Author): Promise<void> {
  return reviseExisting(store, title, moderator, (_, article) =>
    Promise.resolve({
      result: undefined,
      async write(db) {
        if (Boolean(article.protected) === on) return;
        await updateArticle(db, article.id, { protected: on ? 1 : 0 });
        await logAct(db, moderator.name, on ? 'protected' : 'unprotected', article.title);
      },
    }),
  );
}

/** Hiding the latest revision also undoes it, so that no article ever shows hidden text. */
export function hide(
  store: Store,
  title: string,
  number: number,
  on: boolean,
  moderator: Author,
): Promise<void> {
  return reviseExisting(store, title, moderator, async (db, article) => {
    const change = await findChange(db, article.id, number);
    if (!change) throw noSuchRevision(article, number);
    if (Boolean(change.hidden) === on) return { result: undefined };
    const summary = `Undid a revision by ${change.author}, now hidden`;
    const undoing =
      on && number === article.latest
        ? await planRevert(db, article, { author: moderator, summary })
        : undefined;
    return {
      result: undefined,
      async write(db) {
        await undoing?.write(db);
        await setHidden(db, article.id, number, on ? 1 : 0);
        await logAct(
          db,
          moderator.name,
          on ? 'hid a revision of' : 'showed a revision of',
          article.title,
          `revision ${number}`,
        );
      },
    };
  });
}

export interface Reversal {
  title: string;
  number: number;
  /** The revision that it would go back to. Null if there is none, and it would be deleted. */
  previous: number | null;
}

export async function previewRevertAll(
  store: Store,
  name: string,
  shown: number,
): Promise<{ total: number; reversals: Reversal[] }> {
  const articles = await articlesLastEditedBy(store.bulk, name);
  const reversals: Reversal[] = [];
  for (const { id, title, latest } of articles.slice(0, shown)) {
    reversals.push({
      title,
      number: latest,
      previous: (await numberBefore(store.bulk, id, latest, { notBy: name })) ?? null,
    });
  }
  return { total: articles.length, reversals };
}

/** Reverts every article whose latest edits are by one author, each in a transaction of its own. */
export async function revertAll(store: Store, name: string, moderator: Author): Promise<void> {
  if (name === moderator.name) throw new Refusal('invalid', 'You cannot revert all of your own edits.');
  const summary = `Reverted the edits by ${name}`;
  for (const { title } of await articlesLastEditedBy(store.bulk, name)) {
    await reviseExisting(store, title, moderator, async (db, article) => {
      if ((await findChange(db, article.id, article.latest))?.author !== name) return { result: undefined };
      const reverting = await planRevert(db, article, { author: moderator, summary, notBy: name });
      return {
        result: undefined,
        async write(db) {
          await reverting.write(db);
          await logAct(db, moderator.name, 'reverted', reverting.result, `the edits by ${name}`);
        },
      };
    });
  }
}
