import { markUntrusted } from '../../accounts/address-mentions.js';
import type { Merge } from '../../diff/merge.js';
import { runJob } from '../../jobs/run.js';
import {
  MAX_SOURCE_BYTES,
  normalizeSource,
  sizeFault,
  tooDeepFault,
  trimmedLines,
} from '../../markup/source.js';
import { Refusal } from '../../refusal.js';
import { type Article, findArticle } from '../../store/articles.js';
import { findRevision } from '../../store/revisions.js';
import { isLongerThan } from '../../text.js';
import { numberOf, planEdit } from '../commit.js';
import { type Actor, admitChange, assertMayChange, authorize } from '../permissions.js';
import {
  changeView,
  type ChangeView,
  showsAddresses,
  textView,
  type Viewer,
  viewerOf,
} from '../revision-view.js';
import { assertDistinctTitle, parseTitle, presentTitle } from '../titles.js';
import { type Planner, transact } from '../transaction.js';
import type { Wiki } from '../wiki.js';
import {
  clashWithLatest,
  editSection,
  headingAfter,
  lineAt,
  mergeMoved,
  type SectionEdit,
  sectionWithoutArticle,
} from './sections.js';

export const MAX_SUMMARY_LENGTH = 500;

/** An edit as it was typed. */
export interface Edit {
  title: string;
  /** The article that the editor was opened for, wherever it has moved since. */
  id?: number;
  content: string;
  summary: string;
  /** The number of the revision that the editor started from: 0 for none, undefined for whichever is the latest. */
  base?: number;
  /** The id of a heading in the base. With it, `content` is the text of that section alone. */
  section?: string;
}

/** After a section's edit, `section` is the id of the heading at which it stands. */
export type Saved = {
  outcome: 'created' | 'saved' | 'merged' | 'unchanged';
  title: string;
  revision: number;
  section?: string;
};
/** The merge is of the whole article, also when the edit was of one section. */
export type Conflict = { outcome: 'conflict'; id: number; title: string; latest: ChangeView; merge: Merge };

export function parseSource(typed: string): string {
  const trimmed = typed.trim();
  // Normalizing at most halves a text, so a longer one is refused without that work.
  const source = trimmed.length > 2 * MAX_SOURCE_BYTES ? trimmed : normalizeSource(trimmed);
  const fault = sizeFault(source);
  if (fault) throw new Refusal('too-large', fault);
  return source;
}

export function parseSummary(typed: string, writer: Viewer): string {
  const summary = typed.trim();
  if (isLongerThan(summary, MAX_SUMMARY_LENGTH))
    throw new Refusal('invalid', `A summary can have at most ${MAX_SUMMARY_LENGTH} characters.`);
  const line = summary.replace(/[\r\n]+/g, ' ');
  return showsAddresses(writer) ? line : markUntrusted(line);
}

/** Creates, changes or deletes an article, and merges the edit with those made since its base. */
export async function save(wiki: Wiki, actor: Actor, edit: Edit): Promise<Saved | Conflict> {
  await authorize(wiki, actor, 'edit');
  const [typedName, typed, summary] = [
    parseTitle(edit.title),
    parseSource(edit.content),
    parseSummary(edit.summary, viewerOf(wiki, actor)),
  ];
  await admitChange(wiki, actor);

  return transact<Saved | Conflict>(wiki, actor, { right: 'edit', key: typedName.key }, async (planner) => {
    const { db } = planner;
    const sought = parseTitle(await presentTitle(db, actor, edit));
    const found = await findArticle(db, sought.key);
    // Whoever sets out to create an article under an alias gets a new one.
    const article = edit.base === 0 && found?.key !== sought.key ? undefined : found;
    assertMayChange(article, planner.actor);
    if (!article && edit.section) throw sectionWithoutArticle(sought.title);
    if (!article && typed === '') throw new Refusal('invalid', 'A new article needs some text.');
    if (!article) await assertDistinctTitle(db, sought);

    const name = article ?? sought;
    const { title } = name;
    const latest = article && (await findRevision(db, article.id, article.latest));
    const theirs = latest && textView(latest, 'public');
    const { mine, merge, part }: Merged = latest
      ? await mergeOnto(planner, article, { ...edit, content: typed }, theirs ?? '')
      : { mine: typed };
    if (latest && merge?.clashes.length)
      return {
        result: {
          outcome: 'conflict',
          id: article.id,
          title,
          latest: changeView(latest, viewerOf(wiki, actor)),
          merge,
        },
      };

    const source = merge ? parseSource(merge.text) : mine;
    const place = { title, ...(part && { section: await headingAfter(planner, part, source) }) };
    if (latest && source === theirs)
      return { result: { outcome: 'unchanged', revision: latest.number, ...place } };
    const { commit, write, tooDeepLine } = await planEdit(planner, article, { name, source, summary });
    if (tooDeepLine) {
      const linesAbove = part ? lineAt(part.original, part.section.start) - 1 : 0;
      throw new Refusal(
        'invalid',
        tooDeepFault(Math.max(1, tooDeepLine - linesAbove) + trimmedLines(edit.content)),
      );
    }
    const outcome = source !== mine ? 'merged' : article?.live ? 'saved' : 'created';
    return { result: { outcome, revision: numberOf(commit), ...place }, write };
  });
}

interface Merged {
  /** The whole article as the edit leaves it. */
  mine: string;
  /** Absent if the edit was made from the latest text, and so needs no merge. */
  merge?: Merge;
  part?: SectionEdit;
}

async function mergeOnto(
  planner: Planner,
  article: Article,
  { content, section, base = article.latest }: Edit,
  theirs: string,
): Promise<Merged> {
  const isLatest = base === article.latest;
  const original = isLatest ? theirs : await baseText(planner, article, base);
  if (!section)
    return {
      mine: content,
      merge: isLatest ? undefined : await mergeWhole(planner, original, content, theirs),
    };
  if (original === undefined)
    return { mine: content, merge: await clashWithLatest(planner, theirs, section, content) };

  const part = await editSection(planner, original, section, content);
  const mine = parseSource(part.whole);
  if (isLatest) return { mine, part };
  const merge = await mergeWhole(planner, original, mine, theirs);
  const moved = merge.clashes.length > 0 ? await mergeMoved(planner, part, theirs, merge) : undefined;
  return { mine, part, merge: moved ?? merge };
}

async function baseText({ db }: Planner, article: Article, base: number): Promise<string | undefined> {
  if (base === 0) return '';
  const revision = await findRevision(db, article.id, base);
  // A merge with a hidden base would tell whether the text is a right guess at it, so that base counts as unknown.
  return revision?.hidden ? undefined : revision?.source;
}

/** Merges two versions of an article. Without their original, they clash as a whole. */
export async function mergeWhole(
  { costly }: Planner,
  original: string | undefined,
  mine: string,
  theirs: string,
): Promise<Merge> {
  if (original === theirs || mine === theirs) return { text: mine, clashes: [] };
  if (original === mine) return { text: theirs, clashes: [] };
  // Creating and deleting concern the whole article, whichever lines the other edit touched.
  if (!original || mine === '' || theirs === '') return { text: mine, clashes: [{ line: 1, mine, theirs }] };
  return costly(['merge', original, mine, theirs], () => runJob('mergeTexts', original, mine, theirs));
}
