// What a visitor may see of a revision. Pages, feeds and dumps get their revisions only through here.
import { maskAddresses } from '../accounts/address-mentions.js';
import type { Pseudonyms } from '../accounts/pseudonyms.js';
import { type FileContent, parseContentLine } from '../file-content.js';
import { Refusal } from '../refusal.js';
import type { Article } from '../store/articles.js';
import type { Db } from '../store/db.js';
import type { Marks } from '../store/revision-marks.js';
import {
  type Change,
  findRevision,
  type ListedChange,
  numberBefore,
  type Revision,
} from '../store/revisions.js';
import { type Actor, isModerator } from './permissions.js';
import type { Wiki } from './wiki.js';

/** Only staff see hidden text, withheld titles and the addresses of signed-in editors. */
export type Audience = 'public' | 'staff';

/** An audience, on a wiki that may keep anonymous editors' addresses from the public. */
export interface Viewer {
  audience: Audience;
  /** Undefined if the wiki shows those addresses. */
  pseudonyms: Pseudonyms | undefined;
}

export interface AuthorView {
  author: string;
  /** For staff, the name that the public sees in place of this address. */
  pseudonym?: string;
}

export interface ChangeView extends Omit<Change, 'id' | 'digest' | keyof Marks>, AuthorView {
  /** It is a rename whose titles are kept from the public. */
  hidesTitles: boolean;
}
export interface ListedChangeView extends ChangeView, Pick<ListedChange, 'previous'> {
  /** Null where it is withheld. */
  title: string | null;
  /** Present if the change is to a file. */
  file?: FileChange;
}
export interface FileChange {
  /** Both are absent for a deletion, and where the audience may not see the version. */
  act?: 'uploaded' | 'replaced' | 'restored';
  content?: FileContent;
}
export type RevisionView = ChangeView & Pick<Revision, 'source'>;

/** A summary goes with the titles, because it may well quote them. */
const WITHOUT_TITLES = { renamedFrom: null, renamedTo: null, summary: '' };

export function audienceOf(actor: Actor): Audience {
  return isModerator(actor) ? 'staff' : 'public';
}

export function viewerOf({ pseudonyms }: Pick<Wiki, 'pseudonyms'>, actor: Actor): Viewer {
  return { audience: audienceOf(actor), pseudonyms };
}

export function publicViewer({ pseudonyms }: Pick<Wiki, 'pseudonyms'>): Viewer {
  return { audience: 'public', pseudonyms };
}

export function showsAddresses({ audience, pseudonyms }: Viewer): boolean {
  return !pseudonyms || audience === 'staff';
}

/** An author, or whom a ban or a revert is about. */
export function authorView(author: string, { audience, pseudonyms }: Viewer): AuthorView {
  const pseudonym = pseudonyms?.of(author);
  if (!pseudonym) return { author };
  return audience === 'staff' ? { author, pseudonym } : { author: pseudonym };
}

/** A summary or a reason, which may name editors by address. `subject` is whom a reason is about. */
export function remarkView(text: string, { audience, pseudonyms }: Viewer, subject?: string): string {
  return pseudonyms && audience === 'public' ? maskAddresses(text, pseudonyms, subject) : text;
}

export function showsText({ hidden }: { hidden: number | null }, audience: Audience): boolean {
  return !hidden || audience === 'staff';
}

/** An article whose title is withheld does not exist for the public. */
export function showsArticle({ withheld }: Pick<Article, 'withheld'>, audience: Audience): boolean {
  return !withheld || audience === 'staff';
}

export function changeView(change: Change, viewer: Viewer): ChangeView {
  const { number, time, author, address, summary, size, growth, hidden, starter, renamedFrom, renamedTo } =
    change;
  const hidesTitles = change.withheldTitle !== null;
  const view = {
    number,
    time,
    ...authorView(author, viewer),
    address,
    summary: remarkView(summary, viewer),
    size,
    growth,
    hidden,
    starter,
    renamedFrom,
    renamedTo,
    hidesTitles,
  };
  if (viewer.audience === 'staff') return view;
  return { ...view, address: null, ...(hidden && { summary: '' }), ...(hidesTitles && WITHOUT_TITLES) };
}

export function listedChangeView(change: ListedChange, viewer: Viewer): ListedChangeView {
  const { audience } = viewer;
  const { title, previous } = change;
  const view = { ...changeView(change, viewer), title, previous, file: fileChange(change, audience) };
  return showsArticle(change, audience) ? view : { ...view, ...WITHOUT_TITLES, title: null };
}

function fileChange(change: ListedChange, audience: Audience): FileChange | undefined {
  if (change.fileLine === null) return undefined;
  const content = showsText(change, audience) && parseContentLine(change.fileLine);
  if (!content) return {};
  const isNew = change.growth === change.size;
  return { act: change.restoresFile ? 'restored' : isNew ? 'uploaded' : 'replaced', content };
}

/** The source, or '' where the audience may not see it. */
export function textView(revision: Revision, audience: Audience): string {
  return showsText(revision, audience) ? revision.source : '';
}

export function revisionView(revision: Revision, viewer: Viewer): RevisionView {
  return { ...changeView(revision, viewer), source: textView(revision, viewer.audience) };
}

/** What the article says at present: nothing, if an import has left a hidden revision on top. */
export async function latestText(db: Db, article: Article): Promise<string> {
  return textView(await existingRevision(db, article, article.latest), 'public');
}

/** The text of the nearest earlier revision that is not hidden, or '' if there is none. */
export async function visibleTextBefore(db: Db, article: Article, number: number): Promise<string> {
  const before = await numberBefore(db, article.id, number, true);
  return before === undefined ? '' : (await existingRevision(db, article, before)).source;
}

export async function existingRevision(db: Db, article: Article, number: number): Promise<Revision> {
  const revision = await findRevision(db, article.id, number);
  if (!revision) throw new Refusal('missing', `"${article.title}" has no revision ${number}.`);
  return revision;
}

/** Refuses a revision whose text the viewer may not see. */
export async function readableRevision(
  db: Db,
  article: Article,
  number: number,
  viewer: Viewer,
): Promise<RevisionView> {
  return revisionView(await revisionFor(db, article, number, viewer.audience), viewer);
}

/** A revision's text and time. Refuses a hidden one. */
export async function readableText(
  db: Db,
  article: Article,
  number: number,
): Promise<Pick<Revision, 'source' | 'time'>> {
  const { source, time } = await revisionFor(db, article, number, 'public');
  return { source, time };
}

async function revisionFor(db: Db, article: Article, number: number, audience: Audience): Promise<Revision> {
  const revision = await existingRevision(db, article, number);
  if (!showsText(revision, audience))
    throw new Refusal('forbidden', `A moderator has hidden revision ${number} of "${article.title}".`);
  return revision;
}
