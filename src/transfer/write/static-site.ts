import { existsSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { Addresses, Part } from '../../markup/document.js';
import { render } from '../../markup/render.js';
import { FRONT_PAGE, normalizeTitle, titleKey } from '../../markup/title.js';
import { aliasesOf } from '../../store/articles.js';
import type { Db } from '../../store/db.js';
import { percentDecode, percentEncode } from '../../text.js';
import { fill } from '../../views.js';
import { factsFor, readArticle } from '../../wiki/read.js';
import { everyArticle } from '../../wiki/walk.js';
import { fileNameOf } from './file-names.js';
import { INDEX_FILE, SiteFolder, STYLE_FILE } from './site-folder.js';

interface Options {
  data: string;
  name: string;
  description: string;
  hyperspecUrl: string;
}

/** Writes every live article as a page with relative links, and returns their number. */
export async function writeStaticSite(db: Db, folder: string, options: Options): Promise<number> {
  const site = new SiteFolder(folder, options.data);
  const { titles, files } = await filesOfArticles(db);
  const urls = addressesIn(folder, files, options.hyperspecUrl);
  const page = {
    settings: options,
    urls,
    INDEX_FILE,
    STYLE_FILE,
    customCss: urls.local('static/custom.css'),
  };
  const write = (file: string, view: string, data: object): void =>
    site.write(file, fill('static/layout', { data, body: fill(`static/${view}`, data, page) }, page));

  write(INDEX_FILE, 'index', { heading: 'All articles', titles });
  if (!files.has(FRONT_PAGE)) write('index.html', 'index', { heading: 'All articles', titles });
  for (const title of titles) {
    const key = titleKey(title);
    const found = await readArticle(db, { key });
    if (found.state !== 'live') continue;
    const { outline, parts } = found.compiled;
    const html = render(JSON.parse(parts) as Part[], await factsFor({ read: db, bulk: db }, outline), urls);
    const data = { heading: title, outline, html, lastChange: found.lastChange };
    write(fileNameOf(key), 'article', data);
    if (files.get(FRONT_PAGE) === fileNameOf(key)) write('index.html', 'article', data);
  }
  site.removeStalePages();
  return titles.length;
}

/** The live articles, and their files by key and by alias. */
async function filesOfArticles(db: Db): Promise<{ titles: string[]; files: Map<string, string> }> {
  const titles: string[] = [];
  const files = new Map<string, string>();
  for await (const { id, key, title, live } of everyArticle(db)) {
    if (!live) continue;
    titles.push(title);
    for (const name of [title, ...(await aliasesOf(db, id))]) files.set(titleKey(name), fileNameOf(key));
  }
  return { titles, files };
}

/** What would be a broken link gets no address. */
function addressesIn(folder: string, files: Map<string, string>, hyperspecUrl: string): Addresses {
  const article = (title: string): string | undefined => files.get(titleKey(normalizeTitle(title)));
  return {
    article,
    local(address) {
      const { pathname, hash } = new URL(`./${address}`, 'file:///');
      const path = percentDecode(pathname.slice(1));
      if (path.startsWith('site/HyperSpec/'))
        return hyperspecUrl + pathname.slice('/site/HyperSpec/'.length) + hash;
      const page = path === '' ? 'index.html' : (article(path) ?? article(path.replaceAll('+', ' ')));
      if (page) return page + hash;
      const file = posix.normalize(path);
      const isCopied =
        file.startsWith('static/') && existsSync(join(folder, file)) && statSync(join(folder, file)).isFile();
      return isCopied ? file.split('/').map(percentEncode).join('/') : undefined;
    },
    hyperspec: (page) => hyperspecUrl + page,
    topic: () => undefined,
  };
}
