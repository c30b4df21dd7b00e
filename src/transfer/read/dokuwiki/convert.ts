// One text of a page to source. This runs in the threads of `parallel.ts`, and touches no file.
import { anchorFragments, sectionFor, type Sections, sectionsOf } from '../../../convert/fragments.js';
import { writeSource } from '../../../convert/source.js';
import { rewriteArticleLink, writeShortForm } from '../../../convert/syntax.js';
import { attribute, type Element, parseBody } from '../../../convert/tree.js';
import { FILE_PREFIX } from '../../../file-content.js';
import { normalizeTitle, titleFault } from '../../../markup/title.js';
import { PageIds, sectionId } from './ids.js';
import { dokuwikiToHtml } from './syntax/blocks.js';
import { MARKS } from './syntax/links.js';

/** What links need to know of the pages that are not deleted. */
export interface LinkTargets {
  pages: { id: string; title: string }[];
  /** By title. */
  sections: Map<string, Sections>;
}

export interface PageText {
  id: string;
  text: string;
  /** The addresses of files, by their paths below `media/`. Any other file is taken to keep its name. */
  addresses?: Map<string, string>;
}

export interface Converted {
  content: string;
  /** The paths below `media/` that the text shows or links to. */
  media: string[];
  unconverted: string[];
  notes: string[];
}

export default function makeConverter({ pages, sections }: LinkTargets): (page: PageText) => Converted {
  const ids = new PageIds(pages);

  function rewrite(element: Element): string | undefined {
    if (element.tagName !== 'a') return undefined;
    const titleIn = (mark: string): string | undefined => {
      const title = normalizeTitle(attribute(element, mark) ?? '');
      return title && !titleFault(title) ? title : undefined;
    };
    const [title, topic, listed] = [MARKS.article, MARKS.topic, MARKS.members].map(titleIn);
    if (listed) return writeShortForm('/', listed);
    if (topic) return rewriteArticleLink(element, '*', topic);
    if (!title) return undefined;
    const [typed, places] = [attribute(element, MARKS.section) ?? '', sections.get(title)];
    const section =
      typed && sectionFor(places, places?.has(`#${sectionId(typed)}`) ? sectionId(typed) : typed);
    return rewriteArticleLink(element, '_', title, section);
  }

  return ({ id, text, addresses }) => {
    const media = new Set<string>();
    const unconverted: string[] = [];
    const notes: string[] = [];
    function addressOf(path: string): string {
      media.add(path);
      return addresses?.get(path) ?? FILE_PREFIX + path;
    }
    const root = parseBody(
      dokuwikiToHtml(text, { id, ids, addressOf, unconverted: (kind) => unconverted.push(kind) }),
    );
    anchorFragments(root);
    const content = writeSource(root, { rewrite, note: (reason) => notes.push(reason) });
    return { content, media: [...media], unconverted, notes };
  };
}

const HEADING_OR_ANCHOR = /^[ \t]*==.*==[ \t]*$|\{\{anchor:[^{}\n]*\}\}|<BOOKMARK:[^<>\n]*>/gm;
const CODE = /<(code|file|nowiki)\b[^<>\n]*>(?:(?!<\1\b)[^]){0,100000}?<\/\1>/g;
const NO_PAGES = new PageIds([]);

/** The places that links can name in a page. Only its headings and anchors are converted for this. */
export function sectionsIn(text: string): Sections {
  const outline = text.replace(CODE, '').match(HEADING_OR_ANCHOR)?.join('\n') ?? '';
  const context = { id: '', ids: NO_PAGES, addressOf: () => '', unconverted: () => undefined };
  return sectionsOf(parseBody(dokuwikiToHtml(outline, context)));
}
