import type { Article } from '../store/articles.js';
import { disagreements, inconsistencies } from '../store/audit.js';
import type { Db } from '../store/db.js';
import type { Derived } from '../store/derived.js';
import { digestOf } from '../store/revisions.js';
import { derive } from './rebuild.js';
import { everyArticle, everyRevision } from './walk.js';

const SAMPLED_TERMS = 8;

export interface Fault {
  message: string;
  /** Whether it lies in the derived tables, which a rebuild mends. */
  derived: boolean;
}

/** What the database itself finds wrong with its storage. */
export async function storageFaults(db: Db): Promise<Fault[]> {
  return (await db.dialect.damage(db)).map((message) => ({ message, derived: /fts5/i.test(message) }));
}

/** Verifies the database, each revision against its digest, and the derived tables against the sources. */
export async function* faultsIn(db: Db): AsyncGenerator<Fault> {
  const damage = await storageFaults(db);
  // What is read from damaged storage proves nothing, if it can be read at all.
  if (damage.length > 0) return yield* damage;
  for await (const article of everyArticle(db)) {
    let last;
    for await (const { number, source, digest } of everyRevision(db, article)) {
      last = number;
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
    const stale = await staleParts(db, article);
    if (stale.length > 0) {
      yield {
        message: `"${article.title}": derived data disagrees with its source (${stale.join(', ')})`,
        derived: true,
      };
    }
  }
  for (const message of await inconsistencies(db)) yield { message, derived: true };
}

async function staleParts(db: Db, article: Article): Promise<string[]> {
  const derived = await derive(db, article);
  if (Boolean(derived) !== Boolean(article.live)) return ['whether it is deleted'];
  if (!derived) return [];

  const stale = await disagreements(db, article, derived);
  return (await isFound(db, article, derived.terms)) ? stale : [...stale, 'search index'];
}

/** A search index cannot be read back by article, so this asks it for terms from all over the text. */
async function isFound(db: Db, article: Article, { title, body }: Derived['terms']): Promise<boolean> {
  const terms = `${title} ${body}`.split(' ').filter(Boolean);
  const step = Math.ceil(terms.length / SAMPLED_TERMS);
  const phrases = terms.filter((_, i) => i % step === 0).map((term) => ({ terms: [term], prefix: false }));
  return phrases.length === 0 || db.dialect.matches(db, article.id, { phrases, inTitle: false });
}
