import { isFileTitle } from '../../file-content.js';
import type { PiecePlan } from './plan.js';
import type { Report, Tally } from './report.js';

/** Counts each article and file once, however many pieces it came in. */
export class Outcomes {
  #last: keyof Tally | undefined;

  constructor(private readonly report: Report) {}

  count({ piece, from, article, replacesStarter, added, unchanged, skipped, refusals }: PiecePlan): void {
    const { tallies } = this.report;
    const isFile = isFileTitle(piece.name.key);
    const wholes = isFile ? tallies.files : tallies.articles;
    const revisions = isFile ? tallies['file versions'] : tallies.revisions;
    revisions.skipped += refusals.length;
    for (const reason of new Set(refusals)) this.report.remark('skipped', piece.name.title, reason);
    revisions.added += added.length;
    revisions.unchanged += unchanged;
    revisions.skipped += skipped.length;
    if (skipped.length > 0) {
      const which =
        skipped.length === 1
          ? `revision ${skipped[0]} is`
          : `${skipped.length} revisions (${skipped[0]} to ${skipped.at(-1)}) are`;
      this.report.remark(
        'skipped',
        piece.name.title,
        `${which} not newer than the ${isFile ? 'file' : 'article'}'s latest, and history is never rewritten`,
      );
    }

    const grew = !article || replacesStarter ? 'added' : 'updated';
    const outcome =
      added.length > 0 ? grew : skipped.length > 0 || refusals.length > 0 ? 'skipped' : 'unchanged';
    if (from && this.#last) {
      if (outcome === 'unchanged' || this.#last === 'added' || this.#last === 'updated') return;
      wholes[this.#last]--;
    }
    wholes[(this.#last = outcome)]++;
    if (article && added.length > 0)
      this.report.changed.push({ title: article.title, how: replacesStarter ? 'replaced' : 'updated' });
  }
}
