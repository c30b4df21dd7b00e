import { nameKey } from '../../accounts/accounts.js';
import { banOf, wasLiftedSince } from '../../accounts/bans.js';
import { accountsWithKey, insertAccount } from '../../store/accounts.js';
import { findBan, insertBan } from '../../store/bans.js';
import type { Db } from '../../store/db.js';
import { hasLogEntry, insertLogEntry } from '../../store/moderation-log.js';
import { hasEdits } from '../../store/revisions.js';
import type { Store } from '../../store/store.js';
import { updateWikiRow } from '../../store/wiki-row.js';
import type { AccountItem, BanItem, FileItem } from '../items.js';
import { applyRevisions, type Run } from './articles.js';
import { copyFile } from './files.js';
import type { Input, OtherItem } from './gather.js';

const ITEMS_PER_WRITE = 500;

/** Adds only what the wiki lacks, so an interrupted import can be run again. */
export async function applyImport(
  store: Store,
  { revisions, others }: Input,
  run: Run & { data: string },
): Promise<void> {
  try {
    for (const item of others) if (item.type === 'file') await copyFile(item, run);
    const records = others.filter((item) => item.type !== 'file');
    for (let i = 0; i < records.length; i += ITEMS_PER_WRITE) {
      const apply = async (db: Db): Promise<void> => {
        for (const item of records.slice(i, i + ITEMS_PER_WRITE)) await applyRecord(db, item, run);
      };
      await (run.dryRun ? apply(store.read) : store.write(apply));
    }
    await applyRevisions(store, revisions, run);
    if (!run.dryRun) await store.afterBulkLoad();
  } finally {
    revisions.close();
  }
}

async function applyRecord(db: Db, item: Exclude<OtherItem, FileItem>, run: Run): Promise<void> {
  if (item.type === 'account') return applyAccount(db, item, run);
  if (item.type === 'ban') return applyBan(db, item, run);
  if (run.dryRun) return;
  if (item.type === 'log') {
    const { time, moderator, action, subject, detail } = item;
    const entry = { time, moderator, action, subject, detail };
    if (!(await hasLogEntry(db, entry))) await insertLogEntry(db, entry);
  } else if (!(await hasEdits(db))) {
    // A wiki in use keeps the id that its subscribers know.
    await updateWikiRow(db, { feed_id: item.feedId });
  }
}

async function applyAccount(
  db: Db,
  { name, email, passwordHash, role, time }: AccountItem,
  { dryRun, report }: Run,
): Promise<void> {
  const key = nameKey(name);
  const held = (await accountsWithKey(db, key)).find((account) => account.name === name);
  if (!held) {
    if (!dryRun) await insertAccount(db, key, { name, email, passwordHash, role, time: time ?? Date.now() });
    report.tallies.accounts.added++;
  } else if (held.email === email && held.role === role) {
    report.tallies.accounts.unchanged++;
  } else {
    report.skip(
      'accounts',
      `the account ${name}`,
      'the wiki has one of that name with another address or role, and keeps it',
    );
  }
}

async function applyBan(db: Db, { name, time }: BanItem, { dryRun, report }: Run): Promise<void> {
  const ban = banOf(name, time ?? Date.now());
  if (await findBan(db, ban.name)) {
    report.tallies.bans.unchanged++;
  } else if (await wasLiftedSince(db, ban.name, time ?? 0)) {
    report.skip('bans', `the ban on ${ban.name}`, 'a moderator has lifted it here');
  } else {
    if (!dryRun) await insertBan(db, ban);
    report.tallies.bans.added++;
  }
}
