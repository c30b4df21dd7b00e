import type { RemarkItem } from '../items.js';

/** The report must not grow with the input. */
const MAX_REMARKS = 10_000;

export interface Tally {
  added: number;
  updated: number;
  unchanged: number;
  skipped: number;
}

const tally = (): Tally => ({ added: 0, updated: 0, unchanged: 0, skipped: 0 });

/** What an import did, or would do. */
export class Report {
  readonly tallies = {
    articles: tally(),
    revisions: tally(),
    accounts: tally(),
    bans: tally(),
    files: tally(),
  };
  readonly remarks: RemarkItem[] = [];
  unlisted = 0;

  remark(type: RemarkItem['type'], subject: string, reason: string): void {
    if (this.remarks.length < MAX_REMARKS) this.remarks.push({ type, subject, reason });
    else this.unlisted++;
  }

  skip(what: keyof Report['tallies'], subject: string, reason: string): void {
    this.tallies[what].skipped++;
    this.remark('skipped', subject, reason);
  }
}
