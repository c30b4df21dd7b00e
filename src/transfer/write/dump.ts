import { allAccounts } from '../../store/accounts.js';
import { aliasesOf, type Article } from '../../store/articles.js';
import { listBans } from '../../store/bans.js';
import type { Db } from '../../store/db.js';
import { wholeLog } from '../../store/moderation-log.js';
import type { Revision } from '../../store/revisions.js';
import { wikiRow } from '../../store/wiki-row.js';
import { everyArticle, everyRevision } from '../../wiki/walk.js';

function line(value: object): string {
  return `${JSON.stringify(value)}\n`;
}

function dateOf(time: number): string {
  return new Date(time).toISOString().replace('.000Z', 'Z');
}

/** The whole history, as docs/backup.md describes it. Only a faithful copy holds what visitors cannot see. */
export async function* dumpLines(db: Db, faithful: boolean): AsyncGenerator<string> {
  if (faithful) {
    yield line({ type: 'wiki', feedId: (await wikiRow(db)).feed_id });
    for (const { name, email, passwordHash, role, time } of await allAccounts(db)) {
      yield line({ type: 'account', name, email, passwordHash, role, date: dateOf(time) });
    }
    for (const { name, time } of await listBans(db)) yield line({ type: 'ban', name, date: dateOf(time) });
    for (const { time, ...entry } of await wholeLog(db))
      yield line({ type: 'log', date: dateOf(time), ...entry });
  }

  for await (const article of everyArticle(db)) {
    let feedId = faithful ? article.feedId : undefined;
    for await (const revision of everyRevision(db, article)) {
      const ofArticle = revision.number === article.latest ? await articleFields(db, article, faithful) : {};
      yield line({ title: article.title, ...revisionFields(revision, faithful), feedId, ...ofArticle });
      feedId = undefined;
    }
  }
}

function revisionFields(revision: Revision, faithful: boolean): object {
  const withheld = revision.hidden && !faithful;
  return {
    content: withheld ? '' : revision.source,
    date: dateOf(revision.time),
    author: revision.author,
    summary: withheld ? '' : revision.summary,
    number: revision.number,
    address: (faithful && revision.address) || undefined,
    hidden: revision.hidden ? true : undefined,
    starter: revision.starter ? true : undefined,
    renamedFrom: revision.renamedFrom ?? undefined,
    renamedTo: revision.renamedTo ?? undefined,
  };
}

async function articleFields(db: Db, article: Article, faithful: boolean): Promise<object> {
  const aliases = await aliasesOf(db, article.id);
  return {
    aliases: aliases.length > 0 ? aliases : undefined,
    protected: faithful && article.protected ? true : undefined,
  };
}
