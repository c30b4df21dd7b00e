import type { Terms } from '../../search/terms.js';
import type { Article } from '../../store/articles.js';
import type { Db } from '../../store/db.js';
import { derive } from './rebuild.js';
import { everyArticle } from './walk.js';

const SAMPLED_TERMS = 8;

/** Compares the search index with the articles: by one checksum if the database offers that, else one by one. */
export class SearchCheck {
  #expected = 0;

  constructor(private readonly db: Db) {}

  /** Call it for each live article. False means that the index is already known to lack these terms. */
  async add(article: Article, terms: Terms): Promise<boolean> {
    const { searchChecksum } = this.db.dialect;
    if (!searchChecksum) return isFound(this.db, article, terms);
    this.#expected += searchChecksum.of(article.id, terms);
    return true;
  }

  /** What the checksum shows once all are added. Only a wrong one has the articles read again, to name them. */
  async *faults(): AsyncGenerator<string> {
    const { db } = this;
    const stored = await db.dialect.searchChecksum?.stored(db);
    if (stored === undefined || stored === this.#expected) return;
    yield 'the search index disagrees with the articles';
    for await (const article of everyArticle(db)) {
      const derived = article.live ? await derive(db, article) : undefined;
      if (derived && !(await isFound(db, article, derived.terms)))
        yield `"${article.title}": derived data disagrees with its source (search index)`;
    }
  }
}

/** Asks the index for terms from all over the text. */
async function isFound(db: Db, article: Article, { title, body }: Terms): Promise<boolean> {
  const terms = `${title} ${body}`.split(' ').filter(Boolean);
  const step = Math.ceil(terms.length / SAMPLED_TERMS);
  const phrases = terms.filter((_, i) => i % step === 0).map((term) => ({ terms: [term], prefix: false }));
  return phrases.length === 0 || db.dialect.matches(db, article.id, { phrases, inTitle: false });
}
