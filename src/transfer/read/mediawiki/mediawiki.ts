// Reads a MediaWiki XML export.
import { Refusal } from '../../../refusal.js';
import type { Item } from '../../items.js';
import type { ReadOptions } from '../options.js';
import { convertAll, convertBatch } from '../parallel.js';
import { invalid, note, unconverted } from '../remarks.js';
import { type Article, Articles, isWikitext } from './articles.js';
import { type Change, Histories } from './history.js';
import { Inventory, type Page, type StoredRevision } from './inventory.js';
import makeSourceWriter, { type Source, type Text } from './source.js';
import { listUploads, Uploads } from './uploads.js';
import { readExport } from './xml.js';

interface Job extends Text {
  /** Without its text. */
  revision: StoredRevision;
  /** What it does, if that takes no conversion. */
  outcome?: 'hidden' | 'end' | 'oversized' | 'stub';
  /** It has the page's latest text, whose faults the report names. */
  isLatest: boolean;
}

const REFUSALS = {
  oversized: 'the text is too long, and an article holds at most 1 MiB.',
  stub: 'the export does not hold the text. Make it without --stub.',
};

/** The path may be a pipe, or `-` for standard input. */
export async function* readMediawiki(path: string, options: ReadOptions = {}): AsyncGenerator<Item> {
  const name = path === '-' ? 'Standard input' : path;
  const folder = options.files === undefined ? undefined : await listUploads(options.files);
  const inventory = new Inventory();
  try {
    const notes: Item[] = [];
    await readExport(path, name, {
      site: (info) => inventory.describe(info),
      revision(page, revision) {
        inventory.add(page, revision);
        options.onScan?.(inventory.size);
      },
      note: (reason) => notes.push(note(name, reason)),
    });
    yield* notes;
    inventory.loadTemplates();
    const articles = new Articles(inventory);
    yield* articles.remarks;
    const uploads = new Uploads(folder, inventory.site, options.isTaken);
    let cause = articles.remarks[0];
    let bringsSomething = false;
    for await (const item of readHistories(inventory, articles, uploads)) {
      if (item.type === 'revision' || item.type === 'file') bringsSomething = true;
      else if (item.type === 'skipped') cause = item;
      yield item;
    }
    if (!bringsSomething)
      throw invalid(`${name} holds nothing to import.${cause ? ` ${cause.subject}: ${cause.reason}` : ''}`);
    yield* uploads.report();
  } finally {
    inventory.close();
  }
}

async function* readHistories(
  inventory: Inventory,
  articles: Articles,
  uploads: Uploads,
): AsyncGenerator<Item> {
  const histories = new Histories();
  const conversion = {
    make: makeSourceWriter,
    module: 'transfer/read/mediawiki/source.js',
    shared: articles.wiki,
  };
  const writeHere = makeSourceWriter(articles.wiki);

  /** A thread gives each file its plain address. The few texts that name a file with another are converted again. */
  async function* withFiles(job: Job, source: Source): AsyncGenerator<Item, Source | Refusal> {
    const { addresses } = uploads;
    yield* uploads.bring(source.files, job.isLatest ? job.title : undefined);
    if (!source.files.some((file) => addresses.has(file))) return source;
    const outcome = convertBatch(writeHere, [{ ...job, addresses }])[0]!;
    return 'output' in outcome ? outcome.output : invalid(outcome.refusal);
  }

  for await (const [job, result] of convertAll(jobsOf(inventory, articles), conversion)) {
    const { title, outcome, revision } = job;
    let change: Change;
    if (outcome) change = outcome === 'hidden' || outcome === 'end' ? outcome : invalid(REFUSALS[outcome]);
    else if (result instanceof Refusal || result.files.length === 0) change = result;
    else change = yield* withFiles(job, result);

    const page = inventory.pages.get(title)!;
    yield* histories.add(articles.byPage.get(page)!, page, revision, change);
    if (!job.isLatest || typeof change === 'string' || change instanceof Refusal) continue;
    for (const kind of change.unconverted) yield unconverted(title, kind);
    for (const reason of new Set(change.notes)) yield note(title, reason);
  }
  yield* histories.finish();
  yield* uploads.bring(articles.undescribedFiles);
}

function* jobsOf(inventory: Inventory, articles: Articles): Generator<Job> {
  for (const { page, key, revision } of inventory.revisions()) {
    const article = articles.byPage.get(page);
    if (!article) continue;
    const outcome = outcomeOf(article, page, key, revision);
    yield {
      title: page.title,
      text: outcome ? '' : (revision.text ?? ''),
      time: revision.time,
      isLiteral: !isWikitext(revision),
      revision: { ...revision, text: undefined },
      outcome,
      isLatest: key === page.textKey,
    };
  }
}

function outcomeOf(article: Article, page: Page, key: string, revision: StoredRevision): Job['outcome'] {
  if (revision.deleted.includes('text')) return 'hidden';
  if (article.isFormer && key === page.lastKey) return 'end';
  if (revision.isOversized) return 'oversized';
  return revision.text === undefined ? 'stub' : undefined;
}
