import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { applyImport } from '../transfer/apply/apply.js';
import { earlierImports } from '../transfer/apply/earlier.js';
import { gather, type Input } from '../transfer/apply/gather.js';
import { isFileNameTaken } from '../transfer/apply/plan.js';
import { Report, type Tally } from '../transfer/apply/report.js';
import type { Format } from '../transfer/items.js';
import type { ReadOptions } from '../transfer/read/options.js';
import { detectFormat, readItems } from '../transfer/read/read.js';
import { withCleanup } from './files.js';
import { wikiExists, withWiki } from './open-wiki.js';
import type { StoreSettings } from './settings.js';
import { counted, printable, ProgressBar } from './terminal.js';

interface Options extends StoreSettings {
  format?: Format;
  dryRun?: boolean;
  files?: string;
}

export async function importPath(path: string, options: Options): Promise<void> {
  // A real run checks too, so that a wrong database is refused before the input is read.
  if ((await wikiExists(options)) || !options.dryRun) return importInto(options, path, options);
  // A dry run must not even make the wiki, so it tries an empty one elsewhere.
  const scratch = await mkdtemp(join(tmpdir(), 'cliki-'));
  await withCleanup(scratch, () => importInto({ data: scratch }, path, options));
}

async function importInto(wiki: StoreSettings, path: string, options: Options): Promise<void> {
  const { data, dryRun = false } = options;
  const report = new Report();
  const bar = new ProgressBar();
  try {
    const format = options.format ?? (await detectFormat(path));
    const onScan = (count: number): void => bar.show('Scanning', count);
    const read = (held?: ReadOptions): Promise<Input> =>
      gather(readItems(path, format, { ...held, files: options.files, onScan }), report, (count) =>
        bar.show('Reading', count),
      );
    // A page's source holds the names of its files and the titles of other pages, so those are settled while it is read.
    const namesFiles = format !== 'dump' && format !== 'cliki2' && (await wikiExists(wiki));
    const input = await (namesFiles
      ? withWiki(wiki, (store) =>
          read({
            isTaken: (name, content) => isFileNameTaken(store.read, name, content),
            earlier: earlierImports(store.read),
          }),
        )
      : read());
    const onProgress = (count: number): void => bar.show('Importing', count, input.revisions.size);
    await withWiki(wiki, (store) => applyImport(store, input, { data, dryRun, report, onProgress }));
  } finally {
    bar.clear();
  }
  print(report, dryRun);
}

function print({ remarks, unlisted, unconverted, changed, tallies }: Report, dryRun: boolean): void {
  for (const { type, subject, reason } of remarks)
    console.log(printable(`${type === 'note' ? 'Note' : 'Skipped'}: ${subject}: ${reason}`));
  if (unlisted > 0) console.log(`And ${unlisted} more remarks like these.`);
  for (const [kind, { count, places }] of [...unconverted].sort(([, a], [, b]) => b.count - a.count))
    console.log(
      printable(`Not converted: ${kind}, ${counted(count, 'time')}, first in ${places.join(', ')}`),
    );
  for (const { title, how } of changed)
    console.log(
      printable(how === 'updated' ? `Updated: ${title}` : `Replaced: the starting article ${title}`),
    );
  for (const [what, tally] of Object.entries(tallies)) {
    if (what === 'articles' || what === 'revisions' || Object.values(tally).some(Boolean))
      console.log(`${what}: ${describe(tally)}`);
  }
  if (dryRun) console.log('This was a dry run: nothing was changed.');
}

function describe({ added, updated, unchanged, skipped }: Tally): string {
  return `${added} added, ${updated ? `${updated} updated, ` : ''}${unchanged} unchanged, ${skipped} skipped`;
}
