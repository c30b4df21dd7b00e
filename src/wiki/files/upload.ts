import { contentLine, type FileContent, fileNameOf } from '../../file-content.js';
import { prepareFile } from '../../files/prepare.js';
import { assertNameFits } from '../../files/types.js';
import { MAX_TITLE_LENGTH } from '../../markup/title.js';
import { Refusal } from '../../refusal.js';
import { Semaphore } from '../../semaphore.js';
import { type Article, findArticle, type Name } from '../../store/articles.js';
import type { Db } from '../../store/db.js';
import { hasContent, storeContent } from '../../store/files.js';
import { planRevision } from '../commit.js';
import { parseSummary } from '../editing/save.js';
import { type Actor, admitChange, assertMayChange, authorize, isModerator } from '../permissions.js';
import { latestText, viewerOf } from '../revision-view.js';
import { assertDistinctTitle, parseFileName } from '../titles.js';
import { transact } from '../transaction.js';
import type { Wiki } from '../wiki.js';

/** A day's allowance is so many uploads of the largest size. */
const ALLOWANCE_IN_LIMITS = 25;
const MAX_NUMBERED_NAMES = 10_000;

/** One file at a time is in memory. The others wait where they were received. */
const turns = new Semaphore(1, 200);

export interface Upload {
  name: string;
  summary: string;
  /** What to do if another file has the name. `rename` numbers this one: "plan.png" becomes "plan-2.png". */
  ifTaken: 'refuse' | 'replace' | 'rename';
  read: () => Promise<Buffer>;
}

export interface Uploaded {
  title: string;
  content: FileContent;
  outcome: 'created' | 'replaced' | 'unchanged';
}

export function maxUploadBytes({ settings }: Wiki): number {
  return Math.floor(settings.uploadLimit * 1024 * 1024);
}

export function uploadTooLarge({ settings }: Wiki): Refusal {
  return new Refusal(
    'too-large',
    `A file can have at most ${settings.uploadLimit} MiB on this wiki, and this one is larger.`,
  );
}

/** The checks to make before an upload's bytes are received. */
export async function admitUpload(wiki: Wiki, actor: Actor): Promise<void> {
  await authorize(wiki, actor, 'upload');
  await wiki.limits.spend('uploads', { address: actor.address, name: actor.account?.name });
}

/** Stores a file's bytes and its new revision in one transaction. */
export async function upload(wiki: Wiki, actor: Actor, request: Upload): Promise<Uploaded> {
  await authorize(wiki, actor, 'upload');
  const [typed, summary] = [
    parseFileName(request.name),
    parseSummary(request.summary, viewerOf(wiki, actor)),
  ];
  return turns.run(async () => {
    const given = await request.read();
    if (given.length > maxUploadBytes(wiki)) throw uploadTooLarge(wiki);
    const { content, bytes } = await prepareFile(given);
    assertNameFits(fileNameOf(typed.title), content.type);
    await admitChange(wiki, actor);

    const source = contentLine(content);
    return transact<Uploaded>(wiki, actor, { right: 'upload', key: typed.key }, async (planner) => {
      const { db } = planner;
      const { name, file, present } = await placeFor(db, typed, source, request.ifTaken);
      const { title } = name;
      if (present === source) return { result: { title, content, outcome: 'unchanged' } };
      assertMayChange(file, planner.actor);
      if (present && request.ifTaken === 'refuse')
        throw new Refusal(
          'conflict',
          `There is already a file "${fileNameOf(title)}". Choose another name, or replace it.`,
        );
      await assertDistinctTitle(db, name);

      const revision = await planRevision(planner, file, { name, source, summary });
      const write = async (): Promise<void> => {
        if (!isModerator(planner.actor) && !(await hasContent(db, content.digest))) {
          const client = { address: actor.address, name: actor.account?.name };
          await wiki.limits.spendAllowance(
            db,
            client,
            content.size,
            ALLOWANCE_IN_LIMITS * wiki.settings.uploadLimit,
          );
        }
        await storeContent(db, content.digest, bytes);
        await revision.write();
      };
      return { result: { title, content, outcome: present ? 'replaced' : 'created' }, write };
    });
  }, actor.abandoned?.());
}

/** The name that the upload gets, the file that has it, and that file's present source. */
async function placeFor(
  db: Db,
  typed: Name,
  source: string,
  ifTaken: Upload['ifTaken'],
): Promise<{ name: Name; file?: Article; present?: string }> {
  for (let number = 1; number <= MAX_NUMBERED_NAMES; number++) {
    const name = number === 1 ? typed : numbered(typed, number);
    const file = await findArticle(db, name.key);
    if (!file) return { name };
    const present = await latestText(db, file);
    // A deleted file's name is not reused unasked: articles may still point to it.
    if (ifTaken !== 'rename' || present === source) return { name: file, file, present };
  }
  throw new Refusal(
    'conflict',
    `Too many files are named like "${fileNameOf(typed.title)}". Choose another name.`,
  );
}

function numbered({ title }: Name, number: number): Name {
  const [, stem = '', extension = ''] = /^(.+?)((?:\.tar)?\.[a-z\d]{1,8})?$/is.exec(fileNameOf(title)) ?? [];
  const suffix = `-${number}${extension}`;
  return parseFileName([...stem].slice(0, MAX_TITLE_LENGTH - suffix.length).join('') + suffix);
}
