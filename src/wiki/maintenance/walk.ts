import { type Article, articlesAfter } from '../../store/articles.js';
import type { Db } from '../../store/db.js';
import { changesAfter, type Revision, sourcesOf } from '../../store/revisions.js';

const ARTICLES_PER_QUERY = 500;
const CHANGES_PER_QUERY = 500;
const BYTES_PER_QUERY = 1024 * 1024;

/** Every article, deleted ones too, in the order of their keys. */
export async function* everyArticle(db: Db): AsyncGenerator<Article> {
  for (let after = ''; ;) {
    const articles = await articlesAfter(db, after, ARTICLES_PER_QUERY);
    yield* articles;
    const last = articles.at(-1);
    if (!last) return;
    after = last.key;
  }
}

/** The revisions with numbers between these, which are not included. */
type Between = { after?: number; before?: number };

/** The article's revisions, oldest first, in batches of moderate size. */
export async function* revisionBatches(
  db: Db,
  article: Article,
  { after = 0, before = Infinity }: Between = {},
): AsyncGenerator<Revision[]> {
  while (after < before) {
    const changes = await changesAfter(db, article.id, after, CHANGES_PER_QUERY);
    for (const batch of inBatches(
      changes.filter(({ number }) => number < before),
      ({ size }) => size,
    )) {
      const sources = await sourcesOf(
        db,
        batch.map(({ id }) => id),
      );
      yield batch.map((change) => ({ ...change, source: sources.get(change.id) ?? '' }));
    }
    after = changes[CHANGES_PER_QUERY - 1]?.number ?? Infinity;
  }
}

export async function* everyRevision(db: Db, article: Article, between?: Between): AsyncGenerator<Revision> {
  for await (const batch of revisionBatches(db, article, between)) yield* batch;
}

/** Cuts a list of changes so that the sources of each batch make a query of moderate size. */
export function* inBatches<Item>(items: Item[], bytesOf: (item: Item) => number): Generator<Item[]> {
  let batch: Item[] = [];
  let bytes = 0;
  for (const item of items) {
    batch.push(item);
    bytes += bytesOf(item);
    if (bytes < BYTES_PER_QUERY) continue;
    yield batch;
    [batch, bytes] = [[], 0];
  }
  yield batch;
}
