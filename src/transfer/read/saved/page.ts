import { parse } from 'parse5';
import { timeIfValid } from '../dates.js';
import { invalid } from '../remarks.js';
import { attribute, type Element, elements, type Parent, parseBody, textOf } from '../../../convert/tree.js';

export interface SavedPage {
  title: string;
  /** From the Edit link. */
  number?: number;
  /** The host that the page was saved from, where its Edit link names one. */
  host?: string;
  article: Parent;
}

/** Stands in for the host of a relative address. Nothing is ever fetched from it. */
const NO_HOST = 'relative.invalid';

export function looksSaved(text: string): boolean {
  return /\bid\s*=\s*["']?article-title\b/i.test(text) && /\bid\s*=\s*["']?article["'\s>]/i.test(text);
}

/** The article in a saved page, if it has one. */
export function parseSavedPage(text: string): SavedPage | undefined {
  const all = looksSaved(text) ? elements(parse(text, { sourceCodeLocationInfo: true })) : [];
  const withId = (id: string) => (element: Element) => attribute(element, 'id') === id;
  const heading = all.find(withId('article-title'));
  const content = all.find(withId('article'));
  const footer = all.findLast(withId('footer'));
  if (!heading || !content) return undefined;

  // The article itself may link to the form for any other.
  const own = new Set(footer ? [] : elements(content));
  const edit = (footer ? elements(footer) : all)
    .filter((element) => !own.has(element))
    .map(editAddress)
    .find(Boolean);
  const number = Number(/^\d+/.exec(edit?.searchParams.get('from-revision') ?? '')?.[0]);
  const linked = edit?.searchParams.get('title');
  // CLiki2 prints the title unescaped, so one with a "<" in it does not survive parsing.
  const printed = text.slice(heading.sourceCodeLocation?.startTag?.endOffset);
  return {
    title: linked && printed.startsWith(`${linked}</`) ? linked : textOf(heading),
    number: timeIfValid(number) === undefined ? undefined : number,
    host: edit?.host === NO_HOST ? undefined : edit?.host,
    article: wholeArticle(text, content, footer),
  };
}

function editAddress(element: Element): URL | undefined {
  // In the name of a file that it saved, wget spells "?" as "%3F", or as "@" on Windows.
  const href = attribute(element, 'href')?.replace(/edit-article(?:%3F|@)/i, 'edit-article?');
  return href?.includes('from-revision=') ? (URL.parse(href, `http://${NO_HOST}`) ?? undefined) : undefined;
}

/** Cuts out the article. CLiki2 lets unbalanced `<div>`s through, so its element may end early or late. */
function wholeArticle(text: string, content: Element, footer: Element | undefined): Parent {
  const start = content.sourceCodeLocation?.startTag?.endOffset;
  const end = footer?.sourceCodeLocation?.startOffset;
  const markup = end === undefined ? '' : text.slice(start, end).trimEnd();
  const closing = /<\/div>\s*<\/div>$/i.exec(markup);
  if (closing) return parseBody(markup.slice(0, closing.index));
  if (!footer && !content.sourceCodeLocation?.endTag) throw invalid('the file ends inside the article.');
  return content;
}
