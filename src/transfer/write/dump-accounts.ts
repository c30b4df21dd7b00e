import { allAccounts } from '../../store/accounts.js';
import { allApiTokens } from '../../store/api-tokens.js';
import type { Db } from '../../store/db.js';
import { allIdentities } from '../../store/identities.js';
import { openInvitations } from '../../store/invitations.js';

function append(lists: Map<number, object[]>, id: number, entry: object): void {
  lists.set(id, [...(lists.get(id) ?? []), entry]);
}

/** The faithful copy's lines for accounts. Each holds its account's identities and API tokens, and the open invitations that it made. */
export async function* accountRecords(db: Db, dateOf: (time: number) => string): AsyncGenerator<object> {
  const [identities, invitations] = [new Map<number, object[]>(), new Map<number, object[]>()];
  for (const { accountId, issuer, subject, label, time } of await allIdentities(db))
    append(identities, accountId, { issuer, subject, label, date: dateOf(time) });
  for (const { inviterId, hash, mailedHash, email, time, expires } of await openInvitations(db))
    append(invitations, inviterId, { hash, mailedHash, email, date: dateOf(time), until: dateOf(expires) });
  const tokens = new Map<number, object[]>();
  for (const { accountId, hash, label, readOnly, time, lastUsed } of await allApiTokens(db))
    append(tokens, accountId, {
      hash,
      label,
      readOnly: readOnly ? true : undefined,
      date: dateOf(time),
      lastUsed: lastUsed === null ? undefined : dateOf(lastUsed),
    });
  for (const account of await allAccounts(db)) {
    const { id, name, email, passwordHash, role, time, emailConfirmed, feedToken, closed } = account;
    yield {
      type: 'account',
      name,
      email,
      passwordHash,
      role,
      date: dateOf(time),
      emailConfirmed: emailConfirmed ? true : undefined,
      feedToken,
      closed: closed === null ? undefined : dateOf(closed),
      identities: identities.get(id),
      invitations: invitations.get(id),
      tokens: tokens.get(id),
    };
  }
}
