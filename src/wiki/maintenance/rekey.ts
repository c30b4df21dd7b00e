import { EVERYTHING } from '../../cache-tags.js';
import { nameKey } from '../../accounts/accounts.js';
import { isFileTitle } from '../../file-content.js';
import { analyse } from '../../jobs/analyse.js';
import { titleKey } from '../../markup/title.js';
import { sortKey } from '../../search/sort-key.js';
import { type Article, deleteAlias, findArticle } from '../../store/articles.js';
import { outdate } from '../../store/cache-log.js';
import type { Db } from '../../store/db.js';
import { renewFiles } from '../../store/file-audit.js';
import { allAliases, renewColumn } from '../../store/keys.js';
import { findRevision } from '../../store/revisions.js';
import type { Store } from '../../store/store.js';
import { updateWikiRow, wikiRow } from '../../store/wiki-row.js';
import { SYSTEM_USERS } from '../../system-users.js';
import { type Commit, commitMoves, newRevision } from '../commit.js';
import { setAlias } from '../titles.js';
import { libraryKey } from './dist.js';
import { describeRetitling, retitleTwins, type Retitling } from './twins.js';
import { everyArticle } from './walk.js';

/**
 * Renews the keys and sort keys of articles, aliases, watches, libraries, accounts and bans, in one transaction.
 * The keys within derived tables are left to the rebuild.
 * Returns a sentence for each title that leads to another article than before.
 */
export function rekey(store: Store): Promise<string[]> {
  return store.write(async (db) => {
    outdate(db, EVERYTHING);
    if ((await wikiRow(db)).keyed) return [];
    const aliases = await allAliases(db);
    const notes = await rekeyArticles(db);
    await renewFiles(db);
    for (const { key: stored, title, owner } of aliases) {
      const key = titleKey(title);
      if (key !== stored) await deleteAlias(db, stored);
      const holder = await findArticle(db, key);
      if (!holder) await setAlias(db, { key, title }, { id: owner });
      else if (holder.id !== owner) notes.push(`The former title "${title}" leads to "${holder.title}".`);
    }
    await renewColumn(db, 'articles', 'key', 'sort_key', sortKey);
    await renewColumn(db, 'watches', 'title', 'key', titleKey);
    await renewColumn(db, 'libraries', 'name', 'key', libraryKey);
    await renewColumn(db, 'libraries', 'key', 'sort_key', sortKey);
    await renewColumn(db, 'accounts', 'name', 'key', nameKey);
    for (const table of ['accounts', 'bans'] as const)
      await renewColumn(db, table, 'name', 'sort_key', (name) => sortKey(nameKey(name)));
    await updateWikiRow(db, { keyed: 1 });
    return notes;
  });
}

async function rekeyArticles(db: Db): Promise<string[]> {
  const moving = new Map<string, Article>();
  for await (const article of everyArticle(db))
    if (article.key !== titleKey(article.title)) moving.set(article.key, article);
  const retitlings = await retitleTwins([...moving.values()], (key) => findArticle(db, key));
  for (const key of retitlings.keys()) moving.set(key, (await findArticle(db, key)) as Article);

  const moves: Commit[] = [];
  for (const article of moving.values()) moves.push(await planMove(db, article, retitlings.get(article.key)));
  await commitMoves(db, moves);
  return [...retitlings.values()].map(describeRetitling);
}

/** A new title is a rename, which the history and recent changes show. A new key alone adds no revision. */
async function planMove(db: Db, article: Article, retitling: Retitling | undefined): Promise<Commit> {
  const title = retitling?.to ?? article.title;
  const latest = await findRevision(db, article.id, article.latest);
  const source = latest && !latest.hidden ? latest.source : '';
  const rename = {
    author: SYSTEM_USERS.starter,
    source,
    summary: 'Another article has this title in another case',
    renamedFrom: article.title,
    renamedTo: title,
  };
  return {
    article,
    name: { key: titleKey(title), title },
    revisions: retitling ? [newRevision(article, rename)] : [],
    derived: source && !isFileTitle(title) ? analyse(title, source).derived : undefined,
  };
}
