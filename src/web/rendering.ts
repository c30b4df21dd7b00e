import type { Compiled } from '../jobs/analyse.js';
import { runJob } from '../jobs/run.js';
import type { Warning } from '../markup/document.js';
import { factsFor } from '../wiki/read.js';
import { TOO_DEEP } from '../wiki/save.js';
import type { Site } from './site.js';

export async function renderCompiled({ store, urls }: Site, { outline, parts }: Compiled): Promise<string> {
  return runJob('renderServed', parts, await factsFor(store, outline), urls.roots);
}

export interface Rendered {
  html: string;
  warnings: Warning[];
  /** Why a save would be refused. */
  fault?: string;
}

/** For a text that is not an article's latest: a preview, or an old revision. */
export async function renderSource(site: Site, source: string): Promise<Rendered> {
  const compiled = await runJob('compileForPage', source);
  return {
    html: await renderCompiled(site, compiled),
    warnings: compiled.warnings,
    fault: compiled.tooDeep ? TOO_DEEP : undefined,
  };
}
