import { pbkdf2, randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';
import { Semaphore } from '../semaphore.js';
import { Refusal } from '../refusal.js';
import { isLongerThan } from '../text.js';

const MIN_LENGTH = 8;
const MAX_LENGTH = 1_000;

/** OWASP's first choice for scrypt. It takes 128 MiB, so few run at once. */
const COST = { N: 2 ** 17, r: 8, p: 1 };
const CURRENT = `scrypt$${COST.N}$${COST.r}$${COST.p}$`;
const semaphore = new Semaphore(2, 50);

function derive(password: string, salt: Buffer, cost: typeof COST): Promise<Buffer> {
  return semaphore.run(
    () =>
      new Promise((resolve, reject) => {
        // Keyboards differ in how they compose the same letters.
        scrypt(password.normalize('NFKC'), salt, 32, { ...cost, maxmem: 256 * 1024 * 1024 }, (error, key) =>
          error ? reject(error) : resolve(key),
        );
      }),
  );
}

export function assertGoodPassword(password: string): void {
  if (!isLongerThan(password, MIN_LENGTH - 1))
    throw new Refusal('invalid', `A password needs at least ${MIN_LENGTH} characters.`);
  if (isLongerThan(password, MAX_LENGTH))
    throw new Refusal('invalid', `A password can have at most ${MAX_LENGTH} characters.`);
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  return `${CURRENT}${salt.toString('base64')}$${(await derive(password, salt, COST)).toString('base64')}`;
}

export function isOutdated(hash: string): boolean {
  return !hash.startsWith(CURRENT);
}

/** Checks a password. It takes as long without a hash, or with an old one, so that the time does not tell which accounts exist. */
export async function passwordMatches(password: string, hash = ''): Promise<boolean> {
  if (isLongerThan(password, MAX_LENGTH)) return false;
  const [scheme, ...fields] = hash.split('$');
  if (scheme === 'scrypt') {
    const [N, r, p, salt = '', key = ''] = fields;
    const cost = { N: Number(N), r: Number(r), p: Number(p) };
    const derived = await derive(password, Buffer.from(salt, 'base64'), cost).catch((error: unknown) => {
      // An import can bring a hash whose cost scrypt does not take. It matches no password.
      if (error instanceof Refusal) throw error;
    });
    return derived !== undefined && same(derived, Buffer.from(key, 'base64'));
  }
  await derive(password, Buffer.alloc(16), COST);
  if (scheme !== 'cliki2') return false;
  const [digest = '', ...salt] = fields;
  return same(
    await promisify(pbkdf2)(password, salt.join('$'), 1_000, 128, 'sha256'),
    Buffer.from(digest, 'hex'),
  );
}

export function same(one: Buffer, other: Buffer): boolean {
  return one.length === other.length && timingSafeEqual(one, other);
}
