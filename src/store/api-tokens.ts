import { sql } from 'kysely';
import { accountTag, loginTag } from '../cache-tags.js';
import { outdate } from './cache-log.js';
import { all, type Db, first } from './db.js';
import type { Flag } from './tables.js';

export interface ApiToken {
  hash: string;
  accountId: number;
  label: string;
  readOnly: Flag;
  time: number;
  lastUsed: number | null;
}

const COLUMNS = sql`hash, account_id as "accountId", label, read_only as "readOnly", time, last_used as "lastUsed"`;

export function isTokenHash(text: string): boolean {
  return /^[\da-f]{64}$/.test(text);
}

/** No cached page shows a token, so this leaves out the tag of lists that `outdate` would add. */
function outdateToken({ changes }: Db, hash: string): void {
  changes?.tags.add(loginTag(hash));
}

export async function insertApiToken(
  db: Db,
  { accountId, readOnly, lastUsed, ...token }: ApiToken,
): Promise<void> {
  outdateToken(db, token.hash);
  await db.kysely
    .insertInto('api_tokens')
    .values({ ...token, account_id: accountId, read_only: readOnly, last_used: lastUsed })
    .execute();
}

export function findApiToken(db: Db, hash: string): Promise<ApiToken | undefined> {
  return first(db, sql`select ${COLUMNS} from api_tokens where hash = ${hash}`);
}

/** Newest first. */
export function apiTokensOf(db: Db, accountId: number): Promise<ApiToken[]> {
  return all(
    db,
    sql`select ${COLUMNS} from api_tokens where account_id = ${accountId} order by time desc, hash`,
  );
}

export function allApiTokens(db: Db): Promise<ApiToken[]> {
  return all(db, sql`select ${COLUMNS} from api_tokens order by time, hash`);
}

export async function setLastUse(db: Db, hash: string, time: number): Promise<void> {
  await db.kysely.updateTable('api_tokens').set({ last_used: time }).where('hash', '=', hash).execute();
}

export async function deleteApiToken(db: Db, accountId: number, hash: string): Promise<void> {
  outdateToken(db, hash);
  await db.kysely
    .deleteFrom('api_tokens')
    .where('account_id', '=', accountId)
    .where('hash', '=', hash)
    .execute();
}

export async function deleteApiTokensOf(db: Db, accountId: number): Promise<void> {
  outdate(db, accountTag(accountId));
  await db.kysely.deleteFrom('api_tokens').where('account_id', '=', accountId).execute();
}
