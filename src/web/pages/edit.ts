import { randomBytes } from 'node:crypto';
import { isFileTitle } from '../../file-content.js';
import { escapeHtml } from '../../markup/escape.js';
import { Refusal } from '../../refusal.js';
import {
  assertMaySave,
  compareDraft,
  linkableSections,
  previewDraft,
  startDraft,
} from '../../wiki/editing/drafts.js';
import { type Conflict, save } from '../../wiki/editing/save.js';
import { NO_SUCH_SECTION, readSection, sectionWithoutArticle } from '../../wiki/editing/sections.js';
import { hide } from '../../wiki/moderation/hide.js';
import { isModerator } from '../../wiki/permissions.js';
import { lookUpLibrary } from '../../wiki/reading/libraries.js';
import { parseAnyTitle, usableTitle } from '../../wiki/titles.js';
import { isWatching, unwatch, watch } from '../../wiki/watching/watches.js';
import { captchaForEditor, seemsSignedIn } from '../auth/captcha.js';
import type { RequestContext } from '../context.js';
import { asRefusal } from '../http/errors.js';
import { contentSecurityPolicy } from '../http/headers.js';
import { type Body, chunksOf, content, redirect, type Response } from '../http/response.js';
import type { Handler } from '../router.js';
import type { Pages } from '../views/view-data.js';
import { chosenText, clashesView, type OpenClashes } from './clashes.js';

const ESCAPED_AT_ONCE = 100_000;

/** What the editor's form holds. */
interface Draft {
  title: string;
  content: string;
  summary: string;
  /** The revision that the text is based on, as the form sends it. */
  base: string;
  /** On the create form, the title that `base` belongs to: another may be typed after a conflict. */
  baseTitle: string;
  /** Whether the title can be typed. */
  creating: boolean;
  /** The article's id, by which the form follows it through renames. */
  id: string;
  /** The hidden revision whose text a moderator is editing out. Saving finishes the hiding. */
  hiding: string;
  /** The id and the words of a heading, if the text is that section alone. */
  section: string;
  sectionHeading: string;
  /** Whether the box "Watch this article" is ticked, and whether it was at first. Only a difference changes the watch. */
  watch: boolean;
  watched: boolean;
}

function sentDraft({ fields }: RequestContext): Draft {
  return {
    title: fields.raw('title'),
    content: fields.raw('content'),
    summary: fields.raw('summary'),
    base: fields.raw('base'),
    baseTitle: fields.raw('base-title'),
    creating: fields.has('create'),
    id: fields.raw('id'),
    hiding: fields.raw('hiding'),
    section: fields.raw('section'),
    sectionHeading: fields.raw('section-heading'),
    watch: fields.raw('watch') !== '',
    watched: fields.raw('watched') !== '',
  };
}

export const form: Handler = async (context) => {
  const { wiki, actor, fields } = context;
  const creating = fields.has('create');
  const title = creating ? fields.raw('title') : parseAnyTitle(fields.required('title')).title;
  if (!creating && isFileTitle(title)) return redirect(context.urls.article(title), 302);
  const number = fields.optionalNumber('from-revision');
  const { article, revision, aliases } =
    (creating ? undefined : await startDraft(wiki, actor, title, number)) ?? {};
  const reason = await assertMaySave(wiki, actor, article).then(
    () => undefined,
    (error: unknown) => asRefusal(context.services, error).message,
  );
  // An old revision is put back whole: the latest, on which the form is based, may have other sections.
  const section = creating || number ? '' : fields.raw('section');
  if (section && !article?.live) throw sectionWithoutArticle(article?.title ?? title);
  const part = section ? await readSection(actor, revision?.source ?? '', section) : undefined;
  if (section && !part && reason !== undefined) throw new Refusal('missing', NO_SUCH_SECTION);
  const base = String(article?.latest ?? 0);
  const watched = !creating && !!(await isWatching(wiki, actor, parseAnyTitle(title).key));
  // An article that is started from a project's page is tied to it, whatever its title.
  const library =
    article?.live || number ? undefined : await lookUpLibrary(wiki, actor, fields.raw('library'));
  const draft = {
    title: article?.title ?? title,
    content: library ? `\n\nInstall it with _Q(${library.name}).\n` : (part?.text ?? revision?.source ?? ''),
    section: part ? section : '',
    sectionHeading: part?.heading ?? '',
    summary: '',
    base,
    baseTitle: '',
    creating,
    id: String(article?.id ?? ''),
    hiding: fields.raw('hiding'),
    watch: watched,
    watched,
  };
  if (reason !== undefined)
    return context.page('source', {
      heading: article?.live ? `Source of ${article.title}` : creating ? 'Create an article' : title,
      here: context.urls.site(
        'edit-article',
        creating ? { create: 't' } : { title, section: section || undefined },
      ),
      article,
      reason,
      content: draft.content,
      fields: { title: draft.title, base, section },
    });
  const oldRevision = revision?.number === article?.latest ? undefined : revision;
  const view = { aliases, oldRevision, isDeleted: !article?.live, unsaved: false };
  if (!section || part) return editor(context, draft, view);
  // The link may come from a page that was opened before the heading changed.
  const notice = `${NO_SUCH_SECTION} The text below is the whole article.`;
  return { ...(await editor(context, draft, { ...view, notice })), status: 404 };
};

