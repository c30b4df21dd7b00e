import { contentLine, FILE_PREFIX, type FileContent, isFileTitle } from '../../file-content.js';
import { titleKey } from '../../markup/title.js';
import { SYSTEM_USERS } from '../../system-users.js';
import { type Article, findArticle, type Name } from '../../store/articles.js';
import { untouchedStarter } from '../../wiki/maintenance/starters.js';
import type { Db } from '../../store/db.js';
import { hasActSince } from '../../store/moderation-log.js';
import * as revisions from '../../store/revisions.js';
import { nextNumber, timeOfNumber } from '../../wiki/commit.js';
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
  added: revisions.NewRevision[];
  unchanged: number;
  /** The numbers of revisions that do not fit into the history. */
  skipped: number[];
  /** Why each revision was left out, other than for its number. */
  refusals: string[];
  position: Position;
}

/** Decides what becomes of each revision. It writes nothing. */
export async function planPiece(db: Db, piece: Piece, from: Position | undefined): Promise<PiecePlan> {
  const seen = await findArticle(db, piece.name.key);
  const { article, replacesStarter } = from
    ? { article: from.unwritten ? undefined : seen, replacesStarter: false }
    : await destination(db, seen, piece);
  const stored = replacesStarter ? undefined : article;
  const position: Position = {
    content: from?.content,
    previous: from?.previous ?? 0,
    latest: Math.max(from?.latest ?? 0, stored?.latest ?? 0),
  };
  const added: revisions.NewRevision[] = [];
  const skipped: number[] = [];
  let unchanged = 0;
  const refusals: string[] = [];

  for (const given of piece.items) {
    const standing = given.current && stored ? await standingOf(db, stored, given, position) : undefined;
    const item = standing === 'outdated' ? asUndated(given) : given;
    const number = numberOf(item, position.previous);
    const repeats = number === undefined && !standing && item.content === position.content;
    const held = repeats ? position.previous : stored && (await heldAs(db, stored, item, position.previous));
    if (held !== undefined) {
      unchanged++;
      position.previous = held;
    } else if (standing === 'edited') {
      refusals.push('it was changed here after an earlier import, and keeps its text');
    } else if (number === undefined && stored && isFileTitle(stored.key)) {
      refusals.push('the wiki has another file of that name, and keeps it');
    } else if (await wasPurged(db, piece.name, item)) {
      refusals.push('a moderator has purged it here');
    } else if (number !== undefined && number <= position.latest) {
      skipped.push(number);
      position.previous = number;
    } else {
      position.previous = position.latest = number ?? nextNumber(Date.now(), position.latest);
      added.push(revisionOf(item, position.latest));
    }
    position.content = item.content;
  }
  return { piece, from, seen, article, replacesStarter, added, unchanged, skipped, refusals, position };
}

/**
 * How an article stands to a `current` text that cannot simply follow its latest revision: that revision is an
 * import's, and so `outdated`, or the article has been `edited` since one.
 */
async function standingOf(
  db: Db,
  article: Article,
  item: RevisionItem,
  { previous, latest }: Position,
): Promise<'outdated' | 'edited' | undefined> {
  const number = numberOf(item, previous);
  if (latest > article.latest || (number ?? 0) > latest) return undefined;
  if ((await heldAs(db, article, item, previous)) !== undefined) return undefined;
  const changes = await revisions.allChanges(db, article.id);
  const imports = changes.filter(
    (each) => each.author === SYSTEM_USERS.importer || [previous, number].includes(each.number),
  );
  if (imports.length === 0) return undefined;
  return imports.some((each) => each.number === latest) ? 'outdated' : 'edited';
}

/** The revision as one that the import itself makes. */
function asUndated(item: RevisionItem): RevisionItem {
  if (item.time === undefined) return item;
  return { type: 'revision', title: item.title, content: item.content, summary: 'Imported again' };
}

/** Whether an imported file needs another name. A purged one gets none, which would let it back in. */
export async function isFileNameTaken(db: Db, name: string, content: FileContent): Promise<boolean> {
  const file = await findArticle(db, titleKey(FILE_PREFIX + name));
  if (!file || (await hasActSince(db, 'purge', FILE_PREFIX + name, 0))) return false;
  return (await revisions.numberWithSource(db, file.id, 0, contentLine(content))) === undefined;
}

/** Whether a file of this name was purged after this version was made, or at all if the version has no date. */
async function wasPurged(db: Db, { title }: Name, { time, number }: RevisionItem): Promise<boolean> {
  return isFileTitle(title) && hasActSince(db, 'purge', title, time ?? (number ? timeOfNumber(number) : 0));
}

/** The article that the revisions belong to. It is judged by the first of them. */
async function destination(
  db: Db,
  seen: Article | undefined,
  { name, items }: Piece,
): Promise<Pick<PiecePlan, 'article' | 'replacesStarter'>> {
  const [first] = items;
  if (!seen || !first)
    return { article: seen ?? (await underFormerTitle(db, items)), replacesStarter: false };
  const isHeld = (await heldAs(db, seen, first, 0)) !== undefined;
  // By an alias, only what was renamed is the same article. Another one takes the title back.
  if (seen.key !== name.key) {
    const isRenamed = isHeld || (await wasRenamedFrom(db, seen, name, first));
    return { article: isRenamed ? seen : undefined, replacesStarter: false };
  }
  const starter = await untouchedStarter(db, seen);
  // Two wikis that started in the same second have starting articles alike in all but the exact time.
  const isSame = isHeld && first.time === starter?.time;
  return { article: seen, replacesStarter: starter !== undefined && !isSame };
}

/**
 * Whether the article once had this title, and has a revision by the same author at the same time. The texts may
 * differ, since a conversion depends on the other wiki's templates and titles.
 */
async function wasRenamedFrom(db: Db, { id }: Article, { key }: Name, item: RevisionItem): Promise<boolean> {
  const number = numberOf(item, 0);
  const change = number === undefined ? undefined : await revisions.findChange(db, id, number);
  if (!change || change.time !== item.time || change.author !== authorOf(item)) return false;
  const renames = await revisions.renamesOf(db, id);
  return renames.some(({ renamedFrom }) => titleKey(renamedFrom ?? '') === key);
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
  const texts = item.formerContent === undefined ? [item.content] : [item.content, item.formerContent];
  if (number === undefined) {
    for (const text of previous < article.latest ? texts : []) {
      const held = await revisions.numberWithSource(db, article.id, previous, text);
      if (held !== undefined) return held;
    }
    return undefined;
  }
  const change = number <= article.latest ? await revisions.findChange(db, article.id, number) : undefined;
  // A public dump has a hidden revision without its text.
  return change && (item.hidden || texts.some((text) => change.digest === revisions.digestOf(text)))
    ? number
    : undefined;
}

function authorOf({ author }: RevisionItem): string {
  return author || SYSTEM_USERS.importer;
}

function revisionOf(item: RevisionItem, number: number): revisions.NewRevision {
  return {
    number,
    time: item.time ?? (item.number === undefined ? Date.now() : timeOfNumber(number)),
    author: authorOf(item),
    address: item.address ?? null,
    summary: item.summary ?? '',
    source: item.content,
    hidden: item.hidden ? 1 : 0,
    starter: item.starter ? 1 : 0,
    renamedFrom: item.renamedFrom ?? null,
    renamedTo: item.renamedTo ?? null,
    marks: item.marks,
    imported: item.imported,
  };
}
