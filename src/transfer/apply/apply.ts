import { banOf } from '../../accounts/bans.js';
import { normalizeTitle, titleKey } from '../../markup/title.js';
import { findArticle } from '../../store/articles.js';
import { findBan, putBan } from '../../store/bans.js';
import { insertHostBlock, isHostBlocked } from '../../store/blocked-hosts.js';
import type { Db } from '../../store/db.js';
import { hasActSince, hasLogEntry, insertLogEntry } from '../../store/moderation-log.js';
import { hasEdits } from '../../store/revisions.js';
import { findSetting, storeSetting } from '../../store/settings.js';
import type { Store } from '../../store/store.js';
import { updateWikiRow, wikiRow } from '../../store/wiki-row.js';
import { wordingOf } from '../../wiki/moderation/log.js';
import { fieldOf, REGISTRATIONS } from '../../wiki/settings/fields.js';
import { loadSettings } from '../../wiki/settings/load.js';
import type { BanItem, HostItem, LogItem, RevisionItem, SettingItem, StaticItem } from '../items.js';
import { applyAccount } from './accounts.js';
import { applyRevisions, type Run } from './articles.js';
import { applyDist } from './dist.js';
import { copyFile } from './static-files.js';
import type { Input, OtherItem } from './gather.js';
import { applyWatching } from './watching.js';

const ITEMS_PER_WRITE = 500;
/** These records refer to articles, and so come last. */
const AFTER_ARTICLES: OtherItem['type'][] = ['log', 'watch', 'watched-member'];

/** Adds only what the wiki lacks, so an interrupted import can be run again. */
export async function applyImport(
  store: Store,
  { revisions, contents, others }: Input,
  run: Run & { data: string },
): Promise<void> {
  try {
    for (const item of others) if (item.type === 'static') await copyFile(item, run);
    const records = (await keepingPrivate(store.read, others, run)).filter((item) => item.type !== 'static');
    await applyRecords(
      store,
      records.filter(({ type }) => !AFTER_ARTICLES.includes(type)),
      run,
    );
    const { feed_id: feedId } = await wikiRow(store.read);
    // A wiki without edits has just taken the id of a faithful copy. That is its own history coming back.
    const restores = records.some((item) => item.type === 'wiki' && item.feedId === feedId);
    await applyRevisions(store, restores ? revisions : asImportedAt(Date.now(), revisions), contents, run);
    await applyRecords(
      store,
      records.filter(({ type }) => AFTER_ARTICLES.includes(type)),
      run,
    );
    if (!run.dryRun) await store.afterBulkLoad();
  } finally {
    revisions.close();
    contents.close();
  }
}

/** Marks the revisions as one import, which recent changes folds. A starting article may yet be replaced, and stays out. */
function* asImportedAt(
  time: number,
  revisions: Iterable<[string, RevisionItem]>,
): Generator<[string, RevisionItem]> {
  for (const [key, item] of revisions) yield [key, { ...item, imported: item.starter ? undefined : time }];
}

async function applyRecords(
  store: Store,
  records: Exclude<OtherItem, StaticItem>[],
  run: Run,
): Promise<void> {
  for (let i = 0; i < records.length; i += ITEMS_PER_WRITE) {
    const apply = async (db: Db): Promise<void> => {
      for (const item of records.slice(i, i + ITEMS_PER_WRITE)) await applyRecord(db, item, run);
    };
    await (run.dryRun ? apply(store.read) : store.write(apply));
  }
}

/** Leaves out the settings that would let strangers into a wiki that was private before the import. */
async function keepingPrivate(db: Db, items: OtherItem[], { report }: Run): Promise<OtherItem[]> {
  const settings = await loadSettings(db, {});
  if (settings.readPolicy !== 'accounts') return items;
  const opening = new Map([[fieldOf('readPolicy'), 'anyone']]);
  for (const name of REGISTRATIONS) if (settings[name] !== 'open') opening.set(fieldOf(name), 'open');
  return items.filter((item) => {
    if (item.type !== 'setting' || opening.get(item.name) !== item.value) return true;
    report.skip('settings', `the setting ${item.name}`, 'it would let strangers into this private wiki');
    return false;
  });
}

async function applyRecord(db: Db, item: Exclude<OtherItem, StaticItem>, run: Run): Promise<void> {
  if (item.type === 'account') return applyAccount(db, item, run);
  if (item.type === 'ban') return applyBan(db, item, run);
  if (item.type === 'blocked-host') return applyHostBlock(db, item, run);
  if (item.type === 'setting') return applySetting(db, item, run);
  if (item.type === 'dist') return applyDist(db, item, run);
  if (item.type === 'watcher' || item.type === 'watch' || item.type === 'watched-member')
    return applyWatching(db, item, run);
  if (run.dryRun) return;
  if (item.type === 'log') return applyLogEntry(db, item);
  // A wiki in use keeps the id that its subscribers know, and its editors' pseudonyms.
  if (!(await hasEdits(db)))
    await updateWikiRow(db, { feed_id: item.feedId, pseudonym_key: item.pseudonymKey });
}

async function applyLogEntry(db: Db, item: LogItem): Promise<void> {
  const { time, moderator, action, subject, detail, revision, expires, reason } = item;
  const isAboutArticle = wordingOf(action).about === 'article';
  const article = isAboutArticle ? await findArticle(db, titleKey(normalizeTitle(subject))) : undefined;
  const entry = {
    time,
    moderator,
    action,
    subject,
    detail,
    revision,
    expires,
    reason,
    articleId: article?.id ?? null,
  };
  if (!(await hasLogEntry(db, entry))) await insertLogEntry(db, entry);
}

async function applyBan(
  db: Db,
  { name, time, expires, reason = '' }: BanItem,
  { dryRun, report }: Run,
): Promise<void> {
  const ban = banOf(name, { time: time ?? Date.now(), expires: expires ?? null, reason });
  // A ban that has ended here gives way only to one that was made since.
  if (await findBan(db, ban.name, Math.min(time ?? 0, Date.now()))) {
    report.tallies.bans.unchanged++;
  } else if (await hasActSince(db, 'unban', ban.name, time ?? 0)) {
    report.skip('bans', `the ban on ${ban.name}`, 'a moderator has lifted it here');
  } else {
    if (!dryRun) await putBan(db, ban);
    report.tallies.bans.added++;
  }
}

async function applyHostBlock(
  db: Db,
  { host, reason, time }: HostItem,
  { dryRun, report }: Run,
): Promise<void> {
  if (await isHostBlocked(db, host)) {
    report.tallies['blocked hosts'].unchanged++;
  } else if (await hasActSince(db, 'unblock-host', host, time ?? 0)) {
    report.skip('blocked hosts', `the block on ${host}`, 'a moderator has lifted it here');
  } else {
    if (!dryRun) await insertHostBlock(db, { host, reason, time: time ?? Date.now() });
    report.tallies['blocked hosts'].added++;
  }
}

/** A wiki in use keeps what its administrators have chosen. */
async function applySetting(
  db: Db,
  { name, value, bytes }: SettingItem,
  { dryRun, report }: Run,
): Promise<void> {
  const held = await findSetting(db, name);
  if (held?.value === value) {
    report.tallies.settings.unchanged++;
  } else if (held && (await hasEdits(db))) {
    report.skip('settings', `the setting ${name}`, 'the wiki has another value for it, and keeps that');
  } else {
    if (!dryRun) await storeSetting(db, name, value, bytes);
    report.tallies.settings[held ? 'updated' : 'added']++;
  }
}
