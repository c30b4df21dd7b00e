import { isUuid } from '../../../text.js';
import type { Item } from '../../items.js';
import { invalid, quoted } from '../remarks.js';

/**
 * Refuses a dump with a `feedId` that is no UUID, unless the dump is a faithful copy. A wiki may hold such an id from
 * an import by version 0.1.0, and its backup must open. Its feeds show a UUID that is made from the id.
 */
export class FeedIdCheck {
  #hasWikiLine = false;
  /** Known from the first revision on: an export gives that one a number and a feed id. */
  #isFaithfulCopy?: boolean;
  #fault?: string;

  constructor(private readonly dumpName: string) {}

  add(item: Item, lineNumber: number): void {
    if (item.type === 'wiki') this.#hasWikiLine = true;
    else if (item.type !== 'revision' && item.type !== 'file') return;
    else this.#isFaithfulCopy ??= this.#hasWikiLine && item.number !== undefined && item.feedId !== undefined;

    if (item.feedId !== undefined && !isUuid(item.feedId))
      this.#fault ??= `line ${lineNumber}: "feedId" is ${quoted(item.feedId)}, but must be a UUID.`;
    if (this.#isFaithfulCopy === false) this.finish();
  }

  finish(): void {
    if (this.#fault && !this.#isFaithfulCopy) throw invalid(`${this.dumpName}, ${this.#fault}`);
  }
}
