import { authorNamed, moderates } from '../../accounts/accounts.js';
import { normalizeAddress } from '../../accounts/addresses.js';
import { Refusal } from '../../refusal.js';
import { findBan } from '../../store/bans.js';
import { changesBy, historyOf, numberBefore, recentChanges } from '../../store/revisions.js';
import { compareRevisions, visibleRevision } from '../../wiki/history.js';
import { articleNamed, usableTitle } from '../../wiki/names.js';
import type { Answer, Fresh } from '../answer.js';
import { Paging } from '../paging.js';
import { renderSource } from '../rendering.js';
import type { Visit } from '../visit.js';

export async function history(visit: Visit): Promise<Answer> {
  const article = await articleNamed(visit.site.store.read, visit.fields.text('article'));
  const paging = new Paging(visit, 'history', { article: article.title });
  return paging.answer(async () => {
    const changes = await paging.rows((db, span) => historyOf(db, article.id, span));
    return visit.page('history', {
      heading: `History of ${article.title}`,
      here: paging.here,
      article,
      changes,
      pager: paging.pager,
    });
  });
}

export async function revision(visit: Visit): Promise<Answer> {
  const { store, urls } = visit.site;
  const article = await articleNamed(store.read, visit.fields.text('article'));
  const number = visit.fields.number('date');
  const here = urls.site('view-revision', { article: article.title, date: number });
  return visit.cached(here, async () => {
    // A moderator has to see a hidden revision to decide whether to show it again.
    const shown = await visibleRevision(store.read, article, number, moderates(visit.account));
    return visit.page('revision', {
      heading: `${article.title}, an old revision`,
      here,
      article,
      revision: shown,
      previous: await numberBefore(store.read, article.id, number),
      html: (await renderSource(visit.site, shown.source)).html,
    });
  });
}

export async function comparison(visit: Visit): Promise<Answer> {
  const { store, urls, limits } = visit.site;
  const article = await articleNamed(store.read, visit.fields.text('article'));
  const numbers = [visit.fields.number('old'), visit.fields.number('diff')];
  const [old, diff] = [Math.min(...numbers), Math.max(...numbers)];
  const here = urls.site('compare-revisions', { article: article.title, old, diff });
  await limits.spend('comparisons', visit.actor);
  const make = async (): Promise<Fresh> => {
    const compared = await compareRevisions(store.read, article, old, diff);
    return visit.page('compare', { heading: `Changes to ${article.title}`, here, article, ...compared });
  };
  // Pages and feeds link to single changes. All the other pairs of revisions would flush the cache.
  return (await numberBefore(store.read, article.id, diff)) === old ? visit.cached(here, make) : make();
}

export function recent(visit: Visit): Answer | Promise<Answer> {
  const paging = new Paging(visit, 'recent-changes');
  return paging.answer(async () => {
    const changes = await paging.rows(recentChanges);
    return visit.page('recent-changes', {
      heading: 'Recent changes',
      here: paging.here,
      changes,
      pager: paging.pager,
    });
  });
}

export async function byAuthor(visit: Visit): Promise<Fresh> {
  const { read } = visit.site.store;
  const { name, account } = await authorNamed(read, visit.fields.text('name'));
  const paging = new Paging(visit, 'account', { name });
  const changes = await paging.rows((db, span) => changesBy(db, name, span));
  const bannable = account !== undefined || normalizeAddress(name) !== undefined;
  if (!bannable && changes.length === 0 && paging.start === 0) {
    throw new Refusal('missing', `There is no account or editor "${name}".`);
  }
  return visit.page('account', {
    heading: `Edits by ${name}`,
    here: paging.here,
    name,
    title: usableTitle(name),
    role: account?.role,
    bannable,
    banned: (await findBan(read, name)) !== undefined,
    changes,
    pager: paging.pager,
  });
}
