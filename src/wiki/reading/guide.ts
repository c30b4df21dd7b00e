import type { Compiled } from '../../jobs/analyse.js';
import { runJob } from '../../jobs/run.js';
import { starterSource } from '../maintenance/starters.js';

let guide: Compiled | undefined;

/** The guide to the markup as this release has it, whatever has become of the starting article with the same text. */
export async function compiledGuide(): Promise<Compiled> {
  return (guide ??= await runJob('compileForPage', starterSource('text-formatting')));
}
