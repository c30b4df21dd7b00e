import { rangeOf } from '../../accounts/addresses.js';
import { hostKey, normalizeHost } from '../../markup/hosts.js';
import { Refusal } from '../../refusal.js';
import {
  allHostBlocks,
  deleteHostBlock,
  type HostBlock,
  insertHostBlock,
  pageOfHostBlocks,
} from '../../store/blocked-hosts.js';
import type { Span } from '../../store/db.js';
import { linkersOf, type Listed } from '../../store/lists.js';
import { logAct } from '../../store/moderation-log.js';
import type { Placed } from '../../store/paging.js';
import { blocksCovering } from '../blocked-links.js';
import { type Actor, authorName, readAs, writeAs } from '../permissions.js';
import { listAs } from '../reading/lists.js';
import { remarkView, viewerOf } from '../revision-view.js';
import type { Wiki } from '../wiki.js';
import { parseReason } from './log.js';

export type { HostBlock };
type HostRequest = { host: string; reason?: string };

export function parseHost(typed: string): string {
  const range = rangeOf(typed.trim());
  // As an address, a range would be its first host and a path.
  if (range && range.low !== range.high)
    throw new Refusal(
      'invalid',
      `${range.name} is a range of addresses. Give one host, such as example.org.`,
    );
  const host = normalizeHost(range?.name.includes(':') ? `[${range.name}]` : typed);
  if (host) return host;
  throw new Refusal('invalid', `"${typed.slice(0, 100).toWellFormed()}" is not a host such as example.org.`);
}

/** Returns the host as it is stored. A host that is blocked already keeps its block and its reason. */
export function blockHost(wiki: Wiki, actor: Actor, typed: HostRequest): Promise<string> {
  return writeAs(wiki, actor, 'moderate', async (db) => {
    const [host, reason] = [parseHost(typed.host), parseReason(typed.reason)];
    if (await insertHostBlock(db, { host, reason, time: Date.now() }))
      await logAct(db, authorName(actor), 'block-host', host, { reason });
    return host;
  });
}

export function unblockHost(wiki: Wiki, actor: Actor, typed: HostRequest): Promise<string> {
  return writeAs(wiki, actor, 'moderate', async (db) => {
    const [host, reason] = [parseHost(typed.host), parseReason(typed.reason)];
    if (!(await deleteHostBlock(db, host))) {
      const [above] = blocksCovering(await allHostBlocks(db), [hostKey(host)]);
      const hint = above ? ` The block that covers it is on ${above.host}.` : '';
      throw new Refusal('missing', `There is no block on ${host}.${hint}`);
    }
    await logAct(db, authorName(actor), 'unblock-host', host, { reason });
    return host;
  });
}

function withShownReasons<Block extends HostBlock>(wiki: Wiki, actor: Actor, blocks: Block[]): Block[] {
  return blocks.map((block) => ({ ...block, reason: remarkView(block.reason, viewerOf(wiki, actor)) }));
}

export async function listHostBlocks(wiki: Wiki, actor: Actor, span: Span): Promise<Placed<HostBlock>[]> {
  return withShownReasons(wiki, actor, await listAs(wiki, actor, span, pageOfHostBlocks));
}

export async function blocksOn(wiki: Wiki, actor: Actor, host: string): Promise<HostBlock[]> {
  const blocks = await allHostBlocks((await readAs(wiki, actor)).read);
  return withShownReasons(wiki, actor, blocksCovering(blocks, [hostKey(host)]));
}

/** The articles with a link or a picture at this host or below it. */
export async function listLinkers(
  wiki: Wiki,
  actor: Actor,
  host: string,
  span: Span,
): Promise<Placed<Listed>[]> {
  return linkersOf((await readAs(wiki, actor)).bulk, hostKey(host), span);
}
