// What people do with their own accounts. Whatever logs them in returns a `Login`.
import * as accounts from '../accounts/accounts.js';
import { knownDevice, rememberDevice } from '../accounts/devices.js';
import { passwordMatches } from '../accounts/passwords.js';
import { accountToReset } from '../accounts/resets.js';
import { authenticate, endSession, startSession } from '../accounts/sessions.js';
import { Refusal } from '../refusal.js';
import { type Account, findAccount, staff } from '../store/accounts.js';
import type { NameKind } from '../store/skeletons.js';
import { type Actor, authorize, writeAs } from './permissions.js';
import { isPrivate, type Wiki } from './wiki.js';

/** The values of the session's cookie and of the device cookie. */
export interface Login {
  token: string;
  devices: string;
}

export async function startLogin(
  { store }: Wiki,
  actor: Actor,
  account: Account,
  password?: string,
): Promise<Login> {
  const token = await startSession(store, account, password);
  // Starting the session may have replaced an outdated hash.
  const current = (await findAccount(store.read, account.id)) ?? account;
  return { token, devices: await rememberDevice(store.read, current, actor.devices) };
}

export async function register(wiki: Wiki, actor: Actor, typed: accounts.Application): Promise<Login> {
  await authorize(wiki, actor, 'register');
  const application = accounts.parseApplication(typed);
  const unlike: NameKind[] = ['account', 'author'];
  // A taken name or a wrong answer is no registration, and counts only against the looser limit.
  await wiki.limits.spend('tries to register', { address: actor.address });
  await accounts.assertNameFree(wiki.store, application.name, unlike);
  await wiki.captcha?.check(actor.captcha);
  await wiki.limits.spend('registrations', { address: actor.address });
  const account = await accounts.addAccount(application, { role: 'member', unlike }, (work) =>
    writeAs(wiki, actor, 'register', work),
  );
  return startLogin(wiki, actor, account);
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

/**
 * Asks for the present password, because a stolen cookie must not be enough to take over the account.
 * The `write` that it returns goes ahead only if that is still the password.
 */
async function confirmPassword(
  wiki: Wiki,
  actor: Actor,
  password: string,
): Promise<{ account: Account; write: accounts.Write }> {
  await authorize(wiki, actor, 'change-account');
  const account = actor.account as Account;
  const { passwordHash } = (await findAccount(wiki.store.read, account.id)) ?? account;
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
  const { account, write } = await confirmPassword(wiki, actor, present);
  return startLogin(wiki, actor, await accounts.setPassword(account, password, write));
}

export async function changeEmail(wiki: Wiki, actor: Actor, present: string, email: string): Promise<void> {
  const { account, write } = await confirmPassword(wiki, actor, present);
  await write((db) => accounts.setEmail(db, account, email));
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
