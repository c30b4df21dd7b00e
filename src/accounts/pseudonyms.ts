// The names under which a wiki shows anonymous editors when it keeps their addresses from the public.
import { createHmac } from 'node:crypto';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { authorsSince, moderatedNames, type RevisionMark } from '../store/authors.js';
import type { Db } from '../store/db.js';
import { wikiRow } from '../store/wiki-row.js';
import { PSEUDONYM_PREFIX } from '../system-users.js';
import { rangeOf } from './addresses.js';

/** Crockford's base 32. Twelve of these are 60 bits: among a million addresses, the odds of any collision are 1 in 2 million. */
const DIGITS = '0123456789abcdefghjkmnpqrstvwxyz';
const SHAPE = new RegExp(`^${PSEUDONYM_PREFIX}((?:range-)?(?:[${DIGITS}]{4}-){2}[${DIGITS}]{4})$`, 'i');
const NAMES_PER_TURN = 1_000;

/** The one spelling of a pseudonym, or undefined if the text has another shape. */
export function parsePseudonym(typed: string): string | undefined {
  const code = SHAPE.exec(typed.trim())?.[1];
  return code && PSEUDONYM_PREFIX + code.toLowerCase();
}

/** The key is made from the wiki's secret, unless a faithful dump has brought that of the wiki it copies. */
export async function pseudonymKey(db: Db): Promise<string> {
  const { pseudonym_key: restored, secret } = await wikiRow(db);
  return restored || createHmac('sha256', secret).update('pseudonyms').digest('hex');
}

/** Who is behind a pseudonym. */
export interface Bearer {
  /** An address or a range. Absent if the pseudonym came in a public dump. */
  address?: string;
  /** The names that their revisions bear. Imports keep each wiki's own spelling of an IPv6 address. */
  authors: string[];
}

export class Pseudonyms {
  readonly #recent = new LRUCache<string, string>({ max: 20_000 });
  /** The anonymous authors up to `#indexed`, by pseudonym. It is filled only once somebody looks one up. */
  readonly #authors = new Map<string, string[]>();
  #indexed: RevisionMark | undefined;

  constructor(readonly key: string) {}

  /** The pseudonym of an address or a range in any spelling. Other names have none. */
  of(name: string): string | undefined {
    const known = this.#recent.get(name);
    const range = known ? undefined : rangeOf(name);
    if (!range) return known;
    const digest = createHmac('sha256', this.key).update(range.name).digest();
    const code = Array.from(digest.subarray(0, 12), (byte) => DIGITS[byte % DIGITS.length]).join('');
    const kind = range.low === range.high ? '' : 'range-';
    const pseudonym = PSEUDONYM_PREFIX + kind + code.replace(/(.{4})(.{4})/, '$1-$2-');
    this.#recent.set(name, pseudonym);
    return pseudonym;
  }

  /** Looks among all who have edited, or have been banned or reverted. This is bulk work. */
  async bearerOf(db: Db, typed: string): Promise<Bearer | undefined> {
    const pseudonym = parsePseudonym(typed);
    if (!pseudonym) return undefined;
    await this.#indexAuthors(db);
    const authors = this.#authors.get(pseudonym) ?? [];
    const names = authors.length > 0 ? authors : await moderatedNames(db);
    const name = names.find((each) => this.of(each) === pseudonym);
    return name || authors.length > 0 ? { address: name && rangeOf(name)?.name, authors } : undefined;
  }

  async #indexAuthors(db: Db): Promise<void> {
    const { names, last } = await authorsSince(db, this.#indexed);
    for (const [i, name] of names.entries()) {
      if (i % NAMES_PER_TURN === NAMES_PER_TURN - 1) await yieldToEventLoop();
      const pseudonym = this.of(name) ?? parsePseudonym(name);
      if (!pseudonym) continue;
      const spellings = this.#authors.get(pseudonym) ?? [];
      if (!spellings.includes(name)) this.#authors.set(pseudonym, [...spellings, name]);
    }
    this.#indexed = last;
  }
}

/** Undefined for a wiki that shows addresses. `earlier` is kept, with all that it remembers, if its key still holds. */
export async function loadPseudonyms(
  db: Db,
  { anonymousAuthors }: { anonymousAuthors: string },
  earlier?: Pseudonyms,
): Promise<Pseudonyms | undefined> {
  if (anonymousAuthors !== 'pseudonym') return undefined;
  const key = await pseudonymKey(db);
  return earlier?.key === key ? earlier : new Pseudonyms(key);
}
