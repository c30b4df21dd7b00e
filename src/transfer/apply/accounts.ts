import { nameKey } from '../../accounts/accounts.js';
import { accountsWithKey, accountWithFeedToken, insertAccount } from '../../store/accounts.js';
import { findApiToken, insertApiToken } from '../../store/api-tokens.js';
import type { Db } from '../../store/db.js';
import { holderOf, insertIdentity } from '../../store/identities.js';
import { insertInvitation } from '../../store/invitations.js';
import type { AccountItem } from '../items.js';
import type { Run } from './articles.js';

/**
 * An account that the wiki has stays as it is. So no import hands it to an identity by its name, or brings back an
 * invitation that has been used or a token that has been revoked.
 */
export async function applyAccount(db: Db, item: AccountItem, run: Run): Promise<void> {
  const { name, email, role } = item;
  const held = (await accountsWithKey(db, nameKey(name))).find((account) => account.name === name);
  if (!held) {
    if (!run.dryRun) await addAccount(db, item, run);
    run.report.tallies.accounts.added++;
  } else if (held.email === email && held.role === role) {
    run.report.tallies.accounts.unchanged++;
  } else {
    run.report.skip(
      'accounts',
      `the account ${name}`,
      'the wiki has one of that name with another address or role, and keeps it',
    );
  }
}

async function addAccount(db: Db, item: AccountItem, { report }: Run): Promise<void> {
  const { name, email, passwordHash, role, time = Date.now(), emailConfirmed, feedToken, closed } = item;
  const isTokenTaken = feedToken !== undefined && (await accountWithFeedToken(db, feedToken));
  const { id } = await insertAccount(db, nameKey(name), {
    name,
    email,
    passwordHash,
    role,
    time,
    emailConfirmed,
    feedToken: isTokenTaken ? undefined : feedToken,
    closed: closed ?? null,
  });
  for (const identity of item.identities ?? []) {
    if ((await holderOf(db, identity)) === undefined) await insertIdentity(db, id, identity);
    else
      report.remark(
        'note',
        `the account ${name}`,
        'Its sign-on is linked to another account here, and stays so.',
      );
  }
  for (const token of item.tokens ?? []) {
    if (!(await findApiToken(db, token.hash))) await insertApiToken(db, { ...token, accountId: id });
    else
      report.remark(
        'note',
        `the account ${name}`,
        `Its token "${token.label}" is in use here already, and stays as it is.`,
      );
  }
  for (const invitation of item.invitations ?? [])
    await insertInvitation(db, { ...invitation, inviterId: id });
}
