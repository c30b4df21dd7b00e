import { accountNamed, accountsNamed, nameKey, setRole } from '../../accounts/accounts.js';
import { rangeOf } from '../../accounts/addresses.js';
import { banOf } from '../../accounts/bans.js';
import { parsePseudonym } from '../../accounts/pseudonyms.js';
import { Refusal } from '../../refusal.js';
import {
  type Account,
  hasOtherAdministrator,
  listAccounts,
  type ListedAccount,
} from '../../store/accounts.js';
import { deleteBan, findBan, putBan } from '../../store/bans.js';
import type { Db, Span } from '../../store/db.js';
import type { Placed } from '../../store/paging.js';
import { logAct } from '../../store/moderation-log.js';
import { type Role, ROLES } from '../../store/tables.js';
import { type Actor, assertMayBan, authorize, authorName, writeAs } from '../permissions.js';
import { withoutPseudonym } from '../reading/authors.js';
import type { Wiki } from '../wiki.js';
import { parseReason } from './log.js';

export { type ListedAccount, type Role, ROLES };

const DAY_MS = 24 * 60 * 60 * 1000;
const MAX_DAYS = 36_500;

export interface BanRequest {
  /** An account, an address, a CIDR range or a pseudonym. */
  name: string;
  reason?: string;
  /** Without it, the ban has no end. */
  days?: number;
}

/** Banning again sets the ban's end anew, and its reason if one is given. */
export async function ban(
  wiki: Wiki,
  actor: Actor,
  { name: given, reason: why, days }: BanRequest,
): Promise<void> {
  const typed = await withoutPseudonym(wiki, actor, given);
  return writeAs(wiki, actor, 'moderate', async (db, moderator) => {
    if (days !== undefined && (days < 1 || days > MAX_DAYS))
      throw new Refusal(
        'invalid',
        `A ban lasts from 1 to ${MAX_DAYS} days. Leave "days" empty for one without an end.`,
      );
    const name = rangeOf(typed.trim())?.name ?? (await accountToBan(db, typed, moderator));
    const [now, standing] = [Date.now(), await findBan(db, name)];
    const terms = {
      expires: days ? now + days * DAY_MS : null,
      reason: parseReason(why) || (standing?.reason ?? ''),
    };
    if (standing?.expires === terms.expires && standing.reason === terms.reason) return;
    await putBan(db, banOf(name, { time: standing?.time ?? now, ...terms }));
    await logAct(db, authorName(actor), 'ban', name, terms);
  });
}

async function accountToBan(db: Db, name: string, moderator: Actor): Promise<string> {
  if ((await accountsNamed(db, name)).length === 0)
    throw new Refusal(
      'invalid',
      parsePseudonym(name)
        ? `This wiki knows no address for the pseudonym "${name}".`
        : `"${name}" is no account, address or range such as 192.0.2.0/24.`,
    );
  const account = await accountNamed(db, name);
  assertMayBan(account, moderator);
  return account.name;
}

export async function unban(wiki: Wiki, actor: Actor, given: string): Promise<void> {
  const typed = await withoutPseudonym(wiki, actor, given);
  return writeAs(wiki, actor, 'moderate', async (db, moderator) => {
    const accounts = await accountsNamed(db, typed);
    for (const name of [rangeOf(typed.trim())?.name ?? typed, ...accounts.map((account) => account.name)]) {
      if (!(await findBan(db, name))) continue;
      const account = accounts.find((one) => one.name === name);
      if (account) assertMayBan(account, moderator);
      await deleteBan(db, name);
      return logAct(db, authorName(actor), 'unban', name);
    }
    throw new Refusal('missing', `There is no ban on "${given}".`);
  });
}

function assertMayRise({ name, banned }: Account): void {
  if (banned)
    throw new Refusal('invalid', `"${name}" is banned, and cannot be promoted until the ban is lifted.`);
}

/** The stored name of an account that may be made a moderator. */
export async function nameToPromote(wiki: Wiki, actor: Actor, typed: string): Promise<string> {
  await authorize(wiki, actor, 'moderate');
  const account = await accountNamed(wiki.store.read, typed);
  assertMayRise(account);
  return account.name;
}

/** Returns the account's name as it is stored. */
export function makeModerator(wiki: Wiki, actor: Actor, typed: string): Promise<string> {
  return writeAs(wiki, actor, 'moderate', async (db) => {
    const account = await accountNamed(db, typed);
    assertMayRise(account);
    if (account.role === 'member') await setRole(db, account, 'moderator', authorName(actor));
    return account.name;
  });
}

/** Returns the account's name as it is stored. */
export function changeRole(wiki: Wiki, actor: Actor, typed: string, role: Role): Promise<string> {
  return writeAs(wiki, actor, 'administer', async (db) => {
    const account = await accountNamed(db, typed);
    if (ROLES.indexOf(role) > ROLES.indexOf(account.role)) assertMayRise(account);
    if (role !== 'administrator' && !(await hasOtherAdministrator(db, account.id)))
      throw new Refusal(
        'invalid',
        `"${account.name}" is the last administrator who can act. Appoint another first.`,
      );
    await setRole(db, account, role, authorName(actor));
    return account.name;
  });
}

/** The accounts whose names contain the query, in any case. */
export async function findAccounts(
  wiki: Wiki,
  actor: Actor,
  { query, role }: { query: string; role?: Role },
  span: Span,
): Promise<Placed<ListedAccount>[]> {
  await authorize(wiki, actor, 'moderate');
  return listAccounts(wiki.store.bulk, { part: nameKey(query), role }, span);
}
