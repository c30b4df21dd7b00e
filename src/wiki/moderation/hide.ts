// Hiding takes what a revision added out of its article, and hides every revision that carries it.
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { addedLines, linesIn } from '../../diff/trace.js';
import { isFileTitle } from '../../file-content.js';
import { runJob } from '../../jobs/run.js';
import { normalizeSource } from '../../markup/source.js';
import { titleKey } from '../../markup/title.js';
import { aliasesOf, type Article, findArticle, findArticleBy, type Name } from '../../store/articles.js';
import type { Db } from '../../store/db.js';
import { indexFile } from '../../store/files.js';
import { logAct } from '../../store/moderation-log.js';
import { setMarks, updateWithheld } from '../../store/revision-marks.js';
import {
  allChanges,
  type Change,
  findChange,
  moderationStamp,
  numberBefore,
  renamesOf,
  type Revision,
  setHidden,
} from '../../store/revisions.js';
import { commit, commitMoves, planRevision } from '../commit.js';
import { everyRevision, revisionBatches } from '../maintenance/walk.js';
import { type Actor, authorize, authorName } from '../permissions.js';
import { changeView, type ChangeView, existingRevision, latestText, viewerOf } from '../revision-view.js';
import { articleNamed, freeTitleLike, giveAliasBack, parseTitle, setAlias } from '../titles.js';
import { changeArticle } from '../transaction.js';
import type { Wiki } from '../wiki.js';
import { parseReason } from './log.js';

const PASSAGES_SHOWN = 20;

export interface HideRequest {
  title: string;
  number: number;
  /** Of a rename, withhold the title that the article had before, rather than the one that it got. */
  formerTitle?: boolean;
  reason?: string;
}

/** What hiding a revision does to its article's text. */
interface Cleaning {
  /** The revisions to hide, the asked one too unless it is hidden already. */
  numbers: number[];
  /** The text without the addition. Absent if the latest revision is not hidden. */
  source?: string;
  /** The lines that still carry the addition, because later edits are in the way. */
  remaining: string[];
}

/** Only the versions with the same bytes carry a file's version. The latest of the others takes its place. */
async function planFileCleaning(db: Db, file: Article, revision: Revision): Promise<Cleaning> {
  const visible = (await allChanges(db, file.id)).filter(({ hidden }) => !hidden);
  const carries = ({ number, digest }: Change): boolean =>
    number === revision.number || (revision.size > 0 && digest === revision.digest);
  const numbers = visible.filter(carries).map(({ number }) => number);
  if (!numbers.includes(file.latest)) return { numbers, remaining: [] };
  const kept = visible.findLast((change) => !carries(change));
  return {
    numbers,
    source: kept ? (await existingRevision(db, file, kept.number)).source : '',
    remaining: [],
  };
}

async function planCleaning(db: Db, article: Article, revision: Revision): Promise<Cleaning> {
  if (isFileTitle(article.key)) return planFileCleaning(db, article, revision);
  const { number, source: after } = revision;
  const previous = await numberBefore(db, article.id, number);
  const before = previous === undefined ? undefined : await existingRevision(db, article, previous);
  const [beforeText, numbers] = [before?.source ?? '', revision.hidden ? [] : [number]];
  const added = addedLines(beforeText, after);

  // The same text may have been added, and undone, before.
  let cleanText = '';
  for await (const earlier of everyRevision(db, article, { before: number })) {
    if (earlier.hidden) continue;
    if (added.length > 0 && linesIn(earlier.source, added).length === added.length)
      numbers.push(earlier.number);
    else cleanText = earlier.source;
    await yieldToEventLoop();
  }

  let [tainted, last] = [added, revision];
  for await (const batch of revisionBatches(db, article, { after: number })) {
    const trace = await runJob(
      'traceAddition',
      tainted,
      beforeText,
      after,
      last.source,
      ...batch.map(({ source }) => source),
    );
    numbers.push(...batch.filter(({ hidden }, i) => trace.carries[i] && !hidden).map((each) => each.number));
    [tainted, last] = [trace.tainted, batch.at(-1) ?? last];
  }
  if (!numbers.includes(last.number)) return { numbers, remaining: [] };

  // What the revision replaced comes back, but nothing that only a hidden revision had.
  for (const original of new Set([beforeText, cleanText])) {
    const source = await runJob('removeAddition', tainted, original, after, last.source);
    if (source === undefined || addedLines(`${last.source}\n${cleanText}`, source).length > 0) continue;
    return { numbers, source: normalizeSource(source), remaining: [] };
  }
  // The latest revision stays in sight until somebody has edited the addition out.
  return {
    numbers: numbers.filter((each) => each !== last.number),
    remaining: linesIn(last.source, tainted),
  };
}

