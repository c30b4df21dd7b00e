// The text of an article without some of its revisions: its history is replayed, and those are left out.
import { LRUCache } from 'lru-cache';
import { addedLines, linesIn } from '../../diff/trace.js';
import { isFileTitle } from '../../file-content.js';
import { runJob } from '../../jobs/run.js';
import { MAX_SOURCE_BYTES, normalizeSource } from '../../markup/source.js';
import type { Article } from '../../store/articles.js';
import type { Db } from '../../store/db.js';
import { allChanges, type Change, digestOf, numberBefore, type Revision } from '../../store/revisions.js';
import { everyRevision } from '../maintenance/walk.js';
import { existingRevision, latestText, visibleTextBefore } from '../revision-view.js';

/** How many earlier texts are remembered, to recognise a revision that restores one. */
const RESTORABLE = 30;

/** Whose revisions are to go. */
export interface Culprits {
  isTarget: (change: Change) => boolean;
  /** An author who was reverted before. Their later work goes only where it would otherwise come back. */
  isSuspect: (change: Change) => boolean;
}

export interface TextRevert {
  /** The revisions that are reverted now. */
  reverted: number[];
  /** The revisions that the target had reverted, as a moderator, and that now stand again. */
  reinstated: number[];
  /** Absent if the text stays as it is. */
  source?: string;
  /** A later edit changed the same lines, and was kept. */
  clash: boolean;
}

export async function planTextRevert(
  db: Db,
  article: Article,
  { isTarget, isSuspect }: Culprits,
): Promise<TextRevert> {
  const changes = await allChanges(db, article.id);
  const reverted = new Set(changes.filter((change) => change.revert !== 'reverted' && isTarget(change)));
  const reinstated = reinstatedBy(changes, reverted);
  const latest = await latestText(db, article);
  let suspects = changes.filter((change) => !change.revert && !change.hidden && isSuspect(change));
  for (;;) {
    const gone = changes.filter(
      (change) => reverted.has(change) || (change.revert === 'reverted' && !reinstated.has(change)),
    );
    const since = Math.min(
      ...changes
        .filter((change) => reverted.has(change))
        .slice(0, 1)
        .map(({ number }) => number),
    );
    const [first] = changes.filter((change) => change.revert === 'reverted' || reverted.has(change));
    const { text, clash } = await textWithout(db, article, {
      from: first?.number ?? Infinity,
      since,
      gone: new Set(gone.map(({ number }) => number)),
    });

    suspects = suspects.filter((change) => !reverted.has(change));
    const broughtBack = text === latest ? [] : await authorsOf(db, article, suspects, { text, latest });
    for (const change of broughtBack) reverted.add(change);
    if (broughtBack.length > 0) continue;
    const numbers = (set: Set<Change>): number[] =>
      [...set].map(({ number }) => number).sort((a, b) => a - b);
    const fits = Buffer.byteLength(text) <= MAX_SOURCE_BYTES;
    return {
      reverted: numbers(reverted),
      reinstated: numbers(reinstated),
      source: fits && text !== latest ? text : undefined,
      clash: clash || !fits,
    };
  }
}

/** Reverting a moderator also takes back their reverts: what each of those took out stands again. */
function reinstatedBy(changes: Change[], reverted: Set<Change>): Set<Change> {
  const reinstated = new Set<Change>();
  let run: Change[] = [];
  for (const change of changes) {
    if (change.revert === 'reverted') run.push(change);
    if (change.revert !== 'reverting') continue;
    if (reverted.has(change)) for (const each of run) reinstated.add(each);
    run = [];
  }
  return reinstated;
}

/** Those of the suspects whose work is in `text` but not in `latest`. */
async function authorsOf(
  db: Db,
  article: Article,
  suspects: Change[],
  { text, latest }: { text: string; latest: string },
): Promise<Change[]> {
  const [returning, found] = [addedLines(latest, text), [] as Change[]];
  for (const change of suspects) {
    const before = await visibleTextBefore(db, article, change.number);
    const { source } = await existingRevision(db, article, change.number);
    const hasReturned =
      source === text || linesIn(addedLines(before, source).join('\n'), returning).length > 0;
    if (source !== before && hasReturned) found.push(change);
  }
  return found;
}

