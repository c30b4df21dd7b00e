import { contentLine, FILE_PREFIX } from '../../file-content.js';
import { dottedKey, normalizeTitle, titleKey } from '../../markup/title.js';
import { Spool } from '../../store/spool.js';
import { describeRetitling, type Holder, retitleTwins } from '../../wiki/maintenance/twins.js';
import { wordingOf } from '../../wiki/moderation/log.js';
import type { FileItem, Item, RemarkItem, RevisionItem, UnconvertedItem } from '../items.js';
import { Contents } from './contents.js';
import type { Report } from './report.js';

export type OtherItem = Exclude<Item, RevisionItem | FileItem | RemarkItem | UnconvertedItem>;

export interface Input {
  /** Those of one article follow each other, each with the key of its title. */
  revisions: Iterable<[key: string, item: RevisionItem]> & Pick<Spool<RevisionItem>, 'size' | 'close'>;
  /** The bytes that the revisions of files name. */
  contents: Contents;
  others: OtherItem[];
}

/** Reads all the input before anything is changed, so that a fault in its last line changes nothing either. */
export async function gather(
  items: AsyncIterable<Item>,
  report: Report,
  onProgress: (count: number) => void,
): Promise<Input> {
  const spool = new Spool<RevisionItem>();
  const others: OtherItem[] = [];
  const dotted = new Map<string, Holder>();
  const contents = new Contents();
  for await (const given of items) {
    const item = given.type === 'file' ? asRevision(given, contents) : given;
    if (item.type === 'revision') {
      const key = dottedKey(item.title);
      spool.add(key, item);
      if (key !== titleKey(item.title)) dotted.set(key, holderOf(item));
    } else if (item.type === 'skipped') report.skip('files', item.subject, item.reason);
    else if (item.type === 'note') report.remark(item.type, item.subject, item.reason);
    else if (item.type === 'unconverted') report.countUnconverted(item);
    else others.push(item as OtherItem);
    onProgress(spool.size);
  }

  const retitlings = await retitleTwins([...dotted.values()], (key) => {
    const latest = spool.last(key);
    return latest && holderOf(latest);
  });
  for (const retitling of retitlings.values())
    report.remark('note', retitling.from, describeRetitling(retitling));
  for (const item of others) {
    if (item.type === 'log' && wordingOf(item.action).about === 'article')
      item.subject = retitlings.get(dottedKey(normalizeTitle(item.subject)))?.to ?? item.subject;
  }
  function* revisions(): Generator<[string, RevisionItem]> {
    for (const [key, item] of spool) {
      item.title = retitlings.get(key)?.to ?? item.title;
      yield [titleKey(item.title), item];
    }
  }
  return {
    revisions: { [Symbol.iterator]: revisions, size: spool.size, close: () => spool.close() },
    contents,
    others,
  };
}

function asRevision({ name, content, bytes, ...history }: FileItem, contents: Contents): RevisionItem {
  if (content && bytes) contents.add(content.digest, bytes);
  return {
    ...history,
    type: 'revision',
    title: FILE_PREFIX + name,
    content: content ? contentLine(content) : '',
  };
}

function holderOf({ title, content, hidden }: RevisionItem): Holder {
  return { key: dottedKey(title), title, live: content !== '' && !hidden };
}