export function formAgain(context: RequestContext, { message }: Refusal): Promise<Response<Body>> {
  return editor(context, sentDraft(context), { message });
}

export const submit: Handler = async (context) => {
  const { wiki, actor, fields, urls } = context;
  const draft = sentDraft(context);
  // Two articles can have revisions of the same number, so one's base must not be taken for the other's.
  const isBasedElsewhere = draft.creating && usableTitle(draft.title) !== usableTitle(draft.baseTitle);
  const hiding = isModerator(actor) ? fields.optionalNumber('hiding') : undefined;
  const chosen = await chosenText(context);
  if (chosen.mustAsk) return formWithChoices(context, chosen);
  const saved = await save(wiki, actor, {
    title: fields.required('title'),
    id: draft.creating ? undefined : fields.optionalNumber('id'),
    content: chosen.text,
    summary: fields.optional('summary') ?? '',
    base: isBasedElsewhere ? 0 : fields.optionalNumber('base'),
    section: fields.optional('section'),
  });
  if (saved.outcome === 'conflict') return conflictForm(context, saved);
  if (actor.account && draft.watch !== draft.watched)
    await (draft.watch ? watch : unwatch)(wiki, actor, saved.title);
  const { accept = '' } = context.request.headers;
  // The editor's script drops its draft on its own kind of response, and could not tell our redirect from a proxy's.
  const byScript = accept === 'application/vnd.cliki.saved+json';
  // A program that saves a whole article is sent to its plain address.
  const isTold = byScript || accept.includes('application/xhtml+xml') || draft.section !== '';
  const notice = saved.outcome === 'merged' ? '?merged' : isTold ? '?saved' : '';
  let location =
    urls.article(saved.title) + notice + (saved.section ? `#${encodeURIComponent(saved.section)}` : '');
  if (hiding !== undefined && !(await hide(wiki, actor, { title: saved.title, number: hiding })).clean)
    location = urls.site('hide-revision', { article: saved.title, date: hiding });
  return byScript ? content('json', JSON.stringify({ saved: location })) : redirect(location);
};

/** The form with the other edit merged in, except where the two clash, and based on that edit. */
export async function conflictForm(context: RequestContext, conflict: Conflict): Promise<Response<Body>> {
  // A conflict is settled in the whole article.
  const sent = { ...sentDraft(context), section: '', sectionHeading: '' };
  const title = sent.creating ? sent.title : conflict.title;
  const base = { base: String(conflict.latest.number), baseTitle: title, id: String(conflict.id) };
  const page = await editor(
    context,
    { ...sent, ...base, title, content: conflict.merge.text },
    { conflict: await clashesView(context, conflict) },
  );
  return { ...page, status: 409 };
}

