// The rule that an edit may not add a link or a picture whose host is blocked.
import { type Reader, runJob, runJobFor } from '../jobs/run.js';
import { hostKey } from '../markup/hosts.js';
import type { Article } from '../store/articles.js';
import { allHostBlocks, type HostBlock } from '../store/blocked-hosts.js';
import type { Db } from '../store/db.js';
import { latestText, publicViewer, remarkView } from './revision-view.js';
import { storedPseudonyms } from './settings/load.js';
import type { Planner } from './transaction.js';

const MAX_NAMED = 5;

/** The blocks that are on these hosts or above them. Hosts are given by their keys. */
export function blocksCovering(blocks: HostBlock[], keys: string[]): HostBlock[] {
  const byKey = new Map(blocks.map((block) => [hostKey(block.host), block]));
  const lengths = new Set([...byKey.keys()].map(({ length }) => length));
  const found = new Set<HostBlock>();
  for (const key of keys) {
    for (const length of lengths) {
      const block = key[length - 1] === '.' && byKey.get(key.slice(0, length));
      if (block) found.add(block);
    }
  }
  return [...found];
}

/**
 * Why this source cannot follow the article's present text, if it cannot. `hostKeys` has the hosts of all
 * its links: only if one of those is blocked are the two texts compiled, to see whether the link is new.
 * A preview gives its `reader`, so that this work waits with the readers' and holds up no save.
 */
export async function blockedLinkFault(
  asker: Pick<Planner, 'db' | 'costly'> | { db: Db; reader: Reader },
  article: Article | undefined,
  source: string,
  hostKeys: string[],
): Promise<string | undefined> {
  const { db } = asker;
  const blocks = hostKeys.length > 0 ? await allHostBlocks(db) : [];
  if (blocksCovering(blocks, hostKeys).length === 0) return undefined;
  const before = article ? await latestText(db, article) : '';
  const added = await ('reader' in asker
    ? runJobFor(asker.reader, 'hostsOfAddedLinks', before, source)
    : asker.costly(['added hosts', before, source], () => runJob('hostsOfAddedLinks', before, source)));
  const broken = blocksCovering(blocks, added);
  if (broken.length === 0) return undefined;
  const viewer = publicViewer({ pseudonyms: await storedPseudonyms(db) });
  const named = broken
    .slice(0, MAX_NAMED)
    .map(({ host, reason }) => (reason ? `${host} (${remarkView(reason, viewer)})` : host));
  if (broken.length > MAX_NAMED) named.push(`${broken.length - MAX_NAMED} more`);
  const hosts = new Intl.ListFormat('en').format(named);
  return `A moderator has blocked new links and pictures that lead to ${hosts}. This change can be saved only without them.`;
}
