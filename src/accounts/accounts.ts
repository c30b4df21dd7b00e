import { normalizeTitle, titleKey } from '../markup/title.js';
import { Refusal } from '../refusal.js';
import {
  type Account,
  accountsWithKey,
  deleteTokensOf,
  findAccount,
  insertAccount,
  renewFeedToken,
  updateAccount,
} from '../store/accounts.js';
import { deleteApiTokensOf } from '../store/api-tokens.js';
import type { Db } from '../store/db.js';
import { logAct } from '../store/moderation-log.js';
import { changesBy } from '../store/revisions.js';
import type { NameKind } from '../store/skeletons.js';
import type { Store } from '../store/store.js';
import type { Role } from '../store/tables.js';
import { isLongerThan } from '../text.js';
import { rangeOf } from './addresses.js';
import { assertDistinct, indexNames, type Write } from './look-alikes.js';
import { assertGoodPassword, hashPassword } from './passwords.js';

const MAX_NAME_LENGTH = 60;
/** The part of a typed name that is looked up. No import brings a longer name. */
const MAX_LOOKED_UP = 400;

export type { Account, Write };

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

/** The name that an account's or an address's revisions bear, or a range's, however it was typed. */
export async function authorNamed(db: Db, typed: string): Promise<{ name: string; account?: Account }> {
  if (typed.trim() === '') throw new Refusal('invalid', 'The parameter "name" is empty.');
  // An import brings authors without accounts, whose names an account may share but for their case.
  const [account] = await accountsNamed(db, typed);
  if (account?.name !== typed && (await changesBy(db, typed, { offset: 0, limit: 1 })).length > 0)
    return { name: typed };
  return { name: account?.name ?? rangeOf(typed.trim())?.name ?? typed, account };
}

function parseName(typed: string): string {
  const name = normalizeTitle(typed.slice(0, MAX_LOOKED_UP));
  // Full-width digits and joiners would pass for an address just as well.
  const seen = name.normalize('NFKC').replace(/[\s\p{DI}\u2800]/gu, '');
  if (seen === '') throw new Refusal('invalid', 'A name cannot be empty.');
  if (isLongerThan(name, MAX_NAME_LENGTH))
    throw new Refusal('invalid', `A name can have at most ${MAX_NAME_LENGTH} characters.`);
  if (/\p{Cc}/u.test(name)) throw new Refusal('invalid', 'A name cannot contain control characters.');
  if (rangeOf(seen) || /^\d+(\.\d+){3}(\/\d+)?$/.test(seen)) {
    throw new Refusal('invalid', 'A name cannot look like a network address: anonymous editors go by those.');
  }
  return name;
}

/** An e-mail address may be left out. */
export function parseEmail(typed: string): string {
  const email = typed.trim();
  if (email !== '' && !isEmailAddress(email))
    throw new Refusal('invalid', 'An e-mail address looks like name@example.org.');
  return email;
}

/** Whether the text is one address and nothing else, so that it cannot add recipients or headers to a mail. */
export function isEmailAddress(text: string): boolean {
  return text.length <= 254 && /^[^\s\p{Cc}@<>()[\],;:"\\]+@[^\s\p{Cc}@<>()[\],;:"\\]+$/u.test(text);
}

export interface Application {
  name: string;
  email: string;
  /** An account that a sign-on makes has none. */
  password?: string;
}

/** Checks the name, address and password, as far as that needs no database. */
export function parseApplication({ name, email, password }: Application): Application {
  const application = { name: parseName(name), email: parseEmail(email), password };
  if (password !== undefined) assertGoodPassword(password);
  return application;
}

async function assertUnused(db: Db, name: string, kinds: NameKind[]): Promise<void> {
  const [holder] = await accountsWithKey(db, nameKey(name));
  if (holder) throw new Refusal('conflict', `The name "${holder.name}" is taken.`);
  await assertDistinct(db, name, kinds);
}

/** Refuses a name that is, or looks like, one of these kinds. */
export async function assertNameFree(store: Store, name: string, kinds: NameKind[]): Promise<void> {
  await indexNames(store.bulk, (work) => store.writeUnseen(work), kinds);
  await assertUnused(store.read, name, kinds);
}

interface Terms {
  role: Role;
  unlike: NameKind[];
  emailConfirmed?: boolean;
  /** Runs in the same transaction, once the account is there. */
  alongside?: (db: Db, account: Account) => Promise<void>;
}

/** Call `assertNameFree` first, which leaves this transaction few names to index. */
export async function addAccount(
  application: Application,
  { role, unlike, emailConfirmed, alongside }: Terms,
  write: Write,
): Promise<Account> {
  const { name, email, password } = parseApplication(application);
  const passwordHash = password === undefined ? '' : await hashPassword(password);
  return write(async (db) => {
    await indexNames(db, (work) => work(db), unlike);
    await assertUnused(db, name, unlike);
    const account = await insertAccount(db, nameKey(name), {
      name,
      email,
      passwordHash,
      role,
      time: Date.now(),
      emailConfirmed: emailConfirmed && email !== '' ? 1 : 0,
    });
    await alongside?.(db, account);
    return account;
  });
}

export function assertNotClosed({ name, closed }: Account): void {
  if (closed !== null) throw new Refusal('invalid', `The account "${name}" has been closed by its owner.`);
}

/** Also ends all the account's sessions, reset links, API tokens and feed addresses. */
export async function setPassword(account: Account, password: string, write: Write): Promise<Account> {
  assertNotClosed(account);
  assertGoodPassword(password);
  const passwordHash = await hashPassword(password);
  await write(async (db) => {
    await updateAccount(db, account.id, { passwordHash });
    await deleteTokensOf(db, account.id, ['login', 'reset']);
    await deleteApiTokensOf(db, account.id);
    await renewFeedToken(db, account.id);
  });
  return { ...account, passwordHash };
}

/** A new address is not confirmed, and the links that went to the old one end. Returns the account as it is now. */
export async function setEmail(db: Db, { id }: Account, typed: string): Promise<Account> {
  const [account, email] = [(await findAccount(db, id)) as Account, parseEmail(typed)];
  if (email === account.email) return account;
  await updateAccount(db, id, { email, emailConfirmed: 0 });
  await deleteTokensOf(db, id, ['reset', 'confirm']);
  return { ...account, email, emailConfirmed: 0 };
}

/** `by` is the name under which the moderation log records the change. */
export async function setRole(db: Db, account: Account, role: Role, by: string): Promise<void> {
  assertNotClosed(account);
  await updateAccount(db, account.id, { role });
  if (role !== account.role) await logAct(db, by, 'set-role', account.name, { detail: role });
}
