// What people do with their own accounts. Whatever logs them in returns a `Login`.
import * as accounts from '../accounts/accounts.js';
import { closeAccount } from '../accounts/closing.js';
import * as confirmations from '../accounts/confirmations.js';
import { knownDevice, rememberDevice } from '../accounts/devices.js';
import { passwordMatches } from '../accounts/passwords.js';
import { accountToReset } from '../accounts/resets.js';
import { authenticate, endSession, startSession, tokenHash } from '../accounts/sessions.js';
import { Refusal } from '../refusal.js';
import {
  type Account,
  deleteLogins,
  findAccount,
  loginsOf,
  staff,
  type StoredLogin,
} from '../store/accounts.js';
import { isTokenHash } from '../store/api-tokens.js';
import { identitiesOf, type Identity } from '../store/identities.js';
import { type Actor, authorize, writeAs } from './permissions.js';
import { isPrivate, type Wiki } from './wiki.js';

const FRESH_LOGIN_MS = 10 * 60_000;
const LISTED_LOGINS = 20;

/** Who has logged in, and the values of the session's cookie and of the device cookie. */
export interface Login {
  account: Account;
  token: string;
  devices: string;
}

export async function startLogin(
  { store }: Wiki,
  actor: Actor,
  account: Account,
  password?: string,
): Promise<Login> {
  const token = await startSession(store, account, actor, password);
  // Starting the session may have replaced an outdated hash.
  const current = (await findAccount(store.read, account.id)) ?? account;
  return { account: current, token, devices: await rememberDevice(store.read, current, actor.devices) };
}

/** Counts a try at a password as failed before it is made, or many could be made at once. */
async function tryPassword<Result>(
  { limits, store }: Wiki,
  { address, devices }: Actor,
  name: string,
  attempt: () => Promise<Result>,
): Promise<Result> {
  const client = { address, name, device: await knownDevice(store.read, name, devices) };
  await limits.spend('failed logins', client);
  const result = await attempt();
  await limits.forgiveLogins(client);
  return result;
}

export async function logIn(wiki: Wiki, actor: Actor, name: string, password: string): Promise<Login> {
  const account = await tryPassword(wiki, actor, name, () => authenticate(wiki.store.read, name, password));
  return startLogin(wiki, actor, account, password);
}

export async function logOut({ store }: Wiki, { account }: Actor, tokens: string[]): Promise<void> {
  if (account) for (const token of tokens) await endSession(store, token);
}

/** Whom to ask for a new password, on a wiki that sends no mail. A private wiki names nobody. */
export async function staffNames(wiki: Wiki): Promise<string[]> {
  return isPrivate(wiki) ? [] : (await staff(wiki.store.read)).map(({ name }) => name);
}

/** How a member shows that an account is theirs. Without a password, that is by having signed on a moment ago. */
export type Proof = 'password' | 'fresh-login' | 'stale-login';

/** Names the login that the actor has come with. */
export function loginHashOf({ sessionToken }: Actor): string {
  return tokenHash(sessionToken?.() ?? '');
}

async function proofFor({ store }: Wiki, actor: Actor, { id, passwordHash }: Account): Promise<Proof> {
  if (passwordHash !== '') return 'password';
  const hash = loginHashOf(actor);
  const [login] = await loginsOf(store.read, id, hash, 1);
  return login?.hash === hash && login.time > Date.now() - FRESH_LOGIN_MS ? 'fresh-login' : 'stale-login';
}

/**
 * Asks for proof, because a stolen cookie must not be enough to take over the account.
 * The `write` that it returns goes ahead only if the password is still the same.
 */
export async function confirmOwner(
  wiki: Wiki,
  actor: Actor,
  password: string,
): Promise<{ account: Account; write: accounts.Write }> {
  await authorize(wiki, actor, 'change-account');
  const account = (await findAccount(wiki.store.read, (actor.account as Account).id)) as Account;
  const { passwordHash } = account;
  const proof = await proofFor(wiki, actor, account);
  if (proof === 'stale-login')
    throw new Refusal(
      'forbidden',
      'Your account has no password, so sign on again first to show that it is you.',
    );
  if (proof === 'password')
    await tryPassword(wiki, actor, account.name, async () => {
      if (!(await passwordMatches(password, passwordHash)))
        throw new Refusal('forbidden', 'Your present password is wrong.');
    });
  const write: accounts.Write = (work) =>
    writeAs(wiki, actor, 'change-account', (db, current) => {
      if (current.account?.passwordHash !== passwordHash)
        throw new Refusal('forbidden', 'Your password has just been changed, so this was not. Log in again.');
      return work(db);
    });
  return { account, write };
}

