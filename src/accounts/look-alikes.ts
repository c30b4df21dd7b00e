// Names that a reader could take for each other share a skeleton, as in Unicode's report on security (UTS #39).
import { createRequire } from 'node:module';
import { isIP } from 'node:net';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { titleKey, visiblePart } from '../markup/title.js';
import { Refusal } from '../refusal.js';
import type { Db } from '../store/db.js';
import { digestOf } from '../store/revisions.js';
import {
  insertSkeletons,
  kindsWithSkeleton,
  markIndexed,
  type NameKind,
  unindexedNames,
} from '../store/skeletons.js';
import { PSEUDONYM_PREFIX, SYSTEM_USERS } from '../system-users.js';

const NAMES_PER_WRITE = 2_000;

/** Runs work in a transaction. A caller gives its own, to check a right or a reset link within it. */
export type Write = <Result>(work: (db: Db) => Promise<Result>) => Promise<Result>;

let prototypes: Map<string, string> | undefined;

/** Unicode's table of confusables is loaded at the first use. */
function loadPrototypes(): void {
  // The package's own function tries its 6,000 characters in turn, where a map takes one step.
  prototypes ??= new Map(
    Object.entries(createRequire(import.meta.url)('unhomoglyph/data.json') as Record<string, string>),
  );
}

function prototypeOf(character: string): string {
  return prototypes?.get(character) ?? character;
}

function respell(text: string, spell = prototypeOf): string {
  let spelled = '';
  for (const character of text.normalize('NFD')) spelled += spell(character);
  return spelled;
}

/** A name has up to three skeletons, because case and shape disagree: "I" is the capital of "i", but looks like "l". */
function plainSkeletonsOf(name: string): string[] {
  const plainForm = (character: string): string =>
    prototypes?.has(character) ? character : character.normalize('NFKD');
  const seen = visiblePart(respell(name, plainForm)).replaceAll(' ', '');
  const keepingI = (character: string): string =>
    prototypeOf(character) === 'l' && /\p{Lu}/u.test(character) ? 'i' : prototypeOf(character);
  const readings = new Set([respell(seen), respell(seen, keepingI), seen.normalize('NFKC')]);
  const skeletons = [...readings].map((reading) => titleKey(respell(titleKey(reading))).replaceAll(' ', ''));
  return [...new Set(skeletons)];
}

function skeletonsOf(name: string): string[] {
  return plainSkeletonsOf(name).map(digestOf);
}

/** A group of four signs can have a longer skeleton, since that of "m" is "rn". */
function looksLikePseudonym(name: string): boolean {
  const prefixes = plainSkeletonsOf(PSEUDONYM_PREFIX);
  return plainSkeletonsOf(name).some(
    (skeleton) => prefixes.some((prefix) => skeleton.startsWith(prefix)) && /(-[^-]{4,8}){3}$/.test(skeleton),
  );
}

/** Indexes the names that have come since the last time. After a large import that takes many short writes. */
export async function indexNames(db: Db, write: Write, kinds: NameKind[]): Promise<void> {
  loadPrototypes();
  for (const kind of kinds) {
    const { names, last } = await unindexedNames(db, kind);
    for (let start = 0; start < names.length; start += NAMES_PER_WRITE) {
      const end = start + NAMES_PER_WRITE;
      const digests = names.slice(start, end).flatMap((name) => (isIP(name) ? [] : skeletonsOf(name)));
      await write(async (writer) => {
        await insertSkeletons(writer, kind, digests);
        if (end >= names.length) await markIndexed(writer, kind, last);
      });
      await yieldToEventLoop();
    }
  }
}

/** Refuses a name that looks like one of the wiki's own, or like an indexed one of these kinds. */
export async function assertDistinct(db: Db, name: string, kinds: NameKind[]): Promise<void> {
  loadPrototypes();
  const skeletons = skeletonsOf(name);
  if (
    Object.values(SYSTEM_USERS)
      .flatMap(skeletonsOf)
      .some((own) => skeletons.includes(own))
  )
    throw new Refusal('conflict', `The name "${name}" is the wiki's own, or looks like it.`);
  if (looksLikePseudonym(name))
    throw new Refusal('invalid', 'A name cannot look like a pseudonym: anonymous editors may go by those.');
  const found = await kindsWithSkeleton(db, skeletons);
  if (kinds.includes('account') && found.includes('account'))
    throw new Refusal('conflict', `The name "${name}" looks too much like that of another account.`);
  if (kinds.includes('author') && found.includes('author'))
    throw new Refusal(
      'conflict',
      `The name "${name}" is, or looks like, that of an author in this wiki's history. If that is you, whoever runs the wiki can make the account.`,
    );
}
