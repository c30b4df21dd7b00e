// Authors and their bans, under the names that the visitor may see.
import { authorNamed } from '../../accounts/accounts.js';
import { rangeOf } from '../../accounts/addresses.js';
import { banOnAddress } from '../../accounts/bans.js';
import { Refusal } from '../../refusal.js';
import { sortKeyOfName } from '../../search/sort-key.js';
import { allBans, type Ban, findBan, listBans } from '../../store/bans.js';
import type { Span } from '../../store/db.js';
import { pageOfRows, type Placed } from '../../store/paging.js';
import type { Role } from '../../store/tables.js';
import { type Actor, outranks, readAs } from '../permissions.js';
import { authorView, remarkView, showsAddresses, type Viewer, viewerOf } from '../revision-view.js';
import type { Wiki } from '../wiki.js';
import { listAs } from './lists.js';

export type BanView = Omit<Ban, 'low' | 'high'> & { pseudonym?: string };

function banView({ name, time, expires, reason }: Ban, viewer: Viewer): BanView {
  const { author, pseudonym } = authorView(name, viewer);
  return { name: author, pseudonym, time, expires, reason: remarkView(reason, viewer, name) };
}

export async function banList(wiki: Wiki, actor: Actor, span: Span): Promise<Placed<BanView>[]> {
  const viewer = viewerOf(wiki, actor);
  if (showsAddresses(viewer)) {
    const bans = await listAs(wiki, actor, span, listBans);
    return bans.map((ban) => ({ ...banView(ban, viewer), position: ban.position }));
  }
  // The stored order is that of the addresses, which the list and the positions in its links would give away.
  const bans = (await allBans((await readAs(wiki, actor)).bulk)).map((ban) => banView(ban, viewer));
  return pageOfRows(bans, ({ name }) => [sortKeyOfName(name), name], span);
}

export interface Author {
  name: string;
  /** For staff, the name that the public sees in place of this address. */
  pseudonym?: string;
  /** The names that their revisions bear. These may be addresses, and are not for showing. */
  storedNames: string[];
  role?: Role;
  isClosed: boolean;
  /** False for an imported name, which is no account, address or range. */
  bannable: boolean;
  isRange: boolean;
  /** Whether the actor may set or lift this ban. */
  mayBan: boolean;
  ban?: BanView;
  /** For an address, the ban on a range that holds it. */
  widerBan?: BanView;
}

/** `typed` is an account, an imported name, an address, a range or a pseudonym. */
export async function describeAuthor(wiki: Wiki, actor: Actor, typed: string): Promise<Author> {
  const { read, bulk } = await readAs(wiki, actor);
  const viewer = viewerOf(wiki, actor);
  if (!showsAddresses(viewer) && rangeOf(typed.trim()))
    throw new Refusal(
      'forbidden',
      'Anonymous editors go by pseudonyms here. Only moderators can look up an address or a range.',
    );
  const bearer = await wiki.pseudonyms?.bearerOf(bulk, wiki.pseudonyms.of(typed.trim()) ?? typed);
  const { name, account } = await authorNamed(read, bearer?.address ?? bearer?.authors[0] ?? typed);
  const range = account ? undefined : rangeOf(name);
  const isRange = range?.low !== range?.high;
  const ban = await findBan(read, name);
  // Two pseudonyms under one range's ban would be known as neighbours.
  const covering = range && !isRange && showsAddresses(viewer) ? await banOnAddress(read, name) : undefined;
  const { author, pseudonym } = authorView(name, viewer);
  return {
    name: author,
    pseudonym,
    storedNames: [...new Set([name, ...(bearer?.authors ?? [])])],
    role: account?.role,
    isClosed: !!account?.closed,
    bannable: !!(account ?? range),
    isRange,
    mayBan: outranks(actor, account?.role) && name !== actor.account?.name,
    ban: ban && banView(ban, viewer),
    widerBan: covering && covering.name !== name ? banView(covering, viewer) : undefined,
  };
}

/** The address or range behind a pseudonym, for a moderator's act. Any other name comes back as it is. */
export async function withoutPseudonym(wiki: Wiki, actor: Actor, typed: string): Promise<string> {
  if (!wiki.pseudonyms || !showsAddresses(viewerOf(wiki, actor))) return typed;
  const bearer = await wiki.pseudonyms.bearerOf(wiki.store.bulk, typed);
  return bearer?.address ?? bearer?.authors[0] ?? typed;
}
