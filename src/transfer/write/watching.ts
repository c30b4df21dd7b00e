// What a faithful dump says of watching. Mail that is still queued stays behind, so that a restored copy sends none again.
import type { Db } from '../../store/db.js';
import { allWatchedMembers, allWatchers, allWatches } from '../../store/watches.js';

export async function* watchingRecords(db: Db, dateOf: (time: number) => string): AsyncGenerator<object> {
  for (const watcher of await allWatchers(db)) yield { type: 'watcher', ...watcher };
  for (const { account, title, seen } of await allWatches(db))
    yield { type: 'watch', account, title, seen: dateOf(seen) };
  for (const member of await allWatchedMembers(db)) yield { type: 'watched-member', ...member };
}
