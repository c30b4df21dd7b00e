import { existsSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { isFileTitle } from '../../file-content.js';
import type { Compiled, Outline } from '../../jobs/analyse.js';
import type { Addresses, Part } from '../../markup/document.js';
import { fileAt } from '../../markup/file-names.js';
import { render } from '../../markup/render.js';
import { FRONT_PAGE, normalizeTitle, titleKey } from '../../markup/title.js';
import { byTitle } from '../../search/sort-key.js';
import { aliasesOf } from '../../store/articles.js';
import type { Db } from '../../store/db.js';
import { presentFiles } from '../../store/files.js';
import { loadedDist } from '../../store/wiki-row.js';
import { percentDecode, percentEncode } from '../../text.js';
import { renderTemplate } from '../../templates.js';
import { factsFor, listsOwnMembers, loadArticle, type StoredArticle } from '../../wiki/reading/articles.js';
import { type LibraryBox, loadBox } from '../../wiki/reading/libraries.js';
import { everyArticle } from '../../wiki/maintenance/walk.js';
import { publicViewer } from '../../wiki/revision-view.js';
import type { Settings } from '../../wiki/settings/fields.js';
import { storedPseudonyms, loadSettings } from '../../wiki/settings/load.js';
import type { Look } from '../../wiki/settings/look.js';
import { fileNameOf } from './file-names.js';
import { SiteFiles } from './site-files.js';
import { INDEX_FILE, SiteFolder, STYLE_FILE } from './site-folder.js';
import { writeLook } from './site-look.js';

/** A setting among them wins over the stored one. */
interface Options extends Partial<Settings> {
  data: string;
  hyperspecUrl: string;
}

/** What the templates of `views/static/` are given. */
export interface StaticViews {
  article: {
    heading: string;
    outline: Outline;
    html: string;
    members?: { count: number; html: string };
    library?: LibraryBox;
    lastChange: StoredArticle['lastChange'];
  };
  index: { heading: string; titles: string[] };
  layout: { data: { heading: string; outline?: Outline }; body: string };
}

export interface StaticGlobals {
  settings: Settings;
  look: Look;
  /** A project has no page in a static site. */
  urls: Addresses & { library: () => undefined };
  files: { index: string; style: string; customCss?: string };
}

/** Writes every live article as a page with relative links, and the stored files. Returns the number of articles. */
export async function writeStaticSite(db: Db, folder: string, options: Options): Promise<number> {
  const site = new SiteFolder(folder, options.data);
  const { titles, files, fileKeys } = await filesOfArticles(db);
  const stored = new SiteFiles(db, site);
  for (const key of fileKeys) for (const file of await presentFiles(db, [key])) await stored.write(file);
  const urls = addressesIn(folder, files, stored, options.hyperspecUrl);
  const toHtml = async ({ outline, parts: json }: Compiled): Promise<string> => {
    const parts = JSON.parse(json) as Part[];
    for (const part of parts)
      if (typeof part !== 'string' && part[0] === 'picture') await stored.writeCopies(part[1]);
    return render(parts, await factsFor({ read: db, bulk: db }, outline), urls);
  };
  const settings = await loadSettings(db, options);
  const dist = await loadedDist(db);
  const viewer = publicViewer({ pseudonyms: await storedPseudonyms(db, options) });
  const page: StaticGlobals = {
    settings,
    look: await writeLook(db, site, settings, toHtml),
    urls: { ...urls, library: () => undefined },
    files: { index: INDEX_FILE, style: STYLE_FILE, customCss: urls.local('static/custom.css') },
  };
  const write = <View extends 'article' | 'index'>(file: string, view: View, data: StaticViews[View]): void =>
    site.write(
      file,
      renderTemplate('static/layout', { data, body: renderTemplate(`static/${view}`, data, page) }, page),
    );

  write(INDEX_FILE, 'index', { heading: 'All articles', titles });
  if (!files.has(FRONT_PAGE)) write('index.html', 'index', { heading: 'All articles', titles });
  for (const title of titles) {
    const key = titleKey(title);
    const found = await loadArticle(db, key, viewer);
    if (!found?.compiled) continue;
    const { outline } = found.compiled;
    const list = { outline: { ...outline, listKeys: [key] }, parts: JSON.stringify([['list', key, title]]) };
    const hasMembersBelow = found.memberCount > 0 && !(await listsOwnMembers(db, found.article, outline));
    const data = {
      heading: key === FRONT_PAGE ? settings.name : title,
      outline,
      html: await toHtml(found.compiled),
      members: hasMembersBelow ? { count: found.memberCount, html: await toHtml(list) } : undefined,
      library: dist && (await loadBox(db, dist, key)),
      lastChange: found.lastChange,
    };
    write(fileNameOf(key), 'article', data);
    if (files.get(FRONT_PAGE) === fileNameOf(key)) write('index.html', 'article', data);
  }
  site.removeStale();
  return titles.length;
}

/** The live articles, their pages by key and by alias, and the keys of the stored files. */
async function filesOfArticles(
  db: Db,
): Promise<{ titles: string[]; files: Map<string, string>; fileKeys: string[] }> {
  const fileKeys: string[] = [];
  const titles: string[] = [];
  const files = new Map<string, string>();
  for await (const { id, key, title, live } of everyArticle(db)) {
    if (isFileTitle(key)) fileKeys.push(key);
    if (!live) continue;
    titles.push(title);
    for (const name of [title, ...(await aliasesOf(db, id))]) files.set(titleKey(name), fileNameOf(key));
  }
  return { titles: titles.sort(byTitle), files, fileKeys };
}

/** The addresses within the static site. What would be a broken link gets none. */
function addressesIn(
  folder: string,
  files: Map<string, string>,
  stored: SiteFiles,
  hyperspecUrl: string,
): Addresses {
  const article = (title: string): string | undefined => files.get(titleKey(normalizeTitle(title)));
  return {
    article,
    local(address) {
      const { pathname, hash } = new URL(`./${address}`, 'file:///');
      const path = percentDecode(pathname.slice(1));
      const { key } = fileAt(pathname) ?? {};
      if (key !== undefined) return stored.pathOf(key)?.concat(hash);
      if (path.startsWith('site/HyperSpec/'))
        return hyperspecUrl + pathname.slice('/site/HyperSpec/'.length) + hash;
      const page = path === '' ? 'index.html' : (article(path) ?? article(path.replaceAll('+', ' ')));
      if (page) return page + hash;
      const file = posix.normalize(path);
      const isCopied =
        file.startsWith('static/') && existsSync(join(folder, file)) && statSync(join(folder, file)).isFile();
      return isCopied ? file.split('/').map(percentEncode).join('/') : undefined;
    },
    file: (title, _version, width) => stored.pathOf(titleKey(title), width) ?? '',
    upload: () => undefined,
    hyperspec: (page) => hyperspecUrl + page,
    topic: () => undefined,
  };
}
