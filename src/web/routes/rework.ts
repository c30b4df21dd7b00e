import { findChange } from '../../store/revisions.js';
import { noSuchRevision } from '../../wiki/history.js';
import { articleNamed, nameOf } from '../../wiki/names.js';
import { rename as renameArticle } from '../../wiki/rename.js';
import { assertLatest, restore as restoreRevision, undo as undoRevision } from '../../wiki/revert.js';
import { assertMayChange } from '../../wiki/revise.js';
import { summaryOf } from '../../wiki/save.js';
import { type Fresh, redirect, refusing } from '../answer.js';
import { actOrShow, asRefusal } from '../errors.js';
import { admitChange, assertMayEdit, questionForEditor } from '../guards.js';
import type { Visit } from '../visit.js';

interface Confirmation {
  heading: string;
  page: string;
  button: string;
  hidden: Record<string, string | number | undefined>;
  title: string;
}

/** Pages of history are cached, so they hold no question. An anonymous editor is asked one here. */
async function confirmed(
  visit: Visit,
  confirmation: Confirmation,
  act: () => Promise<Fresh>,
): Promise<Fresh> {
  try {
    await admitChange(visit);
  } catch (error) {
    const refusal = asRefusal(visit.site, error);
    const notAskedYet = refusal.kind === 'forbidden' && !visit.fields.has('question');
    const message = notAskedYet ? undefined : refusal.message;
    const here = visit.site.urls.site('history', { article: confirmation.title });
    return refusing(
      visit.page('confirm', { ...confirmation, here, message, question: await questionForEditor(visit) }),
      refusal,
    );
  }
  return act();
}

export async function undo(visit: Visit): Promise<Fresh> {
  const { store, urls } = visit.site;
  await assertMayEdit(visit);
  const article = await articleNamed(store.read, visit.fields.text('article'));
  const number = visit.fields.number('undo-revision');
  assertMayChange(article, visit.author);
  assertLatest(article, number);
  const { title } = article;
  const confirmation = {
    heading: `Undo the last change to ${title}`,
    page: 'undo',
    button: 'Undo',
    title,
    hidden: { 'undo-revision': number },
  };
  return confirmed(visit, confirmation, async () =>
    redirect(urls.site('history', { article: await undoRevision(store, title, number, visit.author) })),
  );
}

export function undoOrCompare(visit: Visit): Fresh | Promise<Fresh> {
  const { fields, site } = visit;
  if (fields.has('undo')) return undo(visit);
  const article = nameOf(fields.text('article')).title;
  return redirect(
    site.urls.site('compare-revisions', { article, old: fields.number('old'), diff: fields.number('diff') }),
  );
}

export async function restore(visit: Visit): Promise<Fresh> {
  const { store, urls } = visit.site;
  await assertMayEdit(visit);
  const article = await articleNamed(store.read, visit.fields.text('article'));
  const [number, base] = [visit.fields.number('date'), visit.fields.optionalNumber('base')];
  assertMayChange(article, visit.author);
  if (!(await findChange(store.read, article.id, number))) throw noSuchRevision(article, number);
  const { title } = article;
  const confirmation = {
    heading: `Restore a revision of ${title}`,
    page: 'restore',
    button: 'Restore',
    title,
    hidden: { date: number, base },
  };
  return confirmed(visit, confirmation, async () =>
    redirect(urls.article(await restoreRevision(store, title, { number, base }, visit.author))),
  );
}

export async function renameForm(visit: Visit, message?: string): Promise<Fresh> {
  const { fields, site } = visit;
  const article = await articleNamed(site.store.read, fields.text('article'));
  return visit.page('rename', {
    heading: `Rename ${article.title}`,
    here: site.urls.site('rename', { article: article.title }),
    article,
    newTitle: fields.has('new-title') ? fields.typed('new-title') : article.title,
    summary: fields.typed('summary'),
    question: await questionForEditor(visit),
    message,
  });
}

export function rename(visit: Visit): Promise<Fresh> {
  const { fields, site } = visit;
  const act = async (): Promise<Fresh> => {
    await assertMayEdit(visit);
    const change = {
      name: nameOf(fields.text('new-title')),
      summary: summaryOf(fields.optional('summary') ?? ''),
    };
    await admitChange(visit);
    await renameArticle(site.store, fields.text('article'), change, visit.author);
    return redirect(site.urls.article(change.name.title));
  };
  return actOrShow(visit, act, (message) => renameForm(visit, message));
}
