import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { analyse } from '../../jobs/analyse.js';
import {
  type Article,
  deleteArticle,
  findArticle,
  insertAlias,
  updateArticle,
} from '../../store/articles.js';
import type { Db } from '../../store/db.js';
import { type Derived, index, retarget, unindex } from '../../store/derived.js';
import { appendRevisions, deleteRevisions } from '../../store/revisions.js';
import type { Store } from '../../store/store.js';
import { nameOf } from '../../wiki/names.js';
import { createArticle, move } from '../../wiki/revise.js';
import type { RevisionItem } from '../items.js';
import { Outcomes } from './outcomes.js';
import { type Piece, type PiecePlan, planPiece, type Position, untouchedStarter } from './plan.js';
import type { Report } from './report.js';

// One transaction's worth: small enough that a save on the running wiki hardly waits for it.
const BATCH = { articles: 200, revisions: 2_000, characters: 2_000_000 };
/** SQLite has no queue for its lock. Waiting writers poll, and need a gap to find it free. */
const PAUSE_MS = 10;

interface Planned extends PiecePlan {
  derived: Derived | undefined;
}

export interface Run {
  dryRun: boolean;
  report: Report;
  onProgress: (revisions: number) => void;
}

export async function applyRevisions(
  store: Store,
  revisions: Iterable<[string, RevisionItem]>,
  run: Run,
): Promise<void> {
  let last: Planned | undefined;
  let done = 0;
  const outcomes = new Outcomes(run.report);
  for (const pieces of batchesOf(revisions)) {
    let batch: Planned[] = [];
    for (const piece of pieces) {
      const from = last?.piece.name.key === piece.name.key ? positionAfter(last, run) : undefined;
      batch.push(await plan(store.read, piece, from));
    }
    if (!run.dryRun && batch.some(hasWork)) {
      const planned = batch;
      batch = await store.write((db) => write(db, planned, run.report));
      await sleep(PAUSE_MS);
    }
    for (const planned of batch) {
      outcomes.count(planned);
      done += planned.piece.items.length;
    }
    last = batch.at(-1);
    run.onProgress(done);
    // Reading SQLite never yields, and a dry run must hear Ctrl-C to remove its scratch wiki.
    await nextTurn();
  }
}

function positionAfter({ position, article, replacesStarter }: PiecePlan, { dryRun }: Run): Position {
  return { ...position, unwritten: dryRun && (!article || replacesStarter) };
}

function* batchesOf(revisions: Iterable<[string, RevisionItem]>): Generator<Piece[]> {
  let pieces: Piece[] = [];
  let [count, characters] = [0, 0];
  for (const [key, item] of revisions) {
    const isNext = pieces.at(-1)?.name.key !== key;
    // A history is cut only where it alone is too long, since each piece's last revision gets compiled.
    const share = isNext ? 1 : 2;
    if (
      (isNext && pieces.length >= BATCH.articles) ||
      count >= share * BATCH.revisions ||
      characters >= share * BATCH.characters
    ) {
      yield pieces;
      [pieces, count, characters] = [[], 0, 0];
    }
    if (pieces.at(-1)?.name.key === key) pieces.at(-1)?.items.push(item);
    else pieces.push({ name: { key, title: item.title }, items: [item] });
    count++;
    characters += item.content.length;
  }
  yield pieces;
}

async function plan(db: Db, piece: Piece, from: Position | undefined): Promise<Planned> {
  const decided = await planPiece(db, piece, from);
  const latest = decided.added.at(-1);
  const derived =
    latest?.source && !latest.hidden ? analyse(titleAfter(decided), latest.source).derived : undefined;
  return { ...decided, derived };
}

function titleAfter({ article, replacesStarter, piece, added }: PiecePlan): string {
  const keepsTitle = !replacesStarter && !added.some(({ renamedTo }) => renamedTo);
  return article && keepsTitle ? article.title : piece.name.title;
}

function hasWork({ added, piece }: Planned): boolean {
  return added.length > 0 || piece.items.some(({ aliases }) => aliases?.length);
}

/** Returns the plans as they were carried out: one whose article changed meanwhile is made again. */
async function write(db: Db, batch: Planned[], report: Report): Promise<Planned[]> {
  const written: Planned[] = [];
  const entries = new Map<number, { article: Article; derived: Derived }>();
  for (const hoped of batch) {
    const isCurrent =
      JSON.stringify(await findArticle(db, hoped.piece.name.key)) === JSON.stringify(hoped.seen);
    const planned = isCurrent ? hoped : await plan(db, hoped.piece, hoped.from);
    written.push(planned);
    if (planned.added.length === 0) continue;
    const article = await addRevisions(db, planned);
    entries.delete(article.id);
    if (planned.derived) entries.set(article.id, { article, derived: planned.derived });
  }
  await index(db, [...entries.values()]);
  for (const { piece } of written) await addAliases(db, piece, report);
  return written;
}

async function addRevisions(db: Db, planned: Planned): Promise<Article> {
  const { piece, added, replacesStarter } = planned;
  const article = planned.article ?? (await createArticle(db, piece.name));
  if (article.live) await unindex(db, [article]);
  if (replacesStarter) await deleteRevisions(db, article.id);
  const isRenamed = article.title !== titleAfter(planned);
  if (isRenamed) await move(db, article, piece.name);
  await appendRevisions(db, replacesStarter ? { ...article, latest: 0 } : article, added);

  if (piece.items.at(-1)?.protected) await updateArticle(db, article.id, { protected: 1 });
  // An article that was here before keeps the id that its subscribers know.
  const feedId = piece.items[0]?.feedId;
  if (feedId && (!planned.article || replacesStarter))
    await updateArticle(db, article.id, { feed_id: feedId });
  return isRenamed ? { ...article, ...piece.name } : article;
}

async function addAliases(db: Db, { name, items }: Piece, report: Report): Promise<void> {
  for (const alias of items.flatMap(({ aliases = [] }) => aliases.map(nameOf))) {
    const [article, holder] = [await findArticle(db, name.key), await findArticle(db, alias.key)];
    if (!article || holder?.id === article.id) continue;
    if (holder && !(await droppedAsStarter(db, holder))) {
      report.remark(
        'note',
        name.title,
        `its former title "${alias.title}" leads to another article here, and still does`,
      );
    } else {
      await insertAlias(db, alias, article.id);
      await retarget(db, [alias.key, article.key]);
    }
  }
}

async function droppedAsStarter(db: Db, article: Article): Promise<boolean> {
  if (!(await untouchedStarter(db, article))) return false;
  await unindex(db, [article]);
  await deleteArticle(db, article.id);
  return true;
}
