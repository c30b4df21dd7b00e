import { basename } from 'node:path/posix';
import { FRONT_PAGE, titleKey } from '../../../../markup/title.js';
import type { Item } from '../../../items.js';
import { type File, readText } from '../../folder.js';
import { damaged, note, skipped } from '../../remarks.js';
import { frontPageAliases, settleTitles } from '../../titles.js';
import type { Attachments } from '../../to-markup/attachments.js';
import { articleItems, type SiteContext } from './article.js';
import { articleOf, parseFirstPage } from './page.js';
import { SITE_PAGE, type SurveyedPage, surveyPage } from './survey.js';
import { Targets } from './targets.js';
import { keyOf, Titles } from './titles.js';
import { Topics } from './topics.js';
import { joinUnwrittenLinks } from './unwritten.js';

const GENERATED_TITLE = 'recent changes';
const NO_ARTICLE = 'It is a page of the site, not a current article.';

/** The saved pages of a site that ran the first CLiki. All are surveyed before any is converted. */
export class FirstMirror {
  private readonly pages = new Map<string, SurveyedPage>();
  private readonly titles = new Titles();

  survey(file: File, text: string): Item[] {
    const { name } = file;
    if (SITE_PAGE.test(name)) return [skipped(name, NO_ARTICLE)];
    const parsed = parseFirstPage(text);
    const { title, members, backlinks } = parsed;
    const key = keyOf(title);
    if (key === GENERATED_TITLE) return [skipped(name, NO_ARTICLE)];
    this.titles.addFile(name, title);
    for (const link of [...members, ...backlinks]) this.titles.learn(link);

    const [page, rival] = [surveyPage(file, parsed), this.pages.get(key)];
    // Mirroring tools give a second copy a longer name.
    const [kept, dropped] = rival && rival.subject.length <= name.length ? [rival, page] : [page, rival];
    this.pages.set(key, kept);
    return dropped
      ? [skipped(dropped.subject, `It is another copy of "${title}", beside ${kept.subject}.`)]
      : [];
  }

  /** `newer` has the keys of the articles that the same folder holds as pages of CLiki2. */
  async *items(attachments: Attachments, newer: Set<string>): AsyncGenerator<Item> {
    const { titles } = this;
    const pages = [...this.pages.values()];
    const mainPage =
      this.pages.get(FRONT_PAGE) ?? pages.find(({ subject }) => /^index\.html?$/i.test(basename(subject)));
    yield* settleTitles(pages, mainPage);
    // Generated lists spell a title as its page does, and authors as they like.
    for (const { searches } of pages)
      for (const { link } of searches.flatMap(({ entries }) => entries)) titles.learn(link);
    for (const { links } of pages) for (const link of links) titles.learn(link);
    const targets = new Targets(this.pages, titles);
    const topics = new Topics(this.pages, (link, { subject }) => targets.titleOf(link, subject));

    for (const [key, page] of this.pages) {
      const { subject, title } = page;
      if (newer.has(titleKey(title))) {
        yield skipped(subject, `It is an older copy of "${title}", from the first CLiki.`);
        continue;
      }
      const remarks: Item[] = [];
      try {
        const text = await readText(page.file, remarks);
        if (text.includes('\uFFFD'))
          remarks.push(
            note(subject, 'Some of its characters were lost when it was saved, and show as "\uFFFD".'),
          );
        const article = articleOf(parseFirstPage(text));
        joinUnwrittenLinks(article, (link) => titles.of(link, subject));
        const context: SiteContext = {
          targetOf: (link) => targets.of(link, subject),
          topics: topics.of(key),
          searches: topics.searchesOn(page),
          aliases: page === mainPage && !newer.has(FRONT_PAGE) ? frontPageAliases(page) : [],
        };
        yield* articleItems(page, article, context, attachments);
      } catch (error) {
        yield damaged(subject, error);
      }
      yield* remarks;
    }
  }
}
