import { isIP } from 'node:net';
import { basename } from 'node:path/posix';
import { refuseOversized } from '../../../convert/source.js';
import { someOf } from '../../../text.js';
import { normalizeSource } from '../../../markup/source.js';
import { normalizeTitle } from '../../../markup/title.js';
import { MAX_SUMMARY_LENGTH } from '../../../wiki/editing/save.js';
import type { Item, RevisionItem } from '../../items.js';
import { timeIfValid } from '../dates.js';
import { type File, type Folder, readText } from '../folder.js';
import * as remark from '../remarks.js';
import { type TitleClaim, settleTitles } from '../titles.js';
import { unescapeName } from './accounts.js';
import { type LispValue, readLisp } from './lisp.js';

interface Article extends TitleClaim {
  directory: File;
}

/** A revision as the `article` file lists it. */
interface Entry {
  number: number;
  summary: string;
  author?: string;
  address?: string;
}

export async function* readArticles(folder: Folder): AsyncGenerator<Item> {
  const articles: Article[] = [];
  for (const entry of await folder.entries(await folder.locate('articles'))) {
    try {
      const directory = await folder.confine(entry);
      articles.push({ subject: entry.name, title: (await readIndex(folder, directory)).title, directory });
    } catch (error) {
      yield remark.damaged(entry.name, error);
    }
  }
  // Titles that CLiki2 told apart can be one title here. The one that was typed cleanly keeps it.
  const isUnclean = ({ title }: Article): number => Number(title !== normalizeTitle(title));
  yield* settleTitles(articles.toSorted((a, b) => isUnclean(a) - isUnclean(b)));

  for (const article of articles) {
    try {
      yield* readRevisions(folder, article);
    } catch (error) {
      yield remark.damaged(article.title, error);
    }
  }
}

async function readIndex(
  folder: Folder,
  directory: File,
  remarks?: Item[],
): Promise<{ title: string; listed: LispValue[] }> {
  const file = await folder.locate('article', directory);
  const value = readLisp(await readText(file, remarks));
  const [title, listed] = Array.isArray(value) ? value : [];
  if (typeof title !== 'string' || !Array.isArray(listed)) {
    throw remark.invalid('the file "article" does not hold (title (revision …)).');
  }
  if (listed.length === 0) throw remark.invalid(`the article ${remark.quoted(title)} lists no revisions.`);
  return { title, listed };
}

async function* readRevisions(folder: Folder, { title, directory }: Article): AsyncGenerator<Item> {
  const remarks: Item[] = [];
  const { listed } = await readIndex(folder, directory, remarks);
  const entries = oldestFirst(listed, title, remarks);
  const texts = await folder.locate('revisions', directory);

  let previous = 0;
  for (const entry of entries) {
    try {
      const content = normalizeSource(
        await readText(await folder.locate(String(entry.number), texts), remarks),
      );
      refuseOversized(content);
      const revision = toRevision(title, content, entry, remarks);
      if (entry.number <= previous) {
        const cause = `The current revision, ${entry.number}, is dated before an earlier one.`;
        remarks.push(remark.note(title, `${cause} It came in as ${previous + 1}.`));
      }
      revision.number = previous = Math.max(entry.number, previous + 1);
      yield revision;
    } catch (error) {
      remarks.push(remark.damaged(`${title}, revision ${entry.number}`, error));
    }
  }

  const numbers = new Set(entries.map(({ number }) => String(number)));
  const unlisted = (await folder.entries(texts))
    .map(({ name }) => basename(name))
    .filter((name) => !numbers.has(name));
  if (unlisted.length > 0) {
    remarks.push(remark.skipped(texts.name, `The history of "${title}" does not list ${someOf(unlisted)}.`));
  }
  yield* remarks;
}

/** Sorts revisions by number, so that permalinks hold, but puts the current one last. */
function oldestFirst(newestFirst: LispValue[], title: string, remarks: Item[]): Entry[] {
  const entries = new Map<number, Entry>();
  for (const [at, value] of newestFirst.entries()) {
    const entry = toEntry(value);
    if (!entry) {
      remarks.push(
        remark.skipped(title, `Entry ${at + 1} of its history is no revision with a universal time.`),
      );
    } else if (entries.has(entry.number)) {
      const which = `the earlier (by ${entry.author ?? 'nobody'}: ${remark.quoted(entry.summary)})`;
      const cause = `Two revisions were saved in one second, and CLiki2 overwrote the text of ${which}.`;
      remarks.push(remark.skipped(`${title}, revision ${entry.number}`, cause));
    } else {
      entries.set(entry.number, entry);
    }
  }
  const [current, ...earlier] = entries.values();
  return current ? [...earlier.sort((a, b) => a.number - b.number), current] : [];
}

function toEntry(value: LispValue): Entry | undefined {
  const [, number, summary, , author, address] = Array.isArray(value) ? value : [];
  if (typeof number !== 'number' || timeIfValid(number) === undefined) return undefined;
  const text = (field?: LispValue): string | undefined =>
    typeof field === 'string' && field ? field : undefined;
  const name = text(author) ?? text(address);
  const isAnonymous = name === undefined || name === address || isIP(name) !== 0;
  return {
    number,
    summary: text(summary) ?? '',
    author: name && unescapeName(name),
    address: isAnonymous ? undefined : text(address),
  };
}

function toRevision(title: string, content: string, entry: Entry, remarks: Item[]): RevisionItem {
  function cut(field: 'summary' | 'author' | 'address', length: number): string | undefined {
    const whole = entry[field];
    const kept = whole && remark.cutTo(whole, length);
    if (kept !== whole) {
      remarks.push(
        remark.note(`${title}, revision ${entry.number}`, `The ${field} was cut to ${length} characters.`),
      );
    }
    return kept;
  }
  return {
    type: 'revision',
    title,
    content,
    time: timeIfValid(entry.number),
    author: cut('author', remark.MAX_IMPORTED_NAME),
    address: cut('address', remark.MAX_IMPORTED_NAME),
    summary: cut('summary', MAX_SUMMARY_LENGTH),
  };
}