export async function changePassword(
  wiki: Wiki,
  actor: Actor,
  present: string,
  password: string,
): Promise<Login> {
  const { account, write } = await confirmOwner(wiki, actor, present);
  return startLogin(wiki, actor, await accounts.setPassword(account, password, write));
}

export async function changeEmail(
  wiki: Wiki,
  actor: Actor,
  present: string,
  email: string,
): Promise<Account> {
  const { account, write } = await confirmOwner(wiki, actor, present);
  return write((db) => accounts.setEmail(db, account, email));
}

/** Mails a link that confirms the account's address. Returns false if it has none that needs it. */
export async function askConfirmation(
  wiki: Wiki,
  { address }: Actor,
  account: Account,
  mailer: confirmations.LinkMailer,
): Promise<boolean> {
  if (account.emailConfirmed || !accounts.isEmailAddress(account.email)) return false;
  await wiki.limits.spend('confirmation mails', { address, name: account.name });
  await confirmations.mailConfirmation(wiki.store, account, mailer);
  return true;
}

export async function addressToConfirm({ store }: Wiki, token: string): Promise<string> {
  return (await confirmations.accountToConfirm(store.read, token)).email;
}

/** Returns the address. It takes no login, since mail is often read on another device. */
export async function confirmEmail(wiki: Wiki, token: string): Promise<string> {
  await addressToConfirm(wiki, token);
  return wiki.store.write(async (db) => {
    const account = await confirmations.accountToConfirm(db, token);
    await confirmations.markConfirmed(db, account);
    return account.email;
  });
}

export interface WaysIn {
  proof: Proof;
  identities: Identity[];
  logins: (StoredLogin & { isCurrent: boolean })[];
  /** How many more logins there are than the listed ones. */
  olderLogins: number;
}

export async function waysIn(wiki: Wiki, actor: Actor): Promise<WaysIn> {
  await authorize(wiki, actor, 'see-account');
  const [account, hash] = [actor.account as Account, loginHashOf(actor)];
  const logins = await loginsOf(wiki.store.read, account.id, hash, LISTED_LOGINS);
  return {
    proof: await proofFor(wiki, actor, account),
    identities: await identitiesOf(wiki.store.read, account.id),
    logins: logins.map((login) => ({ ...login, isCurrent: login.hash === hash })),
    olderLogins: (logins[0]?.total ?? 0) - logins.length,
  };
}

export function endLogin(wiki: Wiki, actor: Actor, hash: string): Promise<void> {
  return writeAs(wiki, actor, 'see-account', async (db) => {
    if (!isTokenHash(hash)) throw new Refusal('invalid', 'The parameter "login" names no login.');
    await deleteLogins(db, (actor.account as Account).id, 'only', hash);
  });
}

export function endOtherLogins(wiki: Wiki, actor: Actor): Promise<void> {
  return writeAs(wiki, actor, 'see-account', (db) =>
    deleteLogins(db, (actor.account as Account).id, 'all-but', loginHashOf(actor)),
  );
}

export async function closeOwnAccount(wiki: Wiki, actor: Actor, password: string): Promise<void> {
  const { account, write } = await confirmOwner(wiki, actor, password);
  await write(async (db) => closeAccount(db, (await findAccount(db, account.id)) as Account));
}

/** The name of the account that a reset link is for. */
export async function nameToReset({ store }: Wiki, token: string): Promise<string> {
  return (await accountToReset(store.read, token)).name;
}

export async function resetPassword(
  wiki: Wiki,
  actor: Actor,
  token: string,
  password: string,
): Promise<Login> {
  const { store } = wiki;
  // The link is checked again in the transaction, so that it works only once.
  const write: accounts.Write = (work) => store.write((db) => accountToReset(db, token).then(() => work(db)));
  return startLogin(
    wiki,
    actor,
    await accounts.setPassword(await accountToReset(store.read, token), password, write),
  );
}
