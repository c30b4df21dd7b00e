import { Refusal } from '../refusal.js';
import {
  type Account,
  deleteTokensOf,
  hasOtherAdministrator,
  renewFeedToken,
  updateAccount,
} from '../store/accounts.js';
import { deleteApiTokensOf } from '../store/api-tokens.js';
import type { Db } from '../store/db.js';
import { deleteIdentities } from '../store/identities.js';
import { deleteInvitationsBy } from '../store/invitations.js';
import { deleteWatcher } from '../store/watches.js';
import { setRole } from './accounts.js';

/** Removes all that the wiki keeps for an account, except its name and its edits. Call it within a transaction. */
export async function closeAccount(db: Db, account: Account): Promise<void> {
  const { id, role, name } = account;
  if (role === 'administrator' && !(await hasOtherAdministrator(db, id)))
    throw new Refusal('invalid', 'You are the last administrator who can act. Appoint another first.');
  await setRole(db, account, 'member', name);
  await updateAccount(db, id, { email: '', emailConfirmed: 0, passwordHash: '', closed: Date.now() });
  await deleteTokensOf(db, id, ['login', 'reset', 'confirm']);
  await deleteApiTokensOf(db, id);
  await renewFeedToken(db, id);
  await deleteIdentities(db, id);
  await deleteInvitationsBy(db, id);
  await deleteWatcher(db, id);
}
