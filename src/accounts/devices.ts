// OWASP's device cookies: a browser that has logged in to an account has a count of wrong passwords to itself.
import { createHmac, randomBytes } from 'node:crypto';
import type { Account } from '../store/accounts.js';
import type { Db } from '../store/db.js';
import { wikiRow } from '../store/wiki-row.js';
import { accountsNamed } from './accounts.js';
import { same } from './passwords.js';

export const DEVICE_SECONDS = 365 * 24 * 60 * 60;
/** A cookie has a proof for each of the last accounts that the browser has used. */
const MAX_PROOFS = 5;

/** The password's hash is signed too, so that whoever knew a former password has no extra guesses at the new one. */
function proofOf(secret: string, { id, passwordHash }: Account, device: string): string {
  const signature = createHmac('sha256', secret).update(`device ${device} ${id} ${passwordHash}`);
  return `${device}.${signature.digest('base64url')}`;
}

function proofsIn(cookie = ''): string[] {
  return cookie.split('~', MAX_PROOFS).filter((proof) => /^[\w-]{16}\.[\w-]{43}$/.test(proof));
}

function deviceOf(proof: string): string {
  return proof.slice(0, proof.indexOf('.'));
}

function isFor(secret: string, account: Account, proof: string): boolean {
  return same(Buffer.from(proof), Buffer.from(proofOf(secret, account, deviceOf(proof))));
}

/** The browser's id, if its cookie proves that it has logged in under this name. */
export async function knownDevice(db: Db, name: string, cookie?: string): Promise<string | undefined> {
  if (!cookie) return undefined;
  const [{ secret }, [account, another]] = [await wikiRow(db), await accountsNamed(db, name)];
  const proof = account && !another && proofsIn(cookie).find((one) => isFor(secret, account, one));
  return proof ? deviceOf(proof) : undefined;
}

/** The cookie for a browser that has just logged in to the account. */
export async function rememberDevice(db: Db, account: Account, cookie?: string): Promise<string> {
  const { secret } = await wikiRow(db);
  const others = proofsIn(cookie).filter((proof) => !isFor(secret, account, proof));
  return [proofOf(secret, account, randomBytes(12).toString('base64url')), ...others]
    .slice(0, MAX_PROOFS)
    .join('~');
}
