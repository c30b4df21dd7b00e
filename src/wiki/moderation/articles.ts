import { titleKey } from '../../markup/title.js';
import { Refusal } from '../../refusal.js';
import { aliasesOf, type Article, findAlias, updateArticle } from '../../store/articles.js';
import { logAct } from '../../store/moderation-log.js';
import { findSetting, storeSetting } from '../../store/settings.js';
import { type Actor, authorName, readAs, writeAs } from '../permissions.js';
import { articleNamed, parseAnyTitle, setAlias } from '../titles.js';
import type { Wiki } from '../wiki.js';
import { parseReason } from './log.js';

export function protect(
  wiki: Wiki,
  actor: Actor,
  { title, on, reason }: { title: string; on: boolean; reason?: string },
): Promise<void> {
  return writeAs(wiki, actor, 'moderate', async (db) => {
    const article = await articleNamed(db, actor, title);
    if (Boolean(article.protected) === on) return;
    await updateArticle(db, article.id, { protected: on ? 1 : 0 });
    await logAct(db, authorName(actor), on ? 'protect' : 'unprotect', article, {
      reason: parseReason(reason),
    });
  });
}

export async function listAliases(wiki: Wiki, actor: Actor, article: Article): Promise<string[]> {
  return aliasesOf((await readAs(wiki, actor)).read, article.id);
}

/** Returns the title of the article that had the alias. */
export function removeAlias(wiki: Wiki, actor: Actor, typed: string): Promise<string> {
  return writeAs(wiki, actor, 'moderate', async (db) => {
    const article = await articleNamed(db, actor, typed);
    const alias = await findAlias(db, parseAnyTitle(typed).key);
    if (!alias) throw new Refusal('invalid', `"${article.title}" is an article's own title, not an alias.`);
    await setAlias(db, alias, undefined);
    // The About link of a renamed article leads through its alias.
    if (titleKey((await findSetting(db, 'about'))?.value ?? '') === alias.key)
      await storeSetting(db, 'about', article.title);
    await logAct(db, authorName(actor), 'remove-alias', article, { detail: alias.title });
    return article.title;
  });
}
