// A feed reader cannot log in, so a member's feeds have a secret in their addresses.
import { type Account, accountWithFeedToken, renewFeedToken } from '../store/accounts.js';
import { type Actor, asPlainMember, writeAs } from './permissions.js';
import type { Wiki } from './wiki.js';

export async function accountOfFeedToken({ store }: Wiki, token: string): Promise<Account | undefined> {
  const account = /^[\w-]{16,100}$/.test(token) ? await accountWithFeedToken(store.read, token) : undefined;
  return account && asPlainMember(account);
}

/** Ends all the feed addresses that the actor has handed out. */
export function renewFeedAddresses(wiki: Wiki, actor: Actor): Promise<void> {
  return writeAs(wiki, actor, 'see-account', (db, { account }) =>
    renewFeedToken(db, (account as Account).id),
  );
}
