// The one place where titles and aliases are claimed, moved and released.
import { FILE_PREFIX, fileNameOf, isFileTitle } from '../file-content.js';
import { fileNameFault } from '../markup/file-names.js';
import { MAX_TITLE_LENGTH, normalizeTitle, titleFault, titleKey, visiblePart } from '../markup/title.js';
import { Refusal } from '../refusal.js';
import * as articles from '../store/articles.js';
import { type Article, findArticle, type Name } from '../store/articles.js';
import type { Db } from '../store/db.js';
import { retarget, unindex } from '../store/derived.js';
import type { Marks } from '../store/revision-marks.js';
import type { Actor } from './permissions.js';
import { audienceOf, showsArticle } from './revision-view.js';

export type { Article, Name };

/** The start of a key that an article has only within a transaction. No title can start so. */
const PARKED = 'site/';

/** The title as it is stored, and its key. Refuses one that no article can have. */
export function parseTitle(typed: string): Name {
  const title = normalizeTitle(typed);
  const fault = titleFault(title);
  if (fault) throw new Refusal('invalid', fault);
  return { title, key: titleKey(title) };
}

/** The title under which a file of this name has its history. Refuses a name that no file can have. */
export function parseFileName(typed: string): Name {
  const name = normalizeTitle(typed);
  const fault = fileNameFault(name);
  if (fault) throw new Refusal('invalid', fault);
  return { title: FILE_PREFIX + name, key: titleKey(FILE_PREFIX + name) };
}

/** The title of an article or of a file, for what reads or moderates a history. */
export function parseAnyTitle(typed: string): Name {
  return isFileTitle(typed) ? parseFileName(fileNameOf(typed)) : parseTitle(typed);
}

/** The title as it is stored, if an article can have it. */
export function usableTitle(typed: string): string | undefined {
  const title = normalizeTitle(typed);
  return titleFault(title) ? undefined : title;
}

/** The article, live or deleted, that has this key or has it as an alias, unless it is withheld from the actor. */
export async function visibleArticle(db: Db, actor: Actor, key: string): Promise<Article | undefined> {
  const article = await findArticle(db, key);
  return article && showsArticle(article, audienceOf(actor)) ? article : undefined;
}

/** `visibleArticle` by a typed title. It refuses one that leads nowhere. */
export async function articleNamed(db: Db, actor: Actor, typed: string): Promise<Article> {
  const { key, title } = parseAnyTitle(typed);
  const article = await visibleArticle(db, actor, key);
  if (article) return article;
  const what = isFileTitle(title) ? `file "${fileNameOf(title)}"` : `article "${title}"`;
  throw new Refusal('missing', `There is no ${what}.`);
}

/**
 * Refuses a title that a person chooses for a new or renamed article, if it shows nothing or differs only invisibly
 * from another article's title or alias. Titles that are stored already, or that come back, are not checked.
 */
export async function assertDistinctTitle(db: Db, { key }: Name, article?: Article): Promise<void> {
  const seen = visiblePart(key);
  if (seen === '') throw new Refusal('invalid', 'A title needs a character that can be seen.');
  if (await findArticle(db, key)) return;
  const letters = [...seen].filter((sign) => /[\p{L}\p{N}]/u.test(sign) && sign === sign.normalize('NFD'));
  const others = await articles.keysWithInvisibles(db, letters);
  for (const twin of [seen, ...others.filter((other) => visiblePart(other) === seen)]) {
    const holder = twin === key ? undefined : await findArticle(db, twin);
    // A deleted imitation must not keep the plain title from being used.
    if (!holder || holder.id === article?.id || holder.withheld || (!holder.live && key === seen)) continue;
    throw new Refusal(
      'conflict',
      `That title differs only in invisible characters from one that leads to "${holder.title}". Choose another.`,
    );
  }
}

export function assertRenamable({ key }: Name): void {
  if (isFileTitle(key))
    throw new Refusal(
      'invalid',
      'A file cannot be renamed. Upload it under the new name, and delete this one.',
    );
}

