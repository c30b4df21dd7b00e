import { scryptSync } from 'node:crypto';
import { afterAll, beforeAll } from 'vitest';
import { PASSWORD, TestWiki } from './wiki.js';

const SALT = Buffer.from('salt');
const KEY = scryptSync(PASSWORD, SALT, 32, { N: 2 ** 17, r: 8, p: 1, maxmem: 2 ** 28 });

/** A dump's line for an account with the tests' password. All share one salt, so a runner checks it only once. */
export function account(name, role = 'member', email = '') {
  const passwordHash = `scrypt$131072$8$1$${SALT.toString('base64')}$${KEY.toString('base64')}`;
  return { type: 'account', name, role, email, passwordHash };
}

/** Dump lines from titles and their texts. */
export const articles = (texts) => Object.entries(texts).map(([title, content]) => ({ title, content }));

export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** The header by which a trusted proxy says whose request it is. */
export const from = (address) => ({ 'x-forwarded-for': address });

export const TRUSTING = { CLIKI_TRUST_PROXY: '127.0.0.1' };

/** A new visitor of the same server, logged in. */
export async function signIn(visitor, name, headers) {
  const member = visitor.another(headers);
  const answer = await member.logIn(name, PASSWORD);
  if (answer.status !== 303) throw new Error(`${name} could not log in: ${answer.text()}`);
  return member;
}

/** One served wiki for the tests of a file or a block. `ready` gets an anonymous visitor, and the wiki. */
export function withSite({ settings, dump = [] }, ready) {
  let wiki;
  beforeAll(async () => {
    wiki = await TestWiki.create(settings);
    if (dump.length > 0) await wiki.load(dump);
    await ready(await wiki.serve(), wiki);
  });
  afterAll(() => wiki?.destroy());
}
