import { titleKey } from '../../markup/title.js';
import { OWN_NAMES } from '../../own-names.js';
import { type Article, findArticle, type Name } from '../../store/articles.js';
import type { Db } from '../../store/db.js';
import {
  type Change,
  digestOf,
  findChange,
  type NewRevision,
  numberBefore,
  numberWithSource,
} from '../../store/revisions.js';
import { nextNumber, timeOfNumber } from '../../wiki/clock.js';
import type { RevisionItem } from '../items.js';

/** Some of one article's revisions. A long history comes in several pieces. */
export interface Piece {
  name: Name;
  items: RevisionItem[];
}

/** Where the pieces before have left off. */
export interface Position {
  /** The number that the input's last revision has, here or there. */
  previous: number;
  /** The article's latest number, counting what was added. */
  latest: number;
  /** The text of the input's last revision. */
  content?: string;
  /** A dry run has not made the article, so whatever its title leads to is not it. */
  unwritten?: boolean;
}

export interface PiecePlan {
  piece: Piece;
  from: Position | undefined;
  /** What the title led to, whether or not the revisions go there. */
  seen: Article | undefined;
  /** Undefined if it has to be made. */
  article: Article | undefined;
  replacesStarter: boolean;
  added: NewRevision[];
  unchanged: number;
  /** The numbers of revisions that do not fit into the history. */
  skipped: number[];
  position: Position;
}

/** Decides what becomes of each revision. It writes nothing. */
export async function planPiece(db: Db, piece: Piece, from: Position | undefined): Promise<PiecePlan> {
  const { name, items } = piece;
  const seen = await findArticle(db, name.key);
  const { article, replacesStarter } = from
    ? { article: from.unwritten ? undefined : seen, replacesStarter: false }
    : await destination(db, seen, name, items);
  const stored = replacesStarter ? undefined : article;
  const position: Position = {
    content: from?.content,
    previous: from?.previous ?? 0,
    latest: Math.max(from?.latest ?? 0, stored?.latest ?? 0),
  };
  const plan: PiecePlan = {
    piece,
    from,
    seen,
    article,
    replacesStarter,
    added: [],
    unchanged: 0,
    skipped: [],
    position,
  };

  for (const item of items) {
    const number = numberOf(item, position.previous);
    const repeats = number === undefined && item.content === position.content;
    const held = repeats ? position.previous : stored && (await heldAs(db, stored, item, position.previous));
    if (held !== undefined) {
      plan.unchanged++;
      position.previous = held;
    } else if (number !== undefined && number <= position.latest) {
      plan.skipped.push(number);
      position.previous = number;
    } else {
      position.previous = position.latest = number ?? nextNumber(Date.now(), position.latest);
      plan.added.push(revisionOf(item, position.latest));
    }
    position.content = item.content;
  }
  return plan;
}

/** The article that the revisions belong to. It is judged by the first of them. */
async function destination(
  db: Db,
  seen: Article | undefined,
  name: Name,
  items: RevisionItem[],
): Promise<Pick<PiecePlan, 'article' | 'replacesStarter'>> {
  const [first] = items;
  if (!seen || !first)
    return { article: seen ?? (await underFormerTitle(db, items)), replacesStarter: false };
  const isHeld = (await heldAs(db, seen, first, 0)) !== undefined;
  // By an alias, only what was renamed is the same article. Another one takes the title back.
  if (seen.key !== name.key) return { article: isHeld ? seen : undefined, replacesStarter: false };
  const starter = await untouchedStarter(db, seen);
  // Two wikis that started in the same second have starting articles alike in all but the exact time.
  const isSame = isHeld && first.time === starter?.time;
  return { article: seen, replacesStarter: starter !== undefined && !isSame };
}

/** The article as an earlier import left it, if it has been renamed at the source since. */
async function underFormerTitle(db: Db, items: RevisionItem[]): Promise<Article | undefined> {
  for (const item of items) {
    const article = item.renamedFrom && (await findArticle(db, titleKey(item.renamedFrom)));
    if (!article || (numberOf(item, 0) ?? 0) <= article.latest) continue;
    if ((await heldAs(db, article, items[0] ?? item, 0)) !== undefined) return article;
  }
  return undefined;
}

/** The revision of a starting article that has no other. An import can put such a revision on top of real ones. */
export async function untouchedStarter(db: Db, { id, latest }: Article): Promise<Change | undefined> {
  const change = await findChange(db, id, latest);
  return change?.starter && (await numberBefore(db, id, latest)) === undefined ? change : undefined;
}

/** Undefined for a revision without a date. The same input gives the same numbers each time. */
function numberOf({ number, time }: RevisionItem, previous: number): number | undefined {
  return number ?? (time === undefined ? undefined : nextNumber(time, previous));
}

/** The number under which the article already holds this revision. One without a date is known by its text. */
async function heldAs(
  db: Db,
  article: Article,
  item: RevisionItem,
  previous: number,
): Promise<number | undefined> {
  const number = numberOf(item, previous);
  if (number === undefined)
    return previous < article.latest ? numberWithSource(db, article.id, previous, item.content) : undefined;
  const change = number <= article.latest ? await findChange(db, article.id, number) : undefined;
  // A public dump has a hidden revision without its text.
  return change && (item.hidden || change.digest === digestOf(item.content)) ? number : undefined;
}

function revisionOf(item: RevisionItem, number: number): NewRevision {
  return {
    number,
    time: item.time ?? (item.number === undefined ? Date.now() : timeOfNumber(number)),
    author: item.author || OWN_NAMES.importer,
    address: item.address ?? null,
    summary: item.summary ?? '',
    source: item.content,
    hidden: item.hidden ? 1 : 0,
    starter: item.starter ? 1 : 0,
    renamedFrom: item.renamedFrom ?? null,
    renamedTo: item.renamedTo ?? null,
  };
}
