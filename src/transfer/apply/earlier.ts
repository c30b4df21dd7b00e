import { FRONT_PAGE } from '../../markup/title.js';
import { findArticle } from '../../store/articles.js';
import type { Db } from '../../store/db.js';
import { importedArticles, importedSources } from '../../store/imported.js';
import { untouchedStarter } from '../../wiki/maintenance/starters.js';
import type { EarlierImports } from '../read/options.js';

const TEXTS_COMPARED = 10;

/** Answers a reader's questions about what earlier imports have left in the wiki. */
export function earlierImports(db: Db): EarlierImports {
  return {
    async articles() {
      const articles = await importedArticles(db);
      const front = await findArticle(db, FRONT_PAGE);
      if (!front || articles.some(({ id }) => id === front.id) || (await untouchedStarter(db, front)))
        return articles;
      return [...articles, { id: front.id, title: FRONT_PAGE, summary: '', firstTitle: null, aliases: [] }];
    },
    textsOf: ({ id }) => importedSources(db, id, TEXTS_COMPARED),
  };
}
