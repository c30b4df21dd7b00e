import { isUtf8 } from 'node:buffer';
import type { Item } from '../../items.js';
import type { Folder } from '../folder.js';
import { damaged, invalid, skipped } from '../remarks.js';
import { readAccounts, readBlacklist } from './accounts.js';
import { readArticles } from './articles.js';

const PARTS = {
  accounts: readAccounts,
  blacklist: readBlacklist,
  articles: readArticles,
  static: readStaticFiles,
};

export async function* readCliki2(folder: Folder): AsyncGenerator<Item> {
  const present = await topNames(folder);
  if (!present.has('articles')) {
    throw invalid('This is no CLiki2 data directory: it has no folder "articles".');
  }
  for (const [name, read] of Object.entries(PARTS)) {
    try {
      if (present.has(name)) yield* read(folder);
    } catch (error) {
      yield damaged(name, error);
    }
  }
}

export async function isCliki2(folder: Folder): Promise<boolean> {
  const present = await topNames(folder);
  if (!present.has('articles')) return false;
  if (['blacklist', 'empty_file'].some((name) => present.has(name))) return true;
  const articles = await folder
    .locate('articles')
    .then((found) => folder.entries(found))
    .catch(() => []);
  for (const article of articles) {
    if (await folder.locate('article', article).catch(() => undefined)) return true;
  }
  return false;
}

async function topNames(folder: Folder): Promise<Set<string>> {
  const entries = folder.isSingleFile ? [] : await folder.entries(await folder.locate(''));
  return new Set(entries.map(({ name }) => name));
}

async function* readStaticFiles(folder: Folder): AsyncGenerator<Item> {
  const { files, remarks } = await folder.list('static');
  yield* remarks;
  for (const { name, path } of files) {
    yield isUtf8(path)
      ? { type: 'static', from: path.toString(), to: name.slice('static/'.length) }
      : skipped(name, 'Its name is not UTF-8.');
  }
}