/** The title that hiding a rename withholds, and the one that the article gets if that is its present one. */
async function planTitles(
  db: Db,
  article: Article,
  rename: Change,
  formerTitle = false,
): Promise<{ withheld?: Name; next?: Name }> {
  const abuse =
    (rename.hidden && rename.withheldTitle) || (formerTitle ? rename.renamedFrom : rename.renamedTo);
  if (!abuse) return {};
  const withheld = parseTitle(abuse);
  if (article.title !== withheld.title) return { withheld };
  const renames = await renamesOf(db, article.id);
  const unusable = [abuse, ...renames.map(({ withheldTitle }) => withheldTitle)];
  const former =
    renames.findLast(({ renamedFrom }) => !unusable.includes(renamedFrom))?.renamedFrom ?? 'Untitled';
  const holder = await findArticle(db, titleKey(former));
  const isFree = !holder || holder.id === article.id || holder.key !== titleKey(former);
  return { withheld, next: isFree ? parseTitle(former) : await freeTitleLike(db, former, 'restored') };
}

export interface HidePreview {
  article: Article;
  revision: ChangeView;
  /** The other revisions that would be hidden with it, the newest first. */
  carriers: ChangeView[];
  outcome: 'unchanged' | 'cleaned' | 'deleted' | 'needs-editing';
  remaining: string[];
}

export async function previewHiding(
  wiki: Wiki,
  actor: Actor,
  { title, number }: HideRequest,
): Promise<HidePreview> {
  await authorize(wiki, actor, 'moderate');
  const db = wiki.store.bulk;
  const article = await articleNamed(db, actor, title);
  const revision = await existingRevision(db, article, number);
  const { numbers, source, remaining } = await planCleaning(db, article, revision);
  const carriers = [];
  for (const other of numbers.filter((each) => each !== number).sort((a, b) => b - a))
    carriers.push(changeView((await findChange(db, article.id, other)) as Change, viewerOf(wiki, actor)));
  const changed = source === undefined ? 'unchanged' : source === '' ? 'deleted' : 'cleaned';
  const outcome = remaining.length > 0 ? 'needs-editing' : changed;
  return {
    article,
    revision: changeView(revision, viewerOf(wiki, actor)),
    carriers,
    outcome,
    remaining: remaining.slice(0, PASSAGES_SHOWN),
  };
}

/**
 * Hides a revision. Asked again for a hidden one, it hides what has come to carry its text since. Returns the
 * article's title, and whether its text is clean now.
 */
