import type { RemarkItem, UnconvertedItem } from '../items.js';

/** Caps the report, which must not grow with the input. */
const MAX_REMARKS = 10_000;

const MAX_KINDS = 1_000;
const PLACES_OF_A_KIND = 3;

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
    'blocked hosts': tally(),
    settings: tally(),
    watches: tally(),
    libraries: tally(),
    files: tally(),
    'file versions': tally(),
  };
  readonly remarks: RemarkItem[] = [];
  unlisted = 0;
  /** Each kind of markup that was left unconverted, with its count and its first places. */
  readonly unconverted = new Map<string, { count: number; places: string[] }>();
  /** The articles that the wiki had before. Each is named, since somebody may want to undo that. */
  readonly changed: { title: string; how: 'replaced' | 'updated' }[] = [];

  countUnconverted({ kind, subject }: UnconvertedItem): void {
    const key = this.unconverted.has(kind) || this.unconverted.size < MAX_KINDS ? kind : 'further kinds';
    const found = this.unconverted.get(key) ?? { count: 0, places: [] };
    this.unconverted.set(key, found);
    found.count++;
    if (found.places.length < PLACES_OF_A_KIND && !found.places.includes(subject)) found.places.push(subject);
  }

  remark(type: RemarkItem['type'], subject: string, reason: string): void {
    if (this.remarks.length < MAX_REMARKS) this.remarks.push({ type, subject, reason });
    else this.unlisted++;
  }

  skip(what: keyof Report['tallies'], subject: string, reason: string): void {
    this.tallies[what].skipped++;
    this.remark('skipped', subject, reason);
  }
}
