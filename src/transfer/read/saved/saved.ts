import { basename } from 'node:path/posix';
import { normalizeTitle, titleKey } from '../../../markup/title.js';
import type { Item } from '../../items.js';
import { timeIfValid } from '../dates.js';
import { type File, type Folder, readBytes, readText } from '../folder.js';
import { noteLeftovers } from '../to-markup/page.js';
import { isPicture, Pictures } from '../to-markup/pictures.js';
import { damaged, note, skipped } from '../remarks.js';
import { wideEncoding } from '../text.js';
import { type Claim, settleTitles } from '../titles.js';
import { recoverSource } from './article.js';
import { looksSaved, parseSavedPage } from './page.js';
import { type Outline, outlineOf, recoverTopics, topicSizes } from './topic-lists.js';

interface Page extends Claim {
  file: File;
  number?: number;
  outline: Outline;
}

const SNIFFED_BYTES = 64 * 1024;
/** Old revisions and previews have all the parts of an article. On Windows wget spells "?" as "@". */
const SITE_PAGE = /(?:^|\/)(?:view-revision|edit-article|compare-revisions)(?:[?@]|%3F)[^/]*=/i;

/** By its content, since wget without `-E` names a page `crane.lisp`, or plain `SBCL`. */
export async function isSavedPage(file: File): Promise<boolean> {
  if (isPicture(file.name)) return false;
  const start = await readBytes(file, SNIFFED_BYTES).catch(() => Buffer.alloc(0));
  const text = wideEncoding(start) ? start.toString('latin1').replaceAll('\0', '') : start.toString('latin1');
  return /^[\s\x80-\xff]*</.test(text) && looksSaved(text);
}

export async function* readSavedPages(folder: Folder): AsyncGenerator<Item> {
  const { files, remarks } = await folder.list();
  yield* remarks;
  const pages = new Map<string, Page>();
  const others: File[] = [];
  for (const file of files) {
    try {
      if (folder.isSingleFile || /\.html?$/i.test(file.name) || (await isSavedPage(file)))
        yield* await survey(file, pages);
      else others.push(file);
    } catch (error) {
      yield damaged(file.name, error);
    }
  }
  yield* settleTitles([...pages.values()]);

  const outlines = new Map([...pages].map(([key, { outline }]) => [key, outline]));
  const sizes = topicSizes(outlines.values());
  const topics = new Map([...pages.keys()].map((key) => [key, recoverTopics(key, outlines, sizes)]));
  const listedIn = new Map([...pages.keys()].map((key) => [key, new Set<string>()]));
  for (const { topic, members } of [...topics.values()].flat().filter((found) => found !== undefined)) {
    for (const member of members) listedIn.get(member)!.add(topic.key);
  }

  const pictures = new Pictures(files, /^(?:.*?\/)?static\//);
  for (const [key, { file, title, number }] of pages) {
    const items: Item[] = [];
    try {
      const saved = parseSavedPage(await readText(file, items));
      if (!saved) continue;
      items.push(...pictures.adopt(saved.article, file.name));
      const content = recoverSource(saved, {
        topics: topics.get(key)!,
        listedIn: listedIn.get(key)!,
        titleOf: (link) => pages.get(link.key)?.title ?? link.title,
        note: (reason) => items.push(note(file.name, reason)),
      });
      if (number === undefined)
        items.push(note(file.name, 'It has no Edit link, so it is dated by the import.'));
      if (content === '') yield skipped(file.name, 'The article has no text.');
      else yield { type: 'revision', title, content, number, time: number && timeIfValid(number) };
    } catch (error) {
      yield damaged(file.name, error);
    }
    yield* items;
  }
  yield* noteLeftovers(others, pictures);
}

/** Adds a file to `pages`, unless it is no article or a better copy of that article is there. */
async function survey(file: File, pages: Map<string, Page>): Promise<Item[]> {
  if (SITE_PAGE.test(file.name))
    return [skipped(file.name, 'It is a page of the site, not a current article.')];
  const saved = parseSavedPage(await readText(file));
  if (!saved || (saved.number === undefined && /(?:^|\/)site\/[^/]*$/.test(file.name))) {
    return [skipped(file.name, 'It holds no article.')];
  }
  const { title, number, article, host } = saved;
  const key = titleKey(normalizeTitle(title));
  const page = {
    subject: file.name,
    title,
    file,
    number,
    outline: outlineOf(normalizeTitle(title), article, host),
  };
  const rival = pages.get(key);
  const [kept, dropped] = rival && !isBetter(page, rival) ? [rival, page] : [page, rival];
  pages.set(key, kept);
  return dropped
    ? [skipped(dropped.subject, `It is another copy of "${kept.title}", and no newer than ${kept.subject}.`)]
    : [];
}

function isBetter(page: Page, rival: Page): boolean {
  if (page.number !== rival.number) return (page.number ?? 0) > (rival.number ?? 0);
  return basename(page.file.name) === `${page.title}.html`;
}
