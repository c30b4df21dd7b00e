import { basename } from 'node:path/posix';
import { type Sections, sectionFor, sectionsOf } from '../../../convert/fragments.js';
import { normalizeTitle, titleKey } from '../../../markup/title.js';
import type { Item } from '../../items.js';
import { timeIfValid } from '../dates.js';
import { type File, type Folder, readBytes, readText } from '../folder.js';
import type { ReadOptions } from '../options.js';
import { noteLeftovers } from '../to-markup/page.js';
import { Attachments, isPicture } from '../to-markup/attachments.js';
import { damaged, note, skipped, unconverted } from '../remarks.js';
import { wideEncoding } from '../text.js';
import { type TitleClaim, settleTitles } from '../titles.js';
import { recoverSource, type SiteContext } from './article.js';
import { FirstMirror } from './first/mirror.js';
import { looksLikeFirstCliki } from './first/page.js';
import { looksSaved, parseSavedPage } from './page.js';
import { type TopicClues, cluesOf, recoverTopics, topicSizes } from './topic-lists.js';

interface Page extends TitleClaim {
  file: File;
  number?: number;
  clues: TopicClues;
  sections: Sections;
}

const SNIFFED_BYTES = 64 * 1024;
/** Old revisions and previews have all the parts of an article. On Windows wget spells "?" as "@". */
const SITE_PAGE = /(?:^|\/)(?:view-revision|edit-article|compare-revisions)(?:[?@]|%3F)[^/]*=/i;

/** Recognises a saved page by its content, since wget without `-E` names one `crane.lisp` or `SBCL`. */
export async function isSavedPage(file: File): Promise<boolean> {
  if (isPicture(file.name)) return false;
  const start = await readBytes(file, SNIFFED_BYTES).catch(() => Buffer.alloc(0));
  const text = wideEncoding(start) ? start.toString('latin1').replaceAll('\0', '') : start.toString('latin1');
  return /^[\s\x80-\xff]*</.test(text) && (looksSaved(text) || looksLikeFirstCliki(text));
}

export async function* readSavedPages(folder: Folder, { isTaken }: ReadOptions = {}): AsyncGenerator<Item> {
  const { files, remarks } = await folder.list();
  yield* remarks;
  const pages = new Map<string, Page>();
  const firstCliki = new FirstMirror();
  const others: File[] = [];
  for (const file of files) {
    try {
      if (folder.isSingleFile || /\.html?$/i.test(file.name) || (await isSavedPage(file)))
        yield* await survey(file, pages, firstCliki);
      else others.push(file);
    } catch (error) {
      yield damaged(file.name, error);
    }
  }
  yield* settleTitles([...pages.values()]);

  const allClues = new Map([...pages].map(([key, { clues }]) => [key, clues]));
  const sizes = topicSizes(allClues.values());
  const topics = new Map([...pages.keys()].map((key) => [key, recoverTopics(key, allClues, sizes)]));
  const listedIn = new Map([...pages.keys()].map((key) => [key, new Set<string>()]));
  for (const { topic, members } of [...topics.values()].flat().filter((found) => found !== undefined)) {
    for (const member of members) listedIn.get(member)!.add(topic.key);
  }

  const attachments = new Attachments(others, /^(?:.*?\/)?static\//, isTaken);
  for (const [key, { file, title, number }] of pages) {
    const items: Item[] = [];
    try {
      const saved = parseSavedPage(await readText(file, items));
      if (!saved) continue;
      const formerSource = yield* attachments.adopt(saved.article, file.name);
      const context: SiteContext = {
        topics: topics.get(key)!,
        listedIn: listedIn.get(key)!,
        titleOf: (link) => pages.get(link.key)?.title ?? link.title,
        sectionIn: (target, fragment) => sectionFor(pages.get(titleKey(target))?.sections, fragment),
        note: (reason) => items.push(note(file.name, reason)),
        unconverted: (kind) => items.push(unconverted(title, kind)),
      };
      const content = recoverSource(saved, context);
      const formerContent = formerSource(() =>
        recoverSource(saved, { ...context, note: () => undefined, unconverted: () => undefined }),
      );
      if (number === undefined)
        items.push(note(file.name, 'It has no Edit link, so it is dated by the import.'));
      if (content === '') yield skipped(file.name, 'The article has no text.');
      else
        yield {
          type: 'revision',
          title,
          content,
          formerContent,
          number,
          time: number && timeIfValid(number),
        };
    } catch (error) {
      yield damaged(file.name, error);
    }
    yield* items;
  }
  yield* firstCliki.items(attachments, new Set(pages.keys()));
  yield* noteLeftovers(others, attachments);
}

/** Adds a file to `pages`, unless it is no article or a better copy of that article is there. */
async function survey(file: File, pages: Map<string, Page>, firstCliki: FirstMirror): Promise<Item[]> {
  if (SITE_PAGE.test(file.name))
    return [skipped(file.name, 'It is a page of the site, not a current article.')];
  const text = await readText(file);
  if (!looksSaved(text) && looksLikeFirstCliki(text)) return firstCliki.survey(file, text);
  const saved = parseSavedPage(text);
  if (!saved || (saved.number === undefined && /(?:^|\/)site\/[^/]*$/.test(file.name))) {
    return [skipped(file.name, 'It holds no article.')];
  }
  const { title, number, article, host } = saved;
  const key = titleKey(normalizeTitle(title));
  const clues = cluesOf(normalizeTitle(title), article, host);
  const page = { subject: file.name, title, file, number, clues, sections: sectionsOf(article) };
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