/** The form with the choices put into its text, and with the clashes that are still open. */
async function formWithChoices(
  context: RequestContext,
  { text, open }: { text: string; open?: OpenClashes },
): Promise<Response<Body>> {
  const conflict = open && (await clashesView(context, open));
  const notice = open ? undefined : 'Your choices are in the text below. It is not saved yet.';
  const page = await editor(context, { ...sentDraft(context), content: text }, { conflict, notice });
  return { ...page, status: open ? 409 : 200 };
}

function previewed({ fields }: RequestContext): {
  title: string;
  id?: number;
  content: string;
  section: string;
} {
  return {
    title: fields.raw('title'),
    id: fields.optionalNumber('id'),
    content: fields.required('content'),
    section: fields.raw('section'),
  };
}

/** Serves the buttons Preview, Show changes and Apply to the text. */
export const preview: Handler = async (context) => {
  const { wiki, actor, fields, urls } = context;
  const draft = sentDraft(context);
  const chosen = await chosenText(context);
  if (fields.has('apply')) return formWithChoices(context, chosen);
  if (fields.has('changes')) {
    const edit = {
      ...previewed(context),
      content: chosen.text,
      base: fields.optionalNumber('base'),
    };
    return editor(context, draft, { comparison: await compareDraft(wiki, actor, edit) });
  }
  const rendered = await previewDraft(
    wiki,
    actor,
    { ...previewed(context), content: chosen.text },
    urls.roots,
  );
  return editor(context, draft, { preview: rendered, notice: rendered.fault });
};

/** The preview as JSON, for the editor's script. */
export const livePreview: Handler = async (context) =>
  content(
    'json',
    JSON.stringify(await previewDraft(context.wiki, context.actor, previewed(context), context.urls.roots)),
  );

/** The names that the editor's script offers after the `#` of a link. */
export const sectionNames: Handler = async ({ wiki, actor, fields }) => {
  const asked = { title: fields.raw('title'), content: fields.optional('content') ?? '' };
  return content('json', JSON.stringify({ sections: await linkableSections(wiki, actor, asked) }));
};

async function editor(
  context: RequestContext,
  draft: Draft,
  extra: Partial<Pages['edit']>,
): Promise<Response<Body>> {
  const nonce = randomBytes(16).toString('base64url');
  const title = usableTitle(draft.title);
  const creating = draft.creating || title === undefined;
  const page = context.page('edit', {
    heading: creating ? 'Create an article' : `Editing ${title}`,
    here: context.urls.site('edit-article', creating ? { create: 't' } : { title }),
    script: 'editor.js',
    nonce,
    title,
    creating,
    signedIn: seemsSignedIn(context),
    takesUploads: context.wiki.settings.uploadPolicy !== 'nobody',
    watch: draft.watch,
    watched: draft.watched,
    base: draft.base.slice(0, 20),
    id: draft.id.slice(0, 20),
    hiding: draft.hiding.slice(0, 20),
    section: draft.section.slice(0, 400),
    sectionHeading: draft.sectionHeading.slice(0, 400),
    baseTitle: usableTitle(draft.baseTitle),
    placeholders: { title: `${nonce}:title`, content: `${nonce}:content`, summary: `${nonce}:summary` },
    captcha: await captchaForEditor(context),
    unsaved: true,
    conflict: 'conflict' in extra ? undefined : await clashesView(context),
    ...extra,
  });
  page.headers['content-security-policy'] = contentSecurityPolicy(context.urls.roots.origin, nonce);
  const body = withTypedText(page.body, nonce, draft);
  const isShort = draft.title.length + draft.content.length + draft.summary.length <= ESCAPED_AT_ONCE;
  return { ...page, body: isShort ? [...body].join('') : body };
}

/** A refused text may be megabytes, and six times that once escaped. So it is escaped only as it is sent. */
function* withTypedText(page: string, nonce: string, draft: Draft): Generator<string> {
  for (const [i, piece] of page.split(new RegExp(`${nonce}:(title|content|summary)`)).entries()) {
    if (i % 2 === 0) yield piece;
    else
      for (const chunk of chunksOf(draft[piece as 'title' | 'content' | 'summary'], ESCAPED_AT_ONCE))
        yield escapeHtml(chunk);
  }
}
