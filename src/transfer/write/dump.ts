import { pseudonymKey } from '../../accounts/pseudonyms.js';
import { type FileContent, fileNameOf, isFileTitle, parseContentLine } from '../../file-content.js';
import { aliasesOf, type Article } from '../../store/articles.js';
import { allBans } from '../../store/bans.js';
import { allHostBlocks } from '../../store/blocked-hosts.js';
import type { Db } from '../../store/db.js';
import { storedDist } from '../../store/dist.js';
import { readContent } from '../../store/files.js';
import { wholeLog } from '../../store/moderation-log.js';
import { importTimesOf } from '../../store/recent-changes.js';
import type { Marks } from '../../store/revision-marks.js';
import { findSetting, storedSettings } from '../../store/settings.js';
import { wikiRow } from '../../store/wiki-row.js';
import { everyArticle, everyRevision } from '../../wiki/maintenance/walk.js';
import { actToWords } from '../../wiki/moderation/log.js';
import { revisionView, type RevisionView, showsArticle } from '../../wiki/revision-view.js';
import type { Settings } from '../../wiki/settings/fields.js';
import { storedPseudonyms } from '../../wiki/settings/load.js';
import { watchingRecords } from './watching.js';
import { accountRecords } from './dump-accounts.js';

function line(value: object): string {
  return `${JSON.stringify(value)}\n`;
}

function dateOf(time: number): string {
  return new Date(time).toISOString().replace('.000Z', 'Z');
}

/** The whole history, as docs/dump-format.md describes it. Only a faithful copy holds what visitors cannot see. */
export async function* dumpLines(
  db: Db,
  faithful: boolean,
  flags: Partial<Settings> = {},
): AsyncGenerator<string> {
  const pseudonyms = await storedPseudonyms(db, flags);
  if (faithful) {
    yield line({ type: 'wiki', feedId: (await wikiRow(db)).feed_id, pseudonymKey: await pseudonymKey(db) });
    yield* settingLines(db);
    const dist = await storedDist(db);
    if (dist) yield line({ type: 'dist', ...dist });
    for await (const account of accountRecords(db, dateOf)) yield line(account);
    for await (const record of watchingRecords(db, dateOf)) yield line(record);
    for (const { name, time, expires, reason } of await allBans(db)) {
      const until = expires === null ? undefined : dateOf(expires);
      yield line({ type: 'ban', name, date: dateOf(time), until, reason: reason || undefined });
    }
    for (const { host, reason, time } of await allHostBlocks(db))
      yield line({ type: 'blocked-host', host, reason: reason || undefined, date: dateOf(time) });
    for (const entry of await wholeLog(db)) {
      const { time, moderator, subject, expires, reason } = entry;
      const { action, detail, revision } = actToWords(entry);
      const more = {
        revision: revision ?? undefined,
        until: expires ? dateOf(expires) : undefined,
        reason: reason || undefined,
      };
      yield line({ type: 'log', date: dateOf(time), moderator, action, subject, detail, ...more });
    }
  }

  const audience = faithful ? 'staff' : 'public';
  const written = new Set<string>();
  for await (const article of everyArticle(db)) {
    if (!showsArticle(article, audience)) continue;
    let feedId = faithful ? article.feedId : undefined;
    const importTimes = faithful ? await importTimesOf(db, article.id) : undefined;
    for await (const revision of everyRevision(db, article)) {
      const ofArticle = revision.number === article.latest ? await articleFields(db, article, faithful) : {};
      const shown = revisionView(revision, { audience, pseudonyms });
      const imported = importTimes?.get(revision.number);
      const isFile = isFileTitle(article.key);
      const content = isFile ? parseContentLine(shown.source) : undefined;
      yield line({
        ...(isFile ? fileFields(article, content) : { title: article.title, content: shown.source }),
        ...revisionFields(shown),
        ...(faithful && markFields(isFile ? { revert: revision.revert } : revision)),
        imported: imported && dateOf(imported),
        feedId,
        ...ofArticle,
      });
      feedId = undefined;
      if (!content || written.has(content.digest)) continue;
      written.add(content.digest);
      for await (const piece of readContent(db, content))
        yield line({ type: 'bytes', base64: Buffer.from(piece).toString('base64') });
    }
  }
}

async function* settingLines(db: Db): AsyncGenerator<string> {
  for (const { name, value } of await storedSettings(db)) {
    const { bytes } = (await findSetting(db, name)) ?? {};
    yield line({
      type: 'setting',
      name,
      ...(bytes ? { base64: Buffer.from(bytes).toString('base64') } : { value }),
    });
  }
}

function fileFields({ title }: Article, content: FileContent | undefined): object {
  const { digest, type, size, width, height } = content ?? {};
  return { type: 'file', name: fileNameOf(title), sha256: digest, mediaType: type, size, width, height };
}

function revisionFields(revision: RevisionView): object {
  return {
    date: dateOf(revision.time),
    author: revision.author,
    summary: revision.summary,
    number: revision.number,
    address: revision.address || undefined,
    hidden: revision.hidden ? true : undefined,
    starter: revision.starter ? true : undefined,
    renamedFrom: revision.renamedFrom ?? undefined,
    renamedTo: revision.renamedTo ?? undefined,
  };
}

function markFields({ revert, withheldTitle, tookAlias, tookAliasFrom }: Partial<Marks>): object {
  const marks = Object.entries({ revert, withheldTitle, tookAlias, tookAliasFrom });
  return Object.fromEntries(marks.filter(([, value]) => value !== null));
}

async function articleFields(db: Db, article: Article, faithful: boolean): Promise<object> {
  const aliases = await aliasesOf(db, article.id);
  return {
    aliases: aliases.length > 0 ? aliases : undefined,
    protected: faithful && article.protected ? true : undefined,
  };
}
