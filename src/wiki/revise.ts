import { runJob } from '../jobs/run.js';
import { Refusal } from '../refusal.js';
import {
  type Article,
  deleteAlias,
  findArticle,
  insertAlias,
  insertArticle,
  type Name,
  updateArticle,
} from '../store/articles.js';
import type { Db } from '../store/db.js';
import { type Derived, index, retarget, unindex } from '../store/derived.js';
import { appendRevisions, hiddenNumbers } from '../store/revisions.js';
import type { Store } from '../store/store.js';
import { nextNumber } from './clock.js';
import { nameOf, noSuchArticle } from './names.js';

export interface Author {
  /** An account's name, or an anonymous editor's address. */
  name: string;
  /** The address of a signed-in editor. */
  address: string | null;
  moderates: boolean;
}

/** What an operation has decided: its answer, and what has to be written for that to be true. */
export interface Plan<Result> {
  result: Result;
  write?: (db: Db) => Promise<void>;
}

/**
 * Plans a change to one article and writes it. Planning compiles and merges, so it is done before
 * taking the writers' turn. If the article changed meanwhile it is done again, inside the transaction.
 */
export async function revise<Result>(
  store: Store,
  key: string,
  planFor: (db: Db, article: Article | undefined) => Promise<Plan<Result>>,
  alsoWatched?: (db: Db, article: Article) => Promise<unknown>,
): Promise<Result> {
  const look = async (db: Db): Promise<{ article: Article | undefined; state: string }> => {
    const article = await findArticle(db, key);
    return { article, state: JSON.stringify([article, article && (await alsoWatched?.(db, article))]) };
  };
  const seen = await look(store.read);
  const hoped = await planFor(store.read, seen.article);
  if (!hoped.write) return hoped.result;
  return store.write(async (db) => {
    const now = await look(db);
    const plan = now.state === seen.state ? hoped : await planFor(db, now.article);
    await plan.write?.(db);
    return plan.result;
  });
}

/** `revise` for an article that must exist, and that the author must be free to change. */
export function reviseExisting<Result>(
  store: Store,
  title: string,
  author: Author,
  planFor: (db: Db, article: Article) => Promise<Plan<Result>>,
): Promise<Result> {
  const name = nameOf(title);
  const planIfAllowed = (db: Db, article: Article | undefined): Promise<Plan<Result>> => {
    if (!article) throw noSuchArticle(name.title);
    assertMayChange(article, author);
    return planFor(db, article);
  };
  // These plans bring back old texts, and one that has been hidden meanwhile must stay away.
  return revise(store, name.key, planIfAllowed, (db, { id }) => hiddenNumbers(db, id));
}

export function assertMayChange(article: Article | undefined, author: Pick<Author, 'moderates'>): void {
  if (article?.protected && !author.moderates) {
    throw new Refusal('forbidden', `"${article.title}" is protected: only moderators can change it.`);
  }
}

export interface Version {
  /** If it differs from the article's, the article is renamed. */
  name: Name;
  source: string;
  summary: string;
  author: Author;
  starter?: boolean;
}

/** Does the costly part of adding a revision, and returns the rest. Without an article, it makes one. */
export async function prepareRevision(
  article: Article | undefined,
  version: Version,
): Promise<{ write: (db: Db) => Promise<void>; tooDeep: boolean }> {
  const analysis =
    version.source === '' ? undefined : await runJob('analyse', version.name.title, version.source);
  return {
    write: (db) => addRevision(db, article, version, analysis?.derived),
    tooDeep: analysis?.tooDeep ?? false,
  };
}

async function addRevision(
  db: Db,
  existing: Article | undefined,
  version: Version,
  derived?: Derived,
): Promise<void> {
  const { name, source, summary, author, starter } = version;
  if (name.key !== existing?.key) await assertMayTakeAlias(db, name, author);
  const article = existing ?? (await createArticle(db, name));
  const renamed = article.title !== name.title;
  if (article.live) await unindex(db, [article]);
  if (renamed) await move(db, article, name);

  const time = Date.now();
  await appendRevisions(db, article, [
    {
      number: nextNumber(time, article.latest),
      time,
      author: author.name,
      address: author.address,
      summary,
      source,
      hidden: 0,
      starter: starter ? 1 : 0,
      renamedFrom: renamed ? article.title : null,
      renamedTo: renamed ? name.title : null,
    },
  ]);
  if (derived) await index(db, [{ article: { id: article.id, key: name.key }, derived }]);
}

/** Whoever takes an alias takes its links and readers, so protection covers it too. */
async function assertMayTakeAlias(db: Db, { key, title }: Name, author: Author): Promise<void> {
  const owner = await findArticle(db, key);
  if (owner?.protected && owner.key !== key && !author.moderates) {
    throw new Refusal(
      'forbidden',
      `"${title}" leads to the protected article "${owner.title}": only moderators can take that title.`,
    );
  }
}

/** An alias of that title gives way. */
export async function createArticle(db: Db, name: Name): Promise<Article> {
  const owner = await findArticle(db, name.key);
  const article = await insertArticle(db, name);
  if (owner) {
    await deleteAlias(db, name.key);
    await retarget(db, [owner.key, name.key]);
  }
  return article;
}

/** The old title becomes an alias. The article must be out of the derived tables. */
export async function move(db: Db, article: Article, name: Name): Promise<void> {
  const owner = await findArticle(db, name.key);
  if (owner?.key === name.key && owner.id !== article.id) {
    const what = owner.live
      ? 'There is already an article'
      : 'A deleted article keeps its history under the title';
    throw new Refusal('conflict', `${what} "${owner.title}". Choose another title.`);
  }
  await updateArticle(db, article.id, { key: name.key, title: name.title });
  if (name.key === article.key) return;
  await deleteAlias(db, name.key);
  await insertAlias(db, article, article.id);
  await retarget(db, [article.key, name.key, ...(owner ? [owner.key] : [])]);
}
