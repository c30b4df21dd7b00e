// The tokens with which programs act for members.
import { Refusal } from '../refusal.js';
import { type Account, findAccount } from '../store/accounts.js';
import { apiTokensOf, insertApiToken } from '../store/api-tokens.js';
import type { Db } from '../store/db.js';
import { isLongerThan } from '../text.js';
import { assertNotClosed } from './accounts.js';
import { newToken, tokenHash } from './sessions.js';

/** Lets people and secret scanners tell what a leaked token is. */
export const TOKEN_PREFIX = 'cliki_';
const MAX_API_TOKENS = 50;
const MAX_LABEL_LENGTH = 100;

export interface TokenRequest {
  label: string;
  readOnly: boolean;
}

export function parseLabel(typed: string): string {
  const label = typed.trim();
  if (label === '') throw new Refusal('invalid', 'A token needs a name, such as that of its program.');
  if (isLongerThan(label, MAX_LABEL_LENGTH))
    throw new Refusal('invalid', `A token's name can have at most ${MAX_LABEL_LENGTH} characters.`);
  if (/\p{Cc}/u.test(label))
    throw new Refusal('invalid', "A token's name cannot contain control characters.");
  return label;
}

/** Returns the token, of which only the hash is stored. Call it within a transaction. */
export async function addApiToken(
  db: Db,
  accountId: number,
  { label, readOnly }: TokenRequest,
): Promise<string> {
  const account = (await findAccount(db, accountId)) as Account;
  assertNotClosed(account);
  if ((await apiTokensOf(db, accountId)).length >= MAX_API_TOKENS)
    throw new Refusal(
      'invalid',
      `An account can have at most ${MAX_API_TOKENS} tokens. Revoke one in Preferences first.`,
    );
  const token = TOKEN_PREFIX + newToken();
  await insertApiToken(db, {
    hash: tokenHash(token),
    accountId,
    label: parseLabel(label),
    readOnly: readOnly ? 1 : 0,
    time: Date.now(),
    lastUsed: null,
  });
  return token;
}
