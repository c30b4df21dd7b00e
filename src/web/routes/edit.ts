import type { Comparison } from '../../diff/compare.js';
import { trimmedLines } from '../../markup/source.js';
import { Refusal } from '../../refusal.js';
import { aliasesOf, findArticle } from '../../store/articles.js';
import { findRevision } from '../../store/revisions.js';
import { compare, visibleRevision } from '../../wiki/history.js';
import { nameOf, noSuchArticle, usableTitle } from '../../wiki/names.js';
import { assertMayChange } from '../../wiki/revise.js';
import { type Conflict, editOf, save, sourceOf } from '../../wiki/save.js';
import { content, type Fresh, redirect } from '../answer.js';
import { type Draft, editor } from '../editor-page.js';
import { actOrShow, asRefusal } from '../errors.js';
import { admitChange, assertMayEdit } from '../guards.js';
import { type Rendered, renderSource } from '../rendering.js';
import type { Visit } from '../visit.js';

export async function form(visit: Visit): Promise<Fresh> {
  const { fields, site } = visit;
  const creating = fields.has('create');
  const name = creating ? undefined : nameOf(fields.text('title'));
  const article = name && (await findArticle(site.store.read, name.key));
  const number = fields.optionalNumber('from-revision');
  if (name && !article && number) throw noSuchArticle(name.title);
  const revision = article && (await visibleRevision(site.store.read, article, number ?? article.latest));

  // Said before the writing rather than after it. The text can be read and previewed all the same.
  const caution = await assertMayEdit(visit)
    .then(() => assertMayChange(article, visit.author))
    .catch((error: unknown) => asRefusal(site, error).message);
  const draft = {
    title: (article ?? name)?.title ?? fields.typed('title'),
    content: revision?.source ?? '',
    summary: '',
    base: String(article?.latest ?? 0),
    creating,
  };
  return editor(visit, draft, {
    caution,
    aliases: article && (await aliasesOf(site.store.read, article.id)),
    oldRevision: revision?.number === article?.latest ? undefined : revision,
  });
}

export function submit(visit: Visit): Promise<Fresh> {
  const { fields } = visit;
  const draft = {
    title: fields.typed('title'),
    content: fields.typed('content'),
    summary: fields.typed('summary'),
    base: fields.typed('base'),
    baseTitle: fields.typed('base-title'),
    creating: fields.has('create'),
  };
  const act = async (): Promise<Fresh> => {
    if (visit.obstacle) throw visit.obstacle;
    if (fields.has('save')) return saveDraft(visit, draft);
    if (fields.has('changes'))
      return editor(visit, draft, { comparison: await changes(visit), unsaved: true });
    const rendered = await preview(visit);
    return editor(visit, draft, { preview: rendered, caution: rendered.fault, unsaved: true });
  };
  return actOrShow(visit, act, (message) => editor(visit, draft, { message, unsaved: true }));
}

async function saveDraft(visit: Visit, draft: Draft): Promise<Fresh> {
  const { fields, site } = visit;
  if (fields.has('signed-in') && !visit.account) {
    const anyway =
      site.settings.editPolicy === 'anyone' ? ', or save again to have your address shown as the author' : '';
    throw new Refusal(
      'forbidden',
      `Your login has ended. Log in again in another tab and then save${anyway}.`,
    );
  }
  await assertMayEdit(visit);
  const edit = editOf({
    title: fields.text('title'),
    content: fields.text('content'),
    summary: fields.optional('summary') ?? '',
    base: isBasedElsewhere(draft) ? 0 : fields.optionalNumber('base'),
  });
  await admitChange(visit);

  const saved = await save(site.store, edit, visit.author);
  if (saved.outcome === 'conflict') return conflict(visit, draft, saved);
  const location = site.urls.article(saved.title) + (saved.outcome === 'merged' ? '?merged' : '');
  // The editor's script drops its draft on this answer, and could not tell our redirect from a proxy's.
  const byScript = visit.request.headers.accept === 'application/vnd.cliki.saved+json';
  return byScript ? content('json', JSON.stringify({ saved: location })) : redirect(location);
}

/** Two articles can have revisions of the same number, so one's number must not be taken for the other's. */
function isBasedElsewhere({ creating, title, baseTitle = '' }: Draft): boolean {
  return creating && usableTitle(title) !== usableTitle(baseTitle);
}

/** The form now holds the other edit too, except where the two clash, and is based on it. */
async function conflict(visit: Visit, draft: Draft, { title, latest, merge }: Conflict): Promise<Fresh> {
  const merged = { ...draft, content: merge.text, base: String(latest.number), baseTitle: draft.title };
  const page = await editor(visit, merged, {
    conflict: { title, latest, clashes: merge.clashes },
    unsaved: true,
  });
  return { ...page, status: 409 };
}

async function preview(visit: Visit): Promise<Rendered> {
  await visit.site.limits.spend('previews', visit.actor);
  const typed = visit.fields.text('content');
  const rendered = await renderSource(visit.site, sourceOf(typed));
  const skipped = trimmedLines(typed);
  return {
    ...rendered,
    warnings: rendered.warnings.map(({ line, message }) => ({ line: line + skipped, message })),
  };
}

/** How the text differs from the revision that it is based on. */
async function changes(visit: Visit): Promise<Comparison> {
  const { fields, site } = visit;
  await site.limits.spend('comparisons', visit.actor);
  const source = sourceOf(fields.text('content'));
  const title = usableTitle(fields.typed('title'));
  const article = title === undefined ? undefined : await findArticle(site.store.read, nameOf(title).key);
  const base =
    article &&
    (await findRevision(site.store.read, article.id, fields.optionalNumber('base') ?? article.latest));
  return compare(base && !base.hidden ? base.source : '', source);
}

/** For the editor's script. */
export async function livePreview(visit: Visit): Promise<Fresh> {
  return content('json', JSON.stringify(await preview(visit)));
}
