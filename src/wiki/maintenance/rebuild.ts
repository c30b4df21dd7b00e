import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { isFileTitle } from '../../file-content.js';
import { analyse } from '../../jobs/analyse.js';
import { type Article, findArticle } from '../../store/articles.js';
import type { Db } from '../../store/db.js';
import { type Derived, index, sweep, unindex } from '../../store/derived.js';
import { renewFiles } from '../../store/file-audit.js';
import { recountArticles } from '../../store/lists.js';
import { findRevision } from '../../store/revisions.js';
import type { Store } from '../../store/store.js';
import { updateWikiRow } from '../../store/wiki-row.js';
import { everyArticle } from './walk.js';

const ARTICLES_PER_WRITE = 200;
const CHARACTERS_PER_WRITE = 2_000_000;

/** What the derived tables must hold of the article. Undefined if it is deleted, or a file. */
export async function derive(db: Db, article: Article): Promise<Derived | undefined> {
  if (isFileTitle(article.key)) return undefined;
  const latest = await findRevision(db, article.id, article.latest);
  return latest?.source && !latest.hidden ? analyse(article.title, latest.source).derived : undefined;
}

/** Empties a search index that is too damaged to be renewed in place. Should no rebuild finish, the next start makes one. */
export function emptySearchIndex(store: Store): Promise<void> {
  return store.write(async (db) => {
    await updateWikiRow(db, { indexed: 0 });
    await db.dialect.clearSearch(db);
  });
}

/** Renews the derived tables in place and in batches, so that the wiki goes on serving and taking saves. */
export async function rebuild(store: Store, stop?: AbortSignal): Promise<void> {
  let batch: { article: Article; derived?: Derived }[] = [];
  let characters = 0;
  const flush = async (db: Db): Promise<void> => {
    const standing = [];
    for (const entry of batch) {
      // An article that was saved meanwhile has been indexed by that save.
      const now = await findArticle(db, entry.article.key);
      if (now?.id === entry.article.id && now.latest === entry.article.latest) standing.push(entry);
    }
    await unindex(
      db,
      standing.map(({ article }) => article),
    );
    await index(
      db,
      standing.flatMap(({ article, derived }) => (derived ? [{ article, derived }] : [])),
    );
    [batch, characters] = [[], 0];
  };

  for await (const article of everyArticle(store.read)) {
    // Reading SQLite never yields, so a stop signal would not be heard otherwise.
    await yieldToEventLoop();
    if (stop?.aborted) return;
    const derived = await derive(store.read, article);
    batch.push({ article, derived });
    characters += derived?.parts.length ?? 0;
    if (batch.length === ARTICLES_PER_WRITE || characters > CHARACTERS_PER_WRITE) await store.write(flush);
  }
  await store.write(flush);
  await store.write(async (db) => {
    await sweep(db);
    await recountArticles(db);
    await renewFiles(db);
    await updateWikiRow(db, { indexed: 1 });
  });
  await store.afterBulkLoad();
}
