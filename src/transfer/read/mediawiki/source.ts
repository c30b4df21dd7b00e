// Turns one revision's wikitext into source. A large import runs this in threads.
import type { Sections } from '../../../convert/fragments.js';
import { writeSource } from '../../../convert/source.js';
import { rewriteArticleLink, writeCodeBlock } from '../../../convert/syntax.js';
import * as dom from '../../../convert/tree.js';
import { titleFault } from '../../../markup/title.js';
import { percentEncode } from '../../../text.js';
import { isPicture } from '../to-markup/attachments.js';
import { machineryIn } from './namespaces.js';
import { plainAddress, wantedTitle } from './naming.js';
import { sectionAt, sectionsFrom, settlePlaces } from './places.js';
import makeConverter, { type Converted, fullTitle, redirectOf } from './wikitext/convert.js';
import { NAMESPACE, type Site } from './wikitext/site.js';

export interface LinkTarget {
  /** The title of the article. */
  article: string;
  /** For a redirect: the alias that it became, and the section that it names. */
  alias?: string;
  section?: string;
}

/** What all the revisions of an export share. */
export interface Wiki {
  site: Site;
  /** By full title, for the pages that are not simply the article of their name. */
  targets: Map<string, LinkTarget>;
  /** The headings of each article's latest text. */
  headings: Map<string, string[]>;
  /** The present name of each file that was renamed. */
  movedFiles: Map<string, string>;
}

export interface Text {
  /** The full title of its page. */
  title: string;
  text: string;
  /** When it was saved, in Unix milliseconds. */
  time?: number;
  /** It is no wikitext, and is shown as typed. */
  isLiteral?: boolean;
  /** The addresses of files that did not come in under their own names. */
  addresses?: Map<string, string>;
}

export interface Source {
  source: string;
  topics: string[];
  /** The names of the files that it shows or links to. */
  files: string[];
  unconverted: string[];
  notes: string[];
}

export default function makeSourceWriter(wiki: Wiki): (text: Text) => Source {
  const { site } = wiki;
  const convert = makeConverter(site);
  const sections = new Map<string, Sections>();

  function targetOf(title: string): LinkTarget {
    return wiki.targets.get(title) ?? { article: wantedTitle(fullTitle(title, site)) };
  }

  function sectionsIn(article: string): Sections | undefined {
    const headings = wiki.headings.get(article);
    if (headings && !sections.has(article)) sections.set(article, sectionsFrom(headings));
    return sections.get(article);
  }

  /** A redirect becomes a sentence with a link, and a file's page starts with its file. */
  function toHtml({ title, text, time }: Text): Converted {
    const to = redirectOf(text, site);
    if (to)
      return convert({ title, text: `Redirects to [[:${to.title}${to.section && `#${to.section}`}]].` });
    const isOfFile = fullTitle(title, site).namespace === NAMESPACE.file;
    return convert({ title, time, text: isOfFile ? `[[${title}]]\n\n${text}` : text });
  }

  /** Returns the short form, if the link needs one. A link that can lead nowhere leaves its label. */
  function link(
    element: dom.Element,
    page: string,
    own: string,
    unconverted: string[],
  ): ShortLink | undefined {
    const machinery = machineryIn(fullTitle(page, site).namespace);
    const { article, alias, section: redirected = '' } = targetOf(page || own);
    const fragment = dom.attribute(element, 'data-section') || redirected;
    if (machinery || titleFault(article)) {
      unconverted.push(machinery ? `links to ${machinery}s` : 'links to titles that this wiki refuses');
    } else if (fragment && article === targetOf(own).article) {
      dom.setAttribute(element, 'href', `#${percentEncode(fragment)}`);
    } else {
      const section = fragment && sectionAt(sectionsIn(article), fragment);
      return { title: alias ?? article, section };
    }
    return undefined;
  }

  return (input) => {
    const result: Source = { source: '', topics: [], files: [], unconverted: [], notes: [] };
    if (input.isLiteral) return { ...result, source: writeCodeBlock(input.text) };
    const { html, categories, unconverted } = toHtml(input);
    const root = dom.parseBody(html);
    const links = new Map<dom.Element, ShortLink | undefined>();
    for (const element of dom.elements(root)) {
      const [page, typed] = [dom.attribute(element, 'data-page'), dom.attribute(element, 'data-file')];
      if (typed !== undefined) {
        const name = wiki.movedFiles.get(typed) ?? typed;
        result.files.push(name);
        pointAtFile(element, name, input.addresses?.get(name) ?? plainAddress(name));
      } else if (page !== undefined) {
        links.set(element, link(element, page, input.title, unconverted));
      }
    }
    settlePlaces(root);

    result.source = writeSource(root, {
      rewrite(element) {
        const target = links.get(element);
        return target && rewriteArticleLink(element, '_', target.title, target.section);
      },
      note: (reason) => result.notes.push(reason),
    });
    for (const name of categories) {
      const { article } = targetOf(fullTitle(name, site, NAMESPACE.category).title);
      if (titleFault(article)) unconverted.push('categories with names that this wiki refuses');
      else result.topics.push(article);
    }
    return { ...result, unconverted };
  };
}

interface ShortLink {
  title: string;
  section: string;
}

/** MediaWiki can show a PDF or a video as a picture. Here it gets a link. */
function pointAtFile(element: dom.Element, name: string, address: string): void {
  if (element.tagName === 'img' && !isPicture(name)) {
    const label = dom.createText(dom.attribute(element, 'alt') || name);
    Object.assign(element, { tagName: 'a', nodeName: 'a', attrs: [], childNodes: [label] });
  }
  dom.setAttribute(element, element.tagName === 'img' ? 'src' : 'href', address);
}
