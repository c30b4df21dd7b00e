import { normalizeTitle, titleKey } from '../markup/title.js';
import { OWN_NAMES } from '../own-names.js';
import { Refusal } from '../refusal.js';
import {
  type Account,
  accountsWithKey,
  deleteTokensOf,
  insertAccount,
  updateAccount,
} from '../store/accounts.js';
import type { Db } from '../store/db.js';
import { logAct } from '../store/moderation-log.js';
import { changesBy } from '../store/revisions.js';
import type { Store } from '../store/store.js';
import type { Role } from '../store/tables.js';
import { isLongerThan } from '../text.js';
import { normalizeAddress, rangeOf } from './addresses.js';
import { assertGoodPassword, hashPassword } from './passwords.js';

const MAX_NAME_LENGTH = 60;
/** Longer than any that an import brings. */
const MAX_LOOKED_UP = 400;
const RESERVED = Object.values(OWN_NAMES).map(titleKey);

export function moderates(account: Account | undefined): boolean {
  return account !== undefined && account.role !== 'member';
}

export function nameKey(name: string): string {
  return titleKey(normalizeTitle(name.slice(0, MAX_LOOKED_UP)));
}

/** The accounts that a name can mean: the one spelled exactly so, else all that differ from it in case. */
export async function accountsNamed(db: Db, name: string): Promise<Account[]> {
  const accounts = await accountsWithKey(db, nameKey(name));
  const exact =
    accounts.find((account) => account.name === name) ??
    accounts.find((account) => account.name === name.trim());
  return exact ? [exact] : accounts;
}

export async function accountNamed(db: Db, name: string): Promise<Account> {
  const [account, another] = await accountsNamed(db, name);
  if (!account) throw new Refusal('missing', `There is no account "${name}".`);
  if (another)
    throw new Refusal(
      'invalid',
      `There are both "${account.name}" and "${another.name}". Spell the name exactly.`,
    );
  return account;
}

/** The name that an account's or an address's revisions bear, however it was typed. */
export async function authorNamed(db: Db, typed: string): Promise<{ name: string; account?: Account }> {
  if (typed.trim() === '') throw new Refusal('invalid', 'The parameter "name" is empty.');
  // An import brings authors without accounts, whose names an account may share but for their case.
  const [account] = await accountsNamed(db, typed);
  if (account?.name !== typed && (await changesBy(db, typed, { offset: 0, limit: 1 })).length > 0)
    return { name: typed };
  return { name: account?.name ?? normalizeAddress(typed.trim()) ?? typed, account };
}

function newName(typed: string): string {
  const name = normalizeTitle(typed.slice(0, MAX_LOOKED_UP));
  // Full-width digits and joiners would pass for an address just as well.
  const seen = name.normalize('NFKC').replace(/[\s\p{DI}]/gu, '');
  if (seen === '') throw new Refusal('invalid', 'A name cannot be empty.');
  if (isLongerThan(name, MAX_NAME_LENGTH))
    throw new Refusal('invalid', `A name can have at most ${MAX_NAME_LENGTH} characters.`);
  if (/\p{Cc}/u.test(name)) throw new Refusal('invalid', 'A name cannot contain control characters.');
  if (rangeOf(seen) || /^\d+(\.\d+){3}(\/\d+)?$/.test(seen)) {
    throw new Refusal('invalid', 'A name cannot look like a network address: anonymous editors go by those.');
  }
  if (RESERVED.includes(titleKey(name)))
    throw new Refusal('conflict', `The name "${name}" is the wiki's own.`);
  return name;
}

/** An e-mail address may be left out. */
function emailOf(typed: string): string {
  const email = typed.trim();
  if (email !== '' && !isEmailAddress(email))
    throw new Refusal('invalid', 'An e-mail address looks like name@example.org.');
  return email;
}

/** One address and nothing else, so that it cannot add recipients or headers to a mail. */
export function isEmailAddress(text: string): boolean {
  return text.length <= 254 && /^[^\s\p{Cc}@<>()[\],;:"\\]+@[^\s\p{Cc}@<>()[\],;:"\\]+$/u.test(text);
}

export interface Application {
  name: string;
  email: string;
  password: string;
}

/** Checks all that takes no database. */
export function applicationOf({ name, email, password }: Application): Application {
  const application = { name: newName(name), email: emailOf(email), password };
  assertGoodPassword(password);
  return application;
}

export async function addAccount(
  store: Store,
  application: Application,
  role: Role = 'member',
): Promise<Account> {
  const { name, email, password } = applicationOf(application);
  const passwordHash = await hashPassword(password);
  return store.write(async (db) => {
    const [holder] = await accountsWithKey(db, nameKey(name));
    if (holder) throw new Refusal('conflict', `The name "${holder.name}" is taken.`);
    return insertAccount(db, nameKey(name), { name, email, passwordHash, role, time: Date.now() });
  });
}

/** Ends all the account's logins and reset links. `provided` runs first, in the same transaction, and may refuse. */
export async function setPassword(
  store: Store,
  account: Account,
  password: string,
  provided?: (db: Db) => Promise<unknown>,
): Promise<Account> {
  assertGoodPassword(password);
  const passwordHash = await hashPassword(password);
  await store.write(async (db) => {
    await provided?.(db);
    await updateAccount(db, account.id, { passwordHash });
    await deleteTokensOf(db, account.id, ['login', 'reset']);
  });
  return { ...account, passwordHash };
}

/** Links that went to the old address stop working. */
export async function setEmail(store: Store, account: Account, typed: string): Promise<void> {
  const email = emailOf(typed);
  await store.write(async (db) => {
    await updateAccount(db, account.id, { email });
    await deleteTokensOf(db, account.id, ['reset']);
  });
}

/** `by` is the name under which the moderation log has it. */
export function setRole(store: Store, account: Account, role: Role, by: string): Promise<void> {
  return store.write(async (db) => {
    await updateAccount(db, account.id, { role });
    if (role !== account.role) await logAct(db, by, 'changed the role of', account.name, `now ${role}`);
  });
}