/** Makes an article without revisions. An alias of that title gives way. */
export async function claimTitle(db: Db, name: Name): Promise<Article> {
  const holder = await findArticle(db, name.key);
  const article = await articles.insertArticle(db, name);
  if (holder) {
    await articles.deleteAlias(db, name.key);
    await retarget(db, [holder.key, name.key]);
  }
  return article;
}

/** Renames an article, which the caller must `unindex` first. Its old title becomes an alias. */
export async function moveTitle(db: Db, article: Article, name: Name): Promise<void> {
  const holder = await findArticle(db, name.key);
  if (holder?.key === name.key && holder.id !== article.id) {
    const what = holder.live
      ? 'There is already an article'
      : 'A deleted article keeps its history under the title';
    throw new Refusal('conflict', `${what} "${holder.title}". Choose another title.`);
  }
  await articles.updateArticle(db, article.id, { key: name.key, title: name.title });
  if (name.key === article.key) return;
  await articles.deleteAlias(db, name.key);
  if (!article.key.startsWith(PARKED)) await articles.insertAlias(db, article, article.id);
  await retarget(db, [article.key, name.key, ...(holder ? [holder.key] : [])]);
}

/** Takes an article off its title, leaving no alias. It must get another before the transaction ends. */
export async function releaseTitle(db: Db, article: Article): Promise<Article> {
  const parked = { key: PARKED + article.id, title: PARKED + article.id };
  if (article.live) await unindex(db, [article]);
  await articles.updateArticle(db, article.id, parked);
  await retarget(db, [article.key, parked.key]);
  return { ...article, ...parked, live: 0 };
}

/** Makes a title that is no article's own an alias of `owner`, or of none. */
export async function setAlias(
  db: Db,
  { key, title }: Name,
  owner: Pick<Article, 'id'> | undefined,
): Promise<void> {
  const before = await findArticle(db, key);
  await articles.deleteAlias(db, key);
  if (owner) await articles.insertAlias(db, { key, title }, owner.id);
  const after = await findArticle(db, key);
  await retarget(db, [key, before?.key ?? key, after?.key ?? key]);
}

/** What a revision that gives an article this title must remember, so that the alias can be given back. */
export async function marksOfTaking(
  db: Db,
  name: Name,
  holder: Article | undefined,
): Promise<Partial<Marks>> {
  const alias = holder && (await articles.findAlias(db, name.key));
  return { tookAlias: alias?.title, tookAliasFrom: alias ? holder.feedId : '' };
}

/** If the title is now an alias of this article, gives it to the one that `taking` took it from, or frees it. */
export async function giveAliasBack(db: Db, article: Article, name: Name, taking: Marks): Promise<void> {
  const holder = await findArticle(db, name.key);
  if (holder?.id !== article.id || holder.key === name.key) return;
  const taken = taking.tookAlias && taking.tookAliasFrom ? parseTitle(taking.tookAlias) : undefined;
  const owner =
    taken?.key === name.key
      ? await articles.findArticleBy(db, 'feed_id', taking.tookAliasFrom ?? '')
      : undefined;
  await setAlias(db, owner ? (taken ?? name) : name, owner?.withheld ? undefined : owner);
}

/** A title that nothing has, such as "Widget (deleted)" or "Widget (deleted 2)". */
export async function freeTitleLike(db: Db, title: string, note: string): Promise<Name> {
  for (let count = 1; ; count++) {
    const suffix = ` (${note}${count > 1 ? ` ${count}` : ''})`;
    const name = parseTitle([...title].slice(0, MAX_TITLE_LENGTH - suffix.length).join('') + suffix);
    if (!(await findArticle(db, name.key))) return name;
  }
}

/** Frees the title of an unedited starting article, by removing the article for good. */
export async function releaseStarter(db: Db, article: Article): Promise<void> {
  await unindex(db, [article]);
  await articles.deleteArticle(db, article);
}

/** The title that a form's article has now. A form names it by its id too, since its title may have been reused. */
export async function presentTitle(
  db: Db,
  actor: Actor,
  { title, id }: { title: string; id?: number },
): Promise<string> {
  const article = id === undefined ? undefined : await articles.findArticleBy(db, 'id', id);
  return article && showsArticle(article, audienceOf(actor)) ? article.title : title;
}
