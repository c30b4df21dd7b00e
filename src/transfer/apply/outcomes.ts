import type { PiecePlan } from './plan.js';
import type { Report, Tally } from './report.js';

/** Counts each article once, however many pieces it came in. */
export class Outcomes {
  #last: keyof Tally | undefined;

  constructor(private readonly report: Report) {}

  count({ piece, from, article, replacesStarter, added, unchanged, skipped }: PiecePlan): void {
    const { articles, revisions } = this.report.tallies;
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
        `${which} not newer than the article's latest, and history is never rewritten`,
      );
    }

    const grew = !article || replacesStarter ? 'added' : 'updated';
    const outcome = added.length > 0 ? grew : skipped.length > 0 ? 'skipped' : 'unchanged';
    if (from && this.#last) {
      if (outcome === 'unchanged' || this.#last === 'added' || this.#last === 'updated') return;
      articles[this.#last]--;
    }
    articles[(this.#last = outcome)]++;
  }
}
