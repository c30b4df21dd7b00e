import { accountNamed, authorNamed, setRole } from '../../accounts/accounts.js';
import * as bans from '../../accounts/bans.js';
import { listBans } from '../../store/bans.js';
import { latestLogEntries } from '../../store/moderation-log.js';
import * as articles from '../../wiki/moderation.js';
import { type Answer, type Fresh, redirect } from '../answer.js';
import { assertMayEdit, requireModerator } from '../guards.js';
import { Paging } from '../paging.js';
import type { Visit } from '../visit.js';

const REVERSALS_SHOWN = 500;

export function blacklist(visit: Visit): Answer | Promise<Answer> {
  const paging = new Paging(visit, 'blacklist');
  return paging.answer(async () => {
    const rows = await paging.rows(listBans);
    return visit.page('blacklist', { heading: 'Blacklist', here: paging.here, rows, pager: paging.pager });
  });
}

export function log(visit: Visit): Answer | Promise<Answer> {
  const paging = new Paging(visit, 'moderation-log');
  return paging.answer(async () => {
    const rows = await paging.rows(latestLogEntries);
    return visit.page('moderation-log', {
      heading: 'Moderation log',
      here: paging.here,
      rows,
      pager: paging.pager,
    });
  });
}

export async function ban(visit: Visit): Promise<Fresh> {
  const moderator = await requireModerator(visit);
  await bans.ban(visit.site.store, visit.fields.text('name'), moderator);
  return redirect(visit.site.urls.site('blacklist'));
}

export async function unban(visit: Visit): Promise<Fresh> {
  const moderator = await requireModerator(visit);
  await bans.unban(visit.site.store, visit.fields.text('name'), moderator);
  return redirect(visit.site.urls.site('blacklist'));
}

export async function makeModerator(visit: Visit): Promise<Fresh> {
  const { store, urls } = visit.site;
  const moderator = await requireModerator(visit);
  const account = await accountNamed(store.read, visit.fields.text('name'));
  if (account.role === 'member') await setRole(store, account, 'moderator', moderator.name);
  return redirect(urls.site('account', { name: account.name }));
}

export async function protect(visit: Visit, on: boolean): Promise<Fresh> {
  await requireModerator(visit);
  const article = visit.fields.text('article');
  await articles.protect(visit.site.store, article, on, visit.author);
  return redirect(visit.site.urls.site('history', { article }));
}

export async function hide(visit: Visit, on: boolean): Promise<Fresh> {
  await requireModerator(visit);
  const article = visit.fields.text('article');
  await articles.hide(visit.site.store, article, visit.fields.number('date'), on, visit.author);
  return redirect(visit.site.urls.site('history', { article }));
}

export async function revertPreview(visit: Visit): Promise<Fresh> {
  await requireModerator(visit);
  const { name } = await authorNamed(visit.site.store.read, visit.fields.text('name'));
  const preview = await articles.previewRevertAll(visit.site.store, name, REVERSALS_SHOWN);
  return visit.page('revert-author', { heading: `Revert the edits by ${name}`, name, ...preview });
}

export async function revert(visit: Visit): Promise<Fresh> {
  await requireModerator(visit);
  await assertMayEdit(visit);
  const { name } = await authorNamed(visit.site.store.read, visit.fields.text('name'));
  await articles.revertAll(visit.site.store, name, visit.author);
  return redirect(visit.site.urls.site('moderation-log'));
}
