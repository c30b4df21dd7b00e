// A page's revisions, from its change log, the attic and its present text.
import { isIP } from 'node:net';
import { gunzipSync } from 'node:zlib';
import { someOf } from '../../../text.js';
import { MAX_SUMMARY_LENGTH } from '../../../wiki/editing/save.js';
import type { Item, RemarkItem, RevisionItem } from '../../items.js';
import { type File, readBytes, readText } from '../folder.js';
import { cutTo, damaged, invalid, MAX_IMPORTED_NAME, skipped } from '../remarks.js';
import { decodeText } from '../text.js';
import type { Page } from './layout.js';

type About = Pick<RevisionItem, 'time' | 'author' | 'address' | 'summary'>;

/** An empty text deletes the page. */
export interface Version {
  text: string;
  about: About;
}

interface Change {
  seconds: number;
  /** `C` creates, `E` and `e` edit, `R` reverts and `D` deletes. */
  type?: string;
  /** The time of the revision that a revert brought back. */
  restored?: number;
  about: About;
}

/** No text of more than this fits into an article, even without its markup. */
const MAX_TEXT_MIB = 4;
/** What DokuWiki logs for a change that it found in the file. */
const EXTERNAL_ADDRESS = '127.0.0.1';
const EXTERNAL_SUMMARY = 'external edit';

/** Counts the old revisions that are left out, so that the report has one line for each cause. */
export class Gaps {
  private readonly causes = new Map<string, { count: number; pages: Set<string> }>();

  add(page: Page, cause: string): void {
    const found = this.causes.get(cause) ?? { count: 0, pages: new Set() };
    this.causes.set(cause, found);
    found.count++;
    found.pages.add(page.id);
  }

  remarks(): RemarkItem[] {
    return [...this.causes].map(([cause, { count, pages }]) =>
      skipped(someOf(pages), `${count} old ${count === 1 ? 'revision' : 'revisions'}. ${cause}`),
    );
  }
}

export async function readLive(file: File, remarks?: Item[]): Promise<string> {
  const text = await readText(file, remarks);
  if (text.length > MAX_TEXT_MIB * 2 ** 20) throw invalid(`the file is larger than ${MAX_TEXT_MIB} MiB.`);
  return text;
}

/** Yields the versions, oldest first. The last is the `live` text, which is empty for a deleted page. */
export async function* versionsOf(
  page: Page,
  live: string,
  gaps: Gaps,
  remarks: Item[],
): AsyncGenerator<Version> {
  const changes = await changesOf(page, remarks);
  let last = '';
  for (const [at, { seconds, type, restored, about }] of changes.entries()) {
    const next = changes[at + 1];
    // At a deletion, the attic gets a copy of the text that was deleted.
    const file = [seconds, restored, next?.type === 'D' ? next.seconds : undefined]
      .map((time) => page.attic.get(time ?? -1))
      .find(Boolean);
    let text = type === 'D' ? '' : await readOld(file);
    // Older versions of DokuWiki put a revision in the attic only once another has replaced it.
    if (typeof text !== 'string' && !next && live !== '') text = live;
    if (typeof text !== 'string') gaps.add(page, text.fault);
    if (typeof text !== 'string' || (text === '' && last === '')) continue;
    yield { text, about };
    last = text;
  }
  // The files' own times do not survive copying, so a change that DokuWiki has not logged has no date.
  if (live.trimEnd() !== last.trimEnd())
    yield { text: live, about: changes.length > 0 ? { summary: EXTERNAL_SUMMARY } : {} };
}

/** The lines of the log, and a change for each file in the attic that has no line. */
async function changesOf({ changes: log, attic }: Page, remarks: Item[]): Promise<Change[]> {
  const changes: Change[] = [];
  try {
    const lines = log ? (await readText(log, remarks)).split('\n') : [];
    const faulty: string[] = [];
    for (const [at, line] of lines.entries()) {
      if (/^\d{1,10}\t/.test(line)) changes.push(parseChange(line));
      else if (line.trim() !== '') faulty.push(String(at + 1));
    }
    if (faulty.length > 0)
      remarks.push(skipped(log!.name, `These lines start with no time: ${someOf(faulty)}.`));
  } catch (error) {
    remarks.push(damaged(log!.name, error));
  }
  const logged = new Set(changes.map(({ seconds }) => seconds));
  for (const seconds of attic.keys())
    if (!logged.has(seconds)) changes.push({ seconds, about: { time: seconds * 1000 } });
  return changes.sort((a, b) => a.seconds - b.seconds);
}

function parseChange(line: string): Change {
  const [time, from = '', type, , user = '', summary = '', extra] = line.split('\t');
  const name = cutTo(user.replace(/\p{Cc}/gu, ' ').trim(), MAX_IMPORTED_NAME);
  const address = isIP(from) && (name || from !== EXTERNAL_ADDRESS) ? from : undefined;
  return {
    seconds: Number(time),
    type,
    restored: type === 'R' && extra ? Number(extra) : undefined,
    about: {
      time: Number(time) * 1000,
      author: name || address,
      address: name ? address : undefined,
      summary: cutTo(summary.replace(/\p{Cc}/gu, ' ').trim(), MAX_SUMMARY_LENGTH),
    },
  };
}

async function readOld(file: File | undefined): Promise<string | { fault: string }> {
  if (!file) return { fault: 'A line of the change log has no file in the attic.' };
  try {
    return decodeText(unpack(await readBytes(file, undefined, MAX_TEXT_MIB)), file.name);
  } catch (error) {
    // A fault of encoding names its line and byte, which would make each a cause of its own.
    const { reason } = damaged(file.name, error);
    return { fault: reason.startsWith('Line ') ? 'The text in the attic is not UTF-8.' : reason };
  }
}

/** Goes by the bytes, since some tools unpack a file and keep its name. */
function unpack(bytes: Buffer): Buffer {
  const start = bytes.toString('latin1', 0, 4);
  if (/^BZh\d/.test(start))
    throw invalid(
      'The attic is packed with bzip2. Run "bunzip2" on its files, and import into an empty wiki.',
    );
  if (!start.startsWith('\x1f\x8b')) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_TEXT_MIB * 2 ** 20 });
  } catch {
    throw invalid(`The file in the attic is damaged, or holds more than ${MAX_TEXT_MIB} MiB.`);
  }
}
