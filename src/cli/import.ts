import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { applyImport } from '../transfer/apply/apply.js';
import { gather } from '../transfer/apply/gather.js';
import { Report, type Tally } from '../transfer/apply/report.js';
import type { Format } from '../transfer/read/formats.js';
import { detectFormat, readItems } from '../transfer/read/read.js';
import { removingAfter } from './files.js';
import { wikiExists, withWiki } from './open-wiki.js';
import type { StoreSettings } from './settings.js';
import { printable, ProgressBar } from './terminal.js';

interface Options extends StoreSettings {
  format?: Format;
  dryRun?: boolean;
}

export async function importPath(path: string, options: Options): Promise<void> {
  // Asked even for a real run, so that a wrong database is refused before the input is read.
  if ((await wikiExists(options)) || !options.dryRun) return importInto(options, path, options);
  // A dry run must not even make the wiki, so it tries an empty one elsewhere.
  const scratch = await mkdtemp(join(tmpdir(), 'cliki-'));
  await removingAfter(scratch, () => importInto({ data: scratch }, path, options));
}

async function importInto(wiki: StoreSettings, path: string, options: Options): Promise<void> {
  const { data, dryRun = false } = options;
  const report = new Report();
  const bar = new ProgressBar();
  try {
    const items = readItems(path, options.format ?? (await detectFormat(path)));
    const input = await gather(items, report, (count) => bar.show('Reading', count));
    const onProgress = (count: number): void => bar.show('Importing', count, input.revisions.size);
    await withWiki(wiki, (store) => applyImport(store, input, { data, dryRun, report, onProgress }));
  } finally {
    bar.clear();
  }
  print(report, dryRun);
}

function print({ remarks, unlisted, tallies }: Report, dryRun: boolean): void {
  for (const { type, subject, reason } of remarks)
    console.log(printable(`${type === 'note' ? 'Note' : 'Skipped'}: ${subject}: ${reason}`));
  if (unlisted > 0) console.log(`And ${unlisted} more remarks like these.`);
  for (const [what, tally] of Object.entries(tallies)) {
    if (what === 'articles' || what === 'revisions' || Object.values(tally).some(Boolean))
      console.log(`${what}: ${describe(tally)}`);
  }
  if (dryRun) console.log('This was a dry run: nothing was changed.');
}

function describe({ added, updated, unchanged, skipped }: Tally): string {
  return `${added} added, ${updated ? `${updated} updated, ` : ''}${unchanged} unchanged, ${skipped} skipped`;
}
