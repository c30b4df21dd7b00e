import { titleKey } from '../../markup/title.js';
import { Spool } from '../../store/spool.js';
import type { Item, RemarkItem, RevisionItem } from '../items.js';
import type { Report } from './report.js';

export type OtherItem = Exclude<Item, RevisionItem | RemarkItem>;

export interface Input {
  /** By the key of their title. */
  revisions: Spool<RevisionItem>;
  others: OtherItem[];
}

/** Reads all the input before anything is changed, so that a fault in its last line changes nothing either. */
export async function gather(
  items: AsyncIterable<Item>,
  report: Report,
  onProgress: (count: number) => void,
): Promise<Input> {
  const input: Input = { revisions: new Spool(), others: [] };
  for await (const item of items) {
    if (item.type === 'revision') input.revisions.add(titleKey(item.title), item);
    else if ('reason' in item && item.type === 'skipped') report.skip('files', item.subject, item.reason);
    else if ('reason' in item) report.remark(item.type, item.subject, item.reason);
    else input.others.push(item);
    onProgress(input.revisions.size);
  }
  return input;
}