export async function hide(
  wiki: Wiki,
  actor: Actor,
  request: HideRequest,
): Promise<{ title: string; clean: boolean }> {
  await authorize(wiki, actor, 'moderate');
  const { title, number } = request;
  const reason = parseReason(request.reason);
  return changeArticle(wiki, actor, { right: 'moderate', title }, async (planner, article) => {
    const { db } = planner;
    const revision = await existingRevision(db, article, number);
    const inputs = ['hide', article.id, article.latest, await moderationStamp(db, article.id)];
    const { numbers, source, remaining } = await planner.costly(inputs, () =>
      planCleaning(wiki.store.bulk, article, revision),
    );
    const { withheld, next } = await planTitles(db, article, revision, request.formerTitle);
    const result = { title: (next ?? article).title, clean: remaining.length === 0 };
    if (numbers.length === 0 && !next && (withheld?.title ?? null) === revision.withheldTitle)
      return { result };

    const summary = `Undid a revision by ${revision.author}, now hidden`;
    const version = { name: next ?? article, source: source ?? (await latestText(db, article)), summary };
    const cleaning = source !== undefined || next ? await planRevision(planner, article, version) : undefined;
    const write = async (): Promise<void> => {
      for (const each of numbers) await setHidden(db, article.id, each, 1);
      if (cleaning) await (next ? commitMoves(db, [cleaning.commit]) : cleaning.write());
      if (withheld) await withholdTitle(db, article, revision, withheld);
      await withholdIfAllHidden(db, article);
      await logAct(db, authorName(actor), 'hide', article, { revision: number, reason });
    };
    return { result, write };
  });
}

/** Marks every rename that names the title, and takes the title off the article. */
async function withholdTitle(db: Db, article: Article, origin: Change, name: Name): Promise<void> {
  for (const { number, renamedFrom, renamedTo, withheldTitle } of await renamesOf(db, article.id)) {
    const namesIt = renamedFrom === name.title || renamedTo === name.title;
    if (number === origin.number || (namesIt && withheldTitle === null))
      await setMarks(db, article.id, number, { withheldTitle: name.title });
  }
  await giveAliasBack(db, article, name, origin);
}

/** An article of which nothing is left in sight loses its aliases too, since each would lead to its title. */
async function withholdIfAllHidden(db: Db, { id }: Article): Promise<void> {
  await updateWithheld(db, id);
  if (!(await findArticleBy(db, 'id', id))?.withheld) return;
  for (const alias of await aliasesOf(db, id)) await setAlias(db, parseTitle(alias), undefined);
  // Should somebody write a real article under its title, the other titles must not come back with it.
  for (const { number, renamedTo, withheldTitle } of await renamesOf(db, id))
    if (withheldTitle === null) await setMarks(db, id, number, { withheldTitle: renamedTo });
}

/**
 * Shows one hidden revision again, with the title that it withheld. The article's text stays as it is, unless an
 * import has left that revision on top.
 */
export async function show(wiki: Wiki, actor: Actor, request: HideRequest): Promise<string> {
  await authorize(wiki, actor, 'moderate');
  const { title, number } = request;
  const reason = parseReason(request.reason);
  return changeArticle(wiki, actor, { right: 'moderate', title }, async ({ db, costly }, article) => {
    const { hidden, source } = await existingRevision(db, article, number);
    if (!hidden) return { result: article.title };
    const isFile = isFileTitle(article.key);
    const analysis =
      number === article.latest && source && !isFile
        ? await costly(['analyse', article.title, source], () => runJob('analyse', article.title, source))
        : undefined;
    const write = async (): Promise<void> => {
      await setHidden(db, article.id, number, 0);
      if (isFile) await indexFile(db, article.key);
      if (analysis) await commit(db, [{ article, name: article, revisions: [], derived: analysis.derived }]);
      await releaseWithheldTitles(db, article);
      await updateWithheld(db, article.id);
      await logAct(db, authorName(actor), 'show', article, { revision: number, reason });
    };
    return { result: article.title, write };
  });
}

/** Lets renames name their titles again, except those that a hidden rename still withholds. */
async function releaseWithheldTitles(db: Db, article: Article): Promise<void> {
  const renames = await renamesOf(db, article.id);
  const stillWithheld = renames.filter(({ hidden }) => hidden).map(({ withheldTitle }) => withheldTitle);
  for (const { number: each, renamedFrom, renamedTo, withheldTitle, hidden } of renames) {
    if (hidden || withheldTitle === null) continue;
    const kept = stillWithheld.find((name) => name === renamedFrom || name === renamedTo);
    await setMarks(db, article.id, each, { withheldTitle: kept ?? null });
  }
}
