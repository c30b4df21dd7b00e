import { normalizeTitle, titleFault, titleKey } from '../markup/title.js';
import { Refusal } from '../refusal.js';
import { type Article, findArticle, type Name } from '../store/articles.js';
import type { Db } from '../store/db.js';

/** The title as it is stored, and its key. Refuses one that no article can have. */
export function nameOf(typed: string): Name {
  const title = normalizeTitle(typed);
  const fault = titleFault(title);
  if (fault) throw new Refusal('invalid', fault);
  return { title, key: titleKey(title) };
}

export function noSuchArticle(title: string): Refusal {
  return new Refusal('missing', `There is no article "${title}".`);
}

/** The article, live or deleted, that has this title or had it before a rename. */
export async function articleNamed(db: Db, typed: string): Promise<Article> {
  const { key, title } = nameOf(typed);
  const article = await findArticle(db, key);
  if (!article) throw noSuchArticle(title);
  return article;
}

/** The title as it is stored, if an article can have it. */
export function usableTitle(typed: string): string | undefined {
  const title = normalizeTitle(typed);
  return titleFault(title) ? undefined : title;
}
