import { isFileTitle } from '../../file-content.js';
import type { Article } from '../../store/articles.js';
import { disagreements, inconsistencies } from '../../store/audit.js';
import type { Db } from '../../store/db.js';
import { staleFiles } from '../../store/file-audit.js';
import { digestOf } from '../../store/revisions.js';
import { ContentCheck } from './check-files.js';
import { SearchCheck } from './check-search.js';
import { derive } from './rebuild.js';
import { everyArticle, everyRevision } from './walk.js';

export interface Fault {
  message: string;
  /** Whether it lies in the derived tables, which a rebuild mends. */
  derived: boolean;
}

/** What the database itself finds wrong with its storage. */
export async function storageFaults(db: Db): Promise<Fault[]> {
  return (await db.dialect.damage(db)).map((message) => ({ message, derived: /fts5/i.test(message) }));
}

/** Verifies the database, each revision and file against its digest, and the derived tables against the sources. */
export async function* faultsIn(db: Db): AsyncGenerator<Fault> {
  const damage = await storageFaults(db);
  // What is read from damaged storage proves nothing, if it can be read at all.
  if (damage.length > 0) return yield* damage;
  const contents = await ContentCheck.of(db);
  const search = new SearchCheck(db);
  for await (const article of everyArticle(db)) {
    let last;
    for await (const { number, source, digest } of everyRevision(db, article)) {
      last = number;
      const fault = isFileTitle(article.key) && (await contents.faultOf(source));
      if (fault) yield { message: `"${article.title}": revision ${number} ${fault}`, derived: false };
      if (digestOf(source) !== digest) {
        yield {
          message: `"${article.title}": revision ${number} is not the text that was saved`,
          derived: false,
        };
      }
    }
    if (last !== article.latest) {
      yield {
        message: `"${article.title}": its latest revision is not ${article.latest}, as recorded`,
        derived: false,
      };
    }
    const stale = await staleParts(db, article, search);
    if (stale.length > 0) {
      yield {
        message: `"${article.title}": derived data disagrees with its source (${stale.join(', ')})`,
        derived: true,
      };
    }
  }
  for await (const message of search.faults()) yield { message, derived: true };
  for (const digest of contents.strays())
    yield { message: `the stored bytes with SHA-256 ${digest} belong to no file`, derived: false };
  for (const title of await staleFiles(db))
    yield { message: `"${title}": the list of files disagrees with its history`, derived: true };
  for (const message of await inconsistencies(db)) yield { message, derived: true };
}

async function staleParts(db: Db, article: Article, search: SearchCheck): Promise<string[]> {
  const derived = await derive(db, article);
  if (Boolean(derived) !== Boolean(article.live)) return ['whether it is deleted'];
  if (!derived) return [];

  const stale = await disagreements(db, article, derived);
  return (await search.add(article, derived.terms)) ? stale : [...stale, 'search index'];
}
