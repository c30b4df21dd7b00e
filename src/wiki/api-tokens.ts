// What members do with their API tokens.
import { addApiToken, parseLabel, type TokenRequest } from '../accounts/api-tokens.js';
import { Refusal } from '../refusal.js';
import type { Account } from '../store/accounts.js';
import { type ApiToken, apiTokensOf, deleteApiToken, isTokenHash } from '../store/api-tokens.js';
import { confirmOwner } from './own-account.js';
import { type Actor, authorize, writeAs } from './permissions.js';
import type { Wiki } from './wiki.js';

export type { ApiToken, TokenRequest };

export async function ownTokens(wiki: Wiki, actor: Actor): Promise<ApiToken[]> {
  await authorize(wiki, actor, 'see-account');
  return apiTokensOf(wiki.store.read, (actor.account as Account).id);
}

/** Returns the token, which cannot be shown again. */
export async function makeToken(
  wiki: Wiki,
  actor: Actor,
  password: string,
  request: TokenRequest,
): Promise<string> {
  parseLabel(request.label);
  const { account, write } = await confirmOwner(wiki, actor, password);
  return write((db) => addApiToken(db, account.id, request));
}

export function revokeToken(wiki: Wiki, actor: Actor, hash: string): Promise<void> {
  return writeAs(wiki, actor, 'see-account', async (db) => {
    if (!isTokenHash(hash)) throw new Refusal('invalid', 'The parameter "hash" names no token.');
    await deleteApiToken(db, (actor.account as Account).id, hash);
  });
}