interface Replayed {
  text: string;
  clash: boolean;
}

interface Omission {
  /** The revisions to leave out, of which `from` is the first. */
  gone: Set<number>;
  from: number;
  /** Only a clash after this revision counts: an earlier one has been reported. */
  since: number;
}

/**
 * Hiding a revision also hides the later ones that carry its text, and their other changes live on in a
 * visible revision by somebody else. So hidden revisions are replayed too, unless that would show a line
 * which only they have.
 */
async function textWithout(db: Db, article: Article, omission: Omission): Promise<Replayed> {
  const exact = await replay(db, article, omission, { skipsHidden: false });
  if (!exact.revealsHidden) return exact;
  const cautious = await replay(db, article, omission, { skipsHidden: true });
  return { text: cautious.text, clash: cautious.clash || addedLines(cautious.text, exact.text).length > 0 };
}

/**
 * Applies each standing revision's change, in order. A revert's own revisions are passed over, since they
 * only repeat what an earlier replay gave.
 */
async function replay(
  db: Db,
  article: Article,
  { gone, from, since }: Omission,
  { skipsHidden }: { skipsHidden: boolean },
): Promise<Replayed & { revealsHidden: boolean }> {
  const start = await numberBefore(db, article.id, Math.min(from, article.latest + 1), true);
  let base = start === undefined ? '' : (await existingRevision(db, article, start)).source;
  let now: Replayed = { text: base, clash: false };
  const restorable = new LRUCache<string, Replayed>({ max: RESTORABLE }).set(digestOf(base), now);
  // The lines that no visible revision has had since a hidden one added them, and those that hidden culprits added.
  const [secret, planted] = [new Set<string>(), new Set<string>()];
  let previous = { source: base, hidden: 0 };
  for await (const revision of everyRevision(db, article, { after: start ?? -1 })) {
    const { number, source, digest, hidden } = revision;
    // A public dump has no text for a hidden revision.
    if (hidden && source === '') continue;
    if (!hidden && secret.size > 0) for (const line of linesIn(source, secret)) secret.delete(line);
    for (const line of hidden ? addedLines(previous.source, source) : []) {
      secret.add(line);
      if (gone.has(number) && number >= since) planted.add(line);
    }
    const followsHidden = previous.hidden;
    previous = revision;
    if (hidden && skipsHidden) continue;
    if (revision.revert === 'reverting') restorable.clear();
    else if (!gone.has(number) && source !== base && !(followsHidden && isMade(base, source, now.text)))
      now =
        (source !== '' && restorable.get(digest)) ||
        (await applyChange(article, now, base, revision, number > since));
    if (!restorable.has(digest)) restorable.set(digest, now);
    base = source;
  }
  const has = (lines: Set<string>): boolean => lines.size > 0 && linesIn(now.text, lines).length > 0;
  return { text: now.text, clash: now.clash || has(planted), revealsHidden: has(secret) };
}

/** Whether the text already lacks the lines that a change removed, and has those that it added. */
function isMade(before: string, after: string, text: string): boolean {
  const [removed, added] = [addedLines(after, before), addedLines(before, after)];
  return (
    removed.length > 0 && linesIn(text, removed).length === 0 && linesIn(text, added).length === added.length
  );
}

/** Where a change clashes with the replayed text, the change wins: it is somebody's later work. */
async function applyChange(
  { key }: Article,
  now: Replayed,
  base: string,
  { source }: Revision,
  reportsClash: boolean,
): Promise<Replayed> {
  // Whoever deleted the article may have seen only what the culprits made of it.
  if (source === '') return { text: '', clash: reportsClash && addedLines(base, now.text).length > 0 };
  // An upload keeps nothing of the version before it.
  if (isFileTitle(key)) return { text: source, clash: false };
  if (now.text === base || now.text === source) return { text: source, clash: now.clash };
  // Creating and deleting concern the whole article.
  if (now.text === '' || base === '') return { text: source, clash: now.clash || reportsClash };
  const { text, clashes } = await runJob('mergeTexts', base, source, now.text);
  return { text: normalizeSource(text), clash: now.clash || (reportsClash && clashes.length > 0) };
}
