import * as dom from '../../../convert/tree.js';
import { someOf } from '../../../text.js';
import type { Item } from '../../items.js';
import type { File, Folder } from '../folder.js';
import type { ReadOptions } from '../options.js';
import { damaged, note, unconverted } from '../remarks.js';
import { Attachments } from '../to-markup/attachments.js';
import { noteLeftovers, pageItems } from '../to-markup/page.js';
import { quoteEmbeds } from './embeds.js';
import { isFrame, isInDotFolder, isMarkdown } from './file-names.js';
import { gatherFootnotes } from './footnotes.js';
import { Links } from './links.js';
import { findOrigins, summaryFor } from './origins.js';
import { findPages, mainPageOf, type Page, takeTitle } from './pages.js';
import { PageParser, Reading } from './parse.js';
import { surveyOf } from './survey.js';
import { giveTitles } from './titles.js';
import { unconvertedIn } from './unconverted.js';

export async function* readMarkdown(
  folder: Folder,
  { isTaken, earlier, onScan }: ReadOptions = {},
): AsyncGenerator<Item> {
  const { files, remarks } = await folder.list();
  yield* remarks;
  const isText = ({ name }: File): boolean => folder.isSingleFile || isMarkdown(name);
  const isPage = ({ name }: File): boolean => folder.isSingleFile || !(isFrame(name) || isInDotFolder(name));
  const texts = files.filter(isText);
  const passedOver = texts.filter((file) => !isPage(file)).map(({ name }) => name);
  if (passedOver.length > 0)
    yield note(
      someOf(passedOver),
      'Left out: a sidebar, header or footer, or in a folder whose name starts with a dot.',
    );

  const survey = await surveyOf(files, texts.filter(isPage));
  const parser = new PageParser(survey, texts);
  const pages = yield* findPages(texts.filter(isPage), parser, survey, onScan);
  const articles = (await earlier?.articles()) ?? [];
  const origins = earlier ? await findOrigins(pages, texts, articles, earlier) : new Map<Page, never>();
  yield* giveTitles(pages, folder.isSingleFile ? undefined : mainPageOf(pages), articles, origins);

  const otherFiles = files.filter((file) => !isText(file));
  const attachments = new Attachments(otherFiles, /^static\//, isTaken);
  const links = new Links(pages, otherFiles, attachments, survey);
  for (const page of pages) {
    try {
      yield* itemsOf(page, parser, links, attachments);
    } catch (error) {
      yield damaged(page.subject, error);
    }
  }
  yield* noteLeftovers(
    otherFiles.filter(({ name }) => !isInDotFolder(name)),
    attachments,
  );
}

async function* itemsOf(
  page: Page,
  parser: PageParser,
  links: Links,
  attachments: Attachments,
): AsyncGenerator<Item> {
  const reading = new Reading(page.file);
  const parsed = await parser.parse(page.file, reading);
  const { root } = parsed;
  takeTitle(parsed);
  await quoteEmbeds(root, reading, { parser, links });
  gatherFootnotes(root);
  addTopics(root, page.topics);
  const kinds = unconvertedIn(root);
  const missing = new Set<string>();
  yield* pageItems(page, root, links.resolve(root, page, missing), attachments, {
    summary: summaryFor(page.file),
    formerContent: page.formerContent,
    ...(page.newAliases?.length && { aliases: page.newAliases }),
  });
  yield* reading.remarks;
  for (const kind of kinds) yield unconverted(page.subject, kind);
  if (missing.size > 0)
    yield note(page.subject, `It links to what is no page of this import: ${someOf(missing)}.`);
}

function addTopics(root: dom.Parent, topics: string[]): void {
  const markers = topics.flatMap((topic) => [
    dom.createText(' '),
    dom.createElement('a', [dom.createText(topic)], [{ name: 'data-topic', value: topic }]),
  ]);
  root.childNodes.push(dom.createElement('p', markers));
}
