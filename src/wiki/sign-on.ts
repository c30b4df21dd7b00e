// What a provider's word about a person is good for. An identity is its issuer and its subject, and nothing else:
// a name or an e-mail address never leads to an account.
import { type Account, isEmailAddress } from '../accounts/accounts.js';
import { markConfirmed, sameAddress } from '../accounts/confirmations.js';
import type { Claims } from '../oidc.js';
import { Refusal } from '../refusal.js';
import { findAccount } from '../store/accounts.js';
import type { Db } from '../store/db.js';
import { deleteIdentities, holderOf, type IdentityKey, insertIdentity } from '../store/identities.js';
import { checkInvitation } from './invitations.js';
import { join } from './joining.js';
import { confirmOwner, type Login, startLogin } from './own-account.js';
import { type Actor, authorize, type Right, writeAs } from './permissions.js';
import type { Wiki } from './wiki.js';

/** Somebody whom the provider vouches for, and who has no account yet. */
export interface Newcomer {
  claims: Claims;
  invitation?: string;
}

/** Logs in the account that the identity is linked to, if there is one. */
export async function signOn(wiki: Wiki, actor: Actor, claims: Claims): Promise<Login | undefined> {
  const { store } = wiki;
  const id = await holderOf(store.read, claims);
  const account = id === undefined ? undefined : await findAccount(store.read, id);
  if (!account) return undefined;
  if (confirms(claims, account)) await store.write((db) => confirmAddress(db, account.id, claims));
  return startLogin(wiki, actor, account);
}

function confirms({ email, emailVerified }: Claims, account: Account): boolean {
  return emailVerified && !account.emailConfirmed && sameAddress(email, account.email);
}

async function confirmAddress(db: Db, accountId: number, claims: Claims): Promise<void> {
  const account = await findAccount(db, accountId);
  if (account && confirms(claims, account)) await markConfirmed(db, account);
}

async function link(db: Db, accountId: number, claims: Claims): Promise<void> {
  const holder = await holderOf(db, claims);
  if (holder === accountId) return;
  if (holder !== undefined)
    throw new Refusal(
      'conflict',
      'This sign-on is linked to another account. Sign on to that one, and unlink it there first.',
    );
  await insertIdentity(db, accountId, { ...claims, label: claims.email || claims.name, time: Date.now() });
}

/** Refuses a newcomer who may not have an account, whatever name they choose. */
export async function admitNewcomer(
  wiki: Wiki,
  actor: Actor,
  { invitation }: Newcomer,
): Promise<{ right: Right; provenEmail?: string }> {
  const right = invitation === undefined ? 'join-by-sign-on' : 'join';
  await authorize(wiki, actor, right);
  if (invitation === undefined) return { right };
  return { right, provenEmail: (await checkInvitation(wiki, invitation)).provenEmail };
}

/** Makes an account without a password. An address that is known to be the newcomer's goes before one that is not. */
export async function joinBySignOn(
  wiki: Wiki,
  actor: Actor,
  newcomer: Newcomer,
  name: string,
): Promise<Login> {
  const { claims, invitation } = newcomer;
  const { right, provenEmail: invited } = await admitNewcomer(wiki, actor, newcomer);
  const claimed = isEmailAddress(claims.email) ? claims.email : '';
  const provenEmail = (claims.emailVerified && claimed) || invited;
  return join(
    wiki,
    actor,
    { name, email: provenEmail || claimed },
    { right, invitation, provenEmail, alongside: (db, account) => link(db, account.id, claims) },
  );
}

/** The caller must have had `confirmOwner` pass for this login, before it sent the browser to the provider. */
export function linkIdentity(wiki: Wiki, actor: Actor, claims: Claims): Promise<void> {
  return writeAs(wiki, actor, 'change-account', async (db, { account }) => {
    const { id } = account as Account;
    await link(db, id, claims);
    await confirmAddress(db, id, claims);
  });
}

export async function unlinkIdentity(
  wiki: Wiki,
  actor: Actor,
  password: string,
  identity: IdentityKey,
): Promise<void> {
  if (actor.account?.passwordHash === '')
    throw new Refusal('invalid', 'Set a password first. Without one, you could not log in again.');
  const { account, write } = await confirmOwner(wiki, actor, password);
  await write((db) => deleteIdentities(db, account.id, identity));
}
