// What an editor needs before saving: the text to start from, a preview, and the changes so far.
import type { Comparison } from '../../diff/compare.js';
import { runJobFor } from '../../jobs/run.js';
import type { Warning } from '../../markup/document.js';
import { tooDeepFault, trimmedLines } from '../../markup/source.js';
import { titleKey } from '../../markup/title.js';
import { Refusal } from '../../refusal.js';
import { aliasesOf, type Article } from '../../store/articles.js';
import type { Db } from '../../store/db.js';
import { findRevision, lastVisibleText } from '../../store/revisions.js';
import type { Roots } from '../../urls.js';
import { blockedLinkFault } from '../blocked-links.js';
import { type Actor, assertMayChange, authorize, readAs } from '../permissions.js';
import { renderSource } from '../reading/articles.js';
import { compare } from '../reading/history.js';
import {
  existingRevision,
  publicViewer,
  readableRevision,
  readableText,
  revisionView,
  type RevisionView,
  textView,
} from '../revision-view.js';
import { articleNamed, parseTitle, presentTitle, usableTitle, visibleArticle } from '../titles.js';
import type { Wiki } from '../wiki.js';
import { type Edit, parseSource } from './save.js';
import { NO_SUCH_SECTION, readSection } from './sections.js';

export interface Preview {
  html: string;
  warnings: Warning[];
  /** Why a save would be refused. */
  fault?: string;
}

/** The revision that an edit starts from, by default the latest. Undefined for a new article. */
export async function startDraft(
  wiki: Wiki,
  actor: Actor,
  title: string,
  number?: number,
): Promise<{ article: Article; revision: RevisionView; aliases: string[] } | undefined> {
  const { read } = await readAs(wiki, actor);
  const article = await (number
    ? articleNamed(read, actor, title)
    : visibleArticle(read, actor, parseTitle(title).key));
  if (!article) return undefined;
  const revision = number
    ? await readableRevision(read, article, number, publicViewer(wiki))
    : revisionView(await existingRevision(read, article, article.latest), publicViewer(wiki));
  return { article, revision, aliases: await aliasesOf(read, article.id) };
}

/** Refuses as a save would, so that the editor can be told before writing. */
export async function assertMaySave(wiki: Wiki, actor: Actor, article: Article | undefined): Promise<void> {
  await authorize(wiki, actor, 'edit');
  assertMayChange(article, actor);
}

/** The revision that would bring a deleted article back, if there is one and the actor may restore it. */
export async function restorableRevision(
  wiki: Wiki,
  actor: Actor,
  article: Article,
): Promise<{ number: number; time: number } | undefined> {
  try {
    await assertMaySave(wiki, actor, article);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
  const change = await lastVisibleText((await readAs(wiki, actor)).read, article.id);
  return change && { number: change.number, time: change.time };
}

export async function previewDraft(
  wiki: Wiki,
  actor: Actor,
  draft: Pick<Edit, 'title' | 'id' | 'content' | 'section'>,
  roots: Roots,
): Promise<Preview> {
  const store = await readAs(wiki, actor, 'previews');
  const source = parseSource(draft.content);
  const title = usableTitle(draft.title);
  const draftOf =
    title === undefined ? undefined : { key: titleKey(title), isSection: Boolean(draft.section) };
  const { html, warnings, tooDeepLine, hosts } = await renderSource(store, actor, source, roots, draftOf);
  const article = hosts.length > 0 ? await articleOfDraft(store.read, actor, draft) : undefined;
  const blocked = await blockedLinkFault({ db: store.read, reader: actor }, article, source, hosts);
  const skipped = trimmedLines(draft.content);
  return {
    html,
    warnings: warnings.map(({ line, message }) => ({ line: line + skipped, message })),
    fault: tooDeepLine ? tooDeepFault(tooDeepLine + skipped) : blocked,
  };
}

/** What a link can have after its `#`: the sections of a text, and then those of the article with this title. */
export async function linkableSections(
  wiki: Wiki,
  actor: Actor,
  { title, content }: Pick<Edit, 'title' | 'content'>,
): Promise<string[]> {
  const { read } = await readAs(wiki, actor, 'previews');
  const namesIn = (source: string): Promise<string[]> => runJobFor(actor, 'listSectionNames', source);
  const article = await articleOfDraft(read, actor, { title });
  const stored = article?.live ? (await readableText(read, article, article.latest)).source : '';
  return [...new Set([...(await namesIn(parseSource(content))), ...(await namesIn(stored))])];
}

async function articleOfDraft(
  db: Db,
  actor: Actor,
  draft: Pick<Edit, 'title' | 'id'>,
): Promise<Article | undefined> {
  const title = usableTitle(await presentTitle(db, actor, draft));
  return title === undefined ? undefined : visibleArticle(db, actor, titleKey(title));
}

/** How a draft differs from the revision that it is based on. */
export async function compareDraft(
  wiki: Wiki,
  actor: Actor,
  edit: Omit<Edit, 'summary'>,
): Promise<Comparison> {
  const { read } = await readAs(wiki, actor, 'comparisons');
  const source = parseSource(edit.content);
  const article = await articleOfDraft(read, actor, edit);
  const base = article && (await findRevision(read, article.id, edit.base ?? article.latest));
  const whole = base ? textView(base, 'public') : '';
  const before = whole && edit.section ? (await readSection(actor, whole, edit.section))?.text : whole;
  if (before === undefined) throw new Refusal('missing', NO_SUCH_SECTION);
  return compare(actor, before, source);
}
