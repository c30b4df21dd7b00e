// Every change in the order in which it was stored, for mirrors. Each is shown as the public may see it now.
import { Refusal } from '../../refusal.js';
import { entriesAfter, isInLog, type LogEntry, type LogPosition } from '../../store/change-log.js';
import { changesWithIds, type ListedChange } from '../../store/revisions.js';
import { type Actor, readAs } from '../permissions.js';
import { listedChangeView, type ListedChangeView, publicViewer } from '../revision-view.js';
import type { Wiki } from '../wiki.js';
import { lastingId } from './feeds.js';

/** `id` is the lasting id of the article or the file. */
export type LoggedChange = { id: string; isFile: boolean } & (
  { kind: 'revision' | 'visibility'; change: ListedChangeView } | { kind: 'removal'; time: number }
);

const START: LogPosition = { id: 0, stamp: 0 };

/** The changes after a cursor, and the cursor from which to go on. Fewer than `limit` means that there are no more yet. */
export async function readChangeLog(
  wiki: Wiki,
  actor: Actor,
  { after, limit }: { after?: string; limit: number },
): Promise<{ changes: LoggedChange[]; next: string }> {
  const { read } = await readAs(wiki, actor);
  let position = after === undefined ? START : parseCursor(after);
  if (position.id !== START.id && !(await isInLog(read, position)))
    throw new Refusal(
      'conflict',
      'The parameter "after" is from another database: the wiki has been restored or moved since. Start again without it.',
    );
  const changes: LoggedChange[] = [];
  // The entries of removed revisions are passed over, so a page may take more than one round.
  while (changes.length < limit) {
    const wanted = limit - changes.length;
    const entries = await entriesAfter(read, position.id, wanted);
    if (entries.length === 0) break;
    const ids = entries.flatMap((entry) => (entry.kind === 'removal' ? [] : (entry.revisionId ?? [])));
    const revisions = await changesWithIds(read, ids);
    changes.push(...entries.flatMap((entry) => entryView(wiki, entry, revisions) ?? []));
    position = entries.at(-1) ?? position;
    if (entries.length < wanted) break;
  }
  return { changes, next: `${position.id}-${position.stamp}` };
}

function parseCursor(cursor: string): LogPosition {
  const parts = /^(\d{1,15})-(\d{1,15})$/.exec(cursor);
  if (!parts)
    throw new Refusal('invalid', 'The parameter "after" must be a "next" from the list of changes.');
  return { id: Number(parts[1]), stamp: Number(parts[2]) };
}

/** Undefined if the entry's revision has been removed since. */
function entryView(
  wiki: Wiki,
  entry: LogEntry,
  revisions: Map<number, ListedChange>,
): LoggedChange | undefined {
  if (entry.kind === 'removal')
    return { kind: entry.kind, id: lastingId(entry.feedId), isFile: entry.isFile === 1, time: entry.time };
  const revision = entry.revisionId === null ? undefined : revisions.get(entry.revisionId);
  if (!revision) return undefined;
  const change = listedChangeView(revision, publicViewer(wiki));
  return { kind: entry.kind, id: lastingId(revision.feedId), isFile: change.file !== undefined, change };
}
