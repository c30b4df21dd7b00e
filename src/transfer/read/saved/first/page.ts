// Cuts a saved page of the first CLiki into its parts. That CLiki prints an author's HTML unchecked, and cuts summaries
// off in mid-element, so the parts are found in the text: a parsed page would have them inside one another.
import { serialize } from 'parse5';
import * as dom from '../../../../convert/tree.js';
import { invalid } from '../../remarks.js';

export interface Link {
  href: string;
  label: string;
  /** Whether it has the class that CLiki gives to the links of `_()` and `*()`. */
  isShortForm: boolean;
}

/** A list that may be the result of a `/()`. */
export interface SearchList {
  start: number;
  end: number;
  /** Whether its closing tags hold the line break that CLiki prints, and that people do not type. */
  isPrinted: boolean;
  entries: { link: Link; markup: string }[];
}

export interface FirstPage {
  title: string;
  /** The article's HTML. */
  body: string;
  searches: SearchList[];
  /** From the generated lists below the article: the pages in its topic, and the others that link to it. */
  members: Link[];
  backlinks: Link[];
  /** The host that the page was saved from, where its Edit link names one. */
  host?: string;
}

const INTERNAL_LINK = /<a\s[^<>]{0,500}\bclass\s*=\s*["']?internal["'\s>]/i;
const STYLESHEET = /<link\s[^<>]{0,500}admin\/cliki\.css/i;
const MAIN = /<(div)\s+id\s*=\s*["']?main["']?\s*>\s*(?=<h1\b)/i;
const NAVIGATION = /<div\s+id\s*=\s*["']?(?:navbar|banner)\b/i;
const GENERATED_LIST =
  /(?:<hr\s*\/?>\s*)?<p>\s*<b>\s*(?:(Pages? in this topic)|Also linked from|This page is linked from):\s*<\/b>((?:\s|&nbsp;|<a\s[^<>]*>[^<]*<\/a\s*>)*)/gi;
const EDIT_LINK = /<a\s[^<>]{0,20}href\s*=\s*["']([^"<>]*)["'][^<>]{0,200}>\s*Edit (?:this )?page\s*</gi;
const FOOTER = /<div\s+id\s*=\s*["']?footer\b/gi;
const DISCLAIMER =
  /(?:<(?:p|i|div|small)\b[^<>]{0,50}>\s*){1,3}CLiki pages can be edited by anyone at any time\./gi;
const LIST_EDGE = /<ul\s*><li\s*>(?=<a\s[^<>]{0,500}\binternal\b)|<\/li\s*><\/ul\s*>/gi;

export function looksLikeFirstCliki(text: string): boolean {
  if (!/<h1\b/i.test(text)) return false;
  if (STYLESHEET.test(text)) return true;
  const main = MAIN.exec(text);
  if (main?.[1] === 'DIV' && NAVIGATION.test(text)) return true;
  if (!INTERNAL_LINK.test(text)) return false;
  return (
    main !== null || text.search(GENERATED_LIST) >= 0 || /[?@F]source[^<>]{0,20}>View source/i.test(text)
  );
}

export function parseFirstPage(text: string): FirstPage {
  const main = MAIN.exec(text);
  // The front page may have a `div#main` of its own, and the banner a heading.
  const below = text.slice(main?.index ?? text.search(/<h1\b/i));
  const headingEnd = /<\/h1\s*>/i.exec(below);
  if (!headingEnd) throw invalid('the file ends inside the title.');
  const heading = below.slice(below.search(/<h1\b/i), headingEnd.index).replace(/^<[^>]*>/, '');
  const rest = below.slice(headingEnd.index + headingEnd[0].length);

  const edit = lastMatch(rest, EDIT_LINK);
  const [members, backlinks]: [Link[], Link[]] = [[], []];
  const body = rest
    .slice(0, endOfArticle(rest, edit, main?.[1] === 'DIV'))
    .replace(GENERATED_LIST, (_, isTopic: string | undefined, links: string) => {
      for (const link of linksIn(links)) (isTopic ? members : backlinks).push(link);
      return '';
    })
    .replace(/<ul\s*><\/ul\n>/gi, '');
  return {
    // CLiki prints the title unescaped.
    title: dom.wordsOf(dom.parseBody(heading.includes('</') ? heading : heading.replaceAll('<', '&lt;'))),
    body,
    searches: findSearches(body),
    members,
    backlinks,
    host: URL.parse(edit?.[1] ?? '')?.host,
  };
}

function endOfArticle(text: string, edit: RegExpExecArray | undefined, isInMain: boolean): number {
  const footer = lastMatch(text, FOOTER)?.index ?? startOfPlainFooter(text, edit);
  const ends = [
    footer,
    lastMatch(text, DISCLAIMER)?.index,
    isInMain ? endOfMain(text) : undefined,
    lastMatch(text, /<\/body\s*>|<\/div\s*>\s*$/gi)?.index,
  ].filter((end) => end !== undefined);
  if (ends.length === 0) throw invalid('the file ends inside the article.');
  return Math.min(...ends);
}

/** Early versions end a page with a rule or a table, and in it the links to edit the page and to see its source. */
function startOfPlainFooter(text: string, edit: RegExpExecArray | undefined): number | undefined {
  if (!edit || !/View source/i.test(text.slice(edit.index, edit.index + 1000))) return undefined;
  const before = text.slice(Math.max(0, edit.index - 300), edit.index);
  return edit.index - /(?:\s|<(?:hr|p|form|table|tbody|tr|td|div)\b[^<>]*>)*$/i.exec(before)![0].length;
}

/** CLiki writes its own tags in upper case, which tells the end of `div#main` from an author's stray `</div>`. */
function endOfMain(text: string): number | undefined {
  let depth = 1;
  for (const { 0: tag, index } of text.matchAll(/<DIV\b|<\/DIV(?:\n>|>(?=\s*<(?:DIV|\/BODY)))|<\/DIV\b/g)) {
    depth += tag === '<DIV' ? 1 : -1;
    if (depth <= 0 && tag.endsWith('>')) return index;
  }
  return undefined;
}

function findSearches(body: string): SearchList[] {
  const spans: [start: number, end: number][] = [];
  // A summary may open a typed list, which mostly differs from a printed one in the case of its tags.
  const open: Record<string, number[]> = {};
  for (const { 0: edge, index } of body.matchAll(LIST_EDGE)) {
    const starts = (open[/ul/i.exec(edge)![0]] ??= []);
    const start = edge.startsWith('</') ? starts.pop() : void starts.push(index);
    if (start === undefined) continue;
    while (spans.length > 0 && spans.at(-1)![1] > start) spans.pop();
    spans.push([start, index + edge.length]);
  }
  return spans.flatMap(([start, end]) => {
    const list = body.slice(start, end);
    const isPrinted = list.endsWith('\n>');
    const entries = list
      .replace(/^<ul\s*><li\s*>|<\/li\s*><\/ul\s*>$/gi, '')
      .split(isPrinted ? /<\/li\n><li\s*>/i : /<\/li\s*><li\s*>/i)
      .map((markup) => ({ markup, link: /^<a\s/i.test(markup) ? linksIn(markup)[0] : undefined }));
    return entries.every((entry): entry is SearchList['entries'][0] => entry.link !== undefined)
      ? { start, end, isPrinted, entries }
      : [];
  });
}

/** Marks the element that stands for a search list, and holds the list's index. */
export const SEARCH_MARK = 'data-cliki-search';

/** The article's tree. Each search list is a marked `<ul>`, in which no summary's open tags reach past its entry. */
export function articleOf({ body, searches }: FirstPage): dom.Parent {
  const pieces = searches.map(({ start, entries }, at) => {
    const items = entries.map(({ markup }) => `<li>${serialize(dom.parseBody(markup))}</li>\n`);
    return `${body.slice(searches[at - 1]?.end ?? 0, start)}<ul ${SEARCH_MARK}="${at}">\n${items.join('')}</ul>`;
  });
  return dom.parseBody(pieces.join('') + body.slice(searches.at(-1)?.end ?? 0));
}

/** The elements outside the search lists, whose summaries are other pages' words. */
export function ownElements(article: dom.Parent): dom.Element[] {
  return dom.elements(article, (element) => dom.attribute(element, SEARCH_MARK) === undefined);
}

export function linkOf(element: dom.Element): Link {
  return {
    href: dom.attribute(element, 'href')?.trim() ?? '',
    label: dom.wordsOf(element),
    isShortForm: dom.hasClass(element, 'internal') || dom.hasClass(element, 'category'),
  };
}

function linksIn(markup: string): Link[] {
  return dom.elementsNamed(dom.parseBody(markup), 'a').map(linkOf);
}

function lastMatch(text: string, pattern: RegExp): RegExpExecArray | undefined {
  return [...text.matchAll(pattern)].at(-1);
}
