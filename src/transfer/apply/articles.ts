import { setImmediate as yieldToEventLoop, setTimeout as sleep } from 'node:timers/promises';
import { isFileTitle, parseContentLine } from '../../file-content.js';
import { analyse } from '../../jobs/analyse.js';
import { FRONT_PAGE } from '../../markup/title.js';
import { type Article, findArticle, type Name, updateArticle } from '../../store/articles.js';
import type { Db } from '../../store/db.js';
import type { Derived } from '../../store/derived.js';
import { countImported } from '../../store/recent-changes.js';
import { deleteRevisions } from '../../store/revisions.js';
import type { Store } from '../../store/store.js';
import { commit, type Commit } from '../../wiki/commit.js';
import { untouchedStarter } from '../../wiki/maintenance/starters.js';
import { parseTitle, releaseStarter, setAlias } from '../../wiki/titles.js';
import type { RevisionItem } from '../items.js';
import type { Contents } from './contents.js';
import { Outcomes } from './outcomes.js';
import { type Piece, type PiecePlan, planPiece, type Position } from './plan.js';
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
  contents: Contents,
  run: Run,
): Promise<void> {
  let last: Planned | undefined;
  let done = 0;
  const outcomes = new Outcomes(run.report);
  for (const pieces of batchesOf(revisions)) {
    const batch: Planned[] = [];
    for (const piece of pieces) {
      const from = last?.piece.name.key === piece.name.key ? positionAfter(last, run) : undefined;
      batch.push(await plan(store.read, piece, from));
    }
    if (!run.dryRun && batch.some(hasWork)) {
      await writeAll(store, batch, contents, run.report);
      await sleep(PAUSE_MS);
    }
    for (const planned of batch) {
      if (run.dryRun) await reportAliases(store.read, planned, run.report);
      outcomes.count(planned);
      done += planned.piece.items.length;
    }
    last = batch.at(-1);
    run.onProgress(done);
    // Reading SQLite never yields, and a dry run must hear Ctrl-C to remove its scratch wiki.
    await yieldToEventLoop();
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
    characters += isFileTitle(key) ? (parseContentLine(item.content)?.size ?? 0) : item.content.length;
  }
  yield pieces;
}

async function plan(db: Db, piece: Piece, from: Position | undefined): Promise<Planned> {
  const decided = await planPiece(db, piece, from);
  const latest = decided.added.at(-1);
  const derived =
    latest?.source && !latest.hidden && !isFileTitle(piece.name.key)
      ? analyse(nameAfter(decided).title, latest.source).derived
      : undefined;
  return { ...decided, derived };
}

function nameAfter({ article, replacesStarter, piece, added }: PiecePlan): Name {
  const keepsTitle = !replacesStarter && !added.some(({ renamedTo }) => renamedTo);
  return article && keepsTitle ? article : piece.name;
}

function hasWork({ added, piece }: Planned): boolean {
  return added.length > 0 || piece.items.some(({ aliases }) => aliases?.length);
}

/** Writes a batch. A plan whose article has changed meanwhile is replaced, outside the writers' lock. */
async function writeAll(store: Store, batch: Planned[], contents: Contents, report: Report): Promise<void> {
  for (let done = 0; ;) {
    done += await store.write((db) => writeWhileCurrent(db, batch.slice(done), contents, report));
    const stale = batch[done];
    if (!stale) return;
    batch[done] = await plan(store.read, stale.piece, stale.from);
  }
}

/** Returns how many plans it wrote before it met a stale one. */
async function writeWhileCurrent(
  db: Db,
  batch: Planned[],
  contents: Contents,
  report: Report,
): Promise<number> {
  let written = 0;
  async function* commits(): AsyncGenerator<Commit> {
    for (const planned of batch) {
      const { piece, seen, article, replacesStarter, added, derived } = planned;
      if (JSON.stringify(await findArticle(db, piece.name.key)) !== JSON.stringify(seen)) return;
      written++;
      if (added.length === 0) continue;
      if (article && replacesStarter) await deleteRevisions(db, article);
      if (isFileTitle(piece.name.key)) for (const { source } of added) await contents.store(db, source);
      const isProtected = piece.items.at(-1)?.protected;
      // An article that was here before keeps the id that its subscribers know.
      const feedId = ((!article || replacesStarter) && piece.items[0]?.feedId) || undefined;
      yield {
        article: article && replacesStarter ? { ...article, latest: 0 } : article,
        name: nameAfter(planned),
        revisions: added,
        derived,
        columns:
          isProtected || feedId ? { protected: isProtected ? 1 : undefined, feed_id: feedId } : undefined,
      };
    }
  }
  await commit(db, commits());
  await countImported(
    db,
    batch.slice(0, written).flatMap(({ added }) => added),
  );
  for (const { piece } of batch.slice(0, written)) await addAliases(db, piece, report);
  return written;
}

function aliasesIn({ items }: Piece): Name[] {
  return items.flatMap(({ aliases = [] }) => aliases.map(parseTitle));
}

async function addAliases(db: Db, piece: Piece, report: Report): Promise<void> {
  for (const alias of aliasesIn(piece)) {
    const [article, holder] = [await findArticle(db, piece.name.key), await findArticle(db, alias.key)];
    if (!article || holder?.id === article.id) continue;
    if (holder && !(await givesWay(db, holder, alias, piece, report))) continue;
    if (holder) await releaseStarter(db, holder);
    // A front page that was protected must not become open to all by an import.
    if (holder?.protected) await updateArticle(db, article.id, { protected: 1 });
    await setAlias(db, alias, article);
  }
}

/** Reports for a dry run what `addAliases` would. */
async function reportAliases(db: Db, { piece, article }: PiecePlan, report: Report): Promise<void> {
  for (const alias of aliasesIn(piece)) {
    const holder = await findArticle(db, alias.key);
    if (holder && holder.id !== article?.id) await givesWay(db, holder, alias, piece, report);
  }
}

/** Whether the article that an alias leads to here gives it up, as an unedited starting article does. It reports either outcome. */
async function givesWay(
  db: Db,
  holder: Article,
  alias: Name,
  piece: Piece,
  report: Report,
): Promise<boolean> {
  if (await untouchedStarter(db, holder)) {
    report.changed.push({ title: holder.title, how: 'replaced' });
    return true;
  }
  const reason =
    alias.key === FRONT_PAGE
      ? 'it does not become the front page, since this wiki has one of its own'
      : `its former title "${alias.title}" leads to another article here, and still does`;
  report.remark('note', piece.name.title, reason);
  return false;
}
