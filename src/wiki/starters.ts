import { readFileSync } from 'node:fs';
import { escapeArgument, escapeHtml } from '../markup/escape.js';
import { normalizeSource } from '../markup/source.js';
import { FRONT_PAGE } from '../markup/title.js';
import { OWN_NAMES } from '../own-names.js';
import { packagePath } from '../package.js';
import { findArticle } from '../store/articles.js';
import type { Store } from '../store/store.js';
import { updateWikiRow, wikiRow } from '../store/wiki-row.js';
import { nameOf } from './names.js';
import { prepareRevision } from './revise.js';

const AUTHOR = { name: OWN_NAMES.starter, address: null, moderates: false };

/** At a wiki's first start, adds the starting articles that it lacks. */
export async function addStarters(store: Store, wikiName: string): Promise<void> {
  if ((await wikiRow(store.read)).started) return;
  const files = [
    ['sandbox', 'Sandbox'],
    ['text-formatting', 'Text Formatting'],
    ['index', FRONT_PAGE],
    ['about', wikiName],
  ] as const;

  const starters = await Promise.all(
    files.map(async ([file, title]) => {
      const name = nameOf(title);
      const source = normalizeSource(readFileSync(packagePath(`starters/${file}.cliki`), 'utf8'))
        .replaceAll('{{link}}', () => escapeArgument(wikiName))
        .replaceAll('{{name}}', () => escapeHtml(wikiName).replaceAll('(', '&#40;'));
      const version = { name, source, summary: 'A starting article', author: AUTHOR, starter: true };
      return { name, ...(await prepareRevision(undefined, version)) };
    }),
  );
  await store.write(async (db) => {
    for (const { name, write } of starters) if (!(await findArticle(db, name.key))) await write(db);
    await updateWikiRow(db, { started: 1 });
  });
}
