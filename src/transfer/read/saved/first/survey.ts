import { type Sections, sectionsOf } from '../../../../convert/fragments.js';
import * as dom from '../../../../convert/tree.js';
import type { File } from '../../folder.js';
import type { TitleClaim } from '../../titles.js';
import { lettersOf } from '../topic-lists.js';
import { articleOf, type FirstPage, type Link, linkOf, ownElements } from './page.js';

/** What is kept of a page between the two readings of its file. */
export interface SurveyedPage extends TitleClaim, Pick<FirstPage, 'members' | 'host'> {
  file: File;
  links: Link[];
  searches: { isPrinted: boolean; entries: { link: Link; summary: string }[] }[];
  sections: Sections;
  /** The first letters of its text, which its summary is made from. */
  opening: string;
}

/** Forms, tools, sources and old versions. wget spells "?" as "@" on Windows. */
export const SITE_PAGE =
  /(?:^|\/)(?:edit|admin)\/[^/]*$|(?:[?@]|%3F)(?:(?:source|download)(?:\.\w+)?$|v=\d)/i;

export function surveyPage(file: File, page: FirstPage): SurveyedPage {
  const { title, members, host } = page;
  const article = articleOf(page);
  const links = ownElements(article)
    .filter(({ tagName }) => tagName === 'a')
    .map(linkOf);
  const searches = page.searches.map(({ isPrinted, entries }) => ({
    isPrinted,
    entries: entries.map(({ link, markup }) => ({
      link,
      summary: lettersOf(dom.wordsOf(dom.parseBody(markup)).slice(link.label.length)),
    })),
  }));
  const [sections, opening] = [sectionsOf(article), lettersOf(dom.wordsOf(article))];
  return { subject: file.name, title, file, host, links, members, searches, sections, opening };
}
