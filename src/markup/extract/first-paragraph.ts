import { BLOCKS, HEADINGS } from '../sanitize/whitelist.js';
import type { Element, HyperSpecLink, Node, Quickload, Verbatim, WikiLink } from '../tree/nodes.js';
import { collapseSpace } from './plain-text.js';

const SEPARATORS = /^[\s,]*$/;

/** A stretch of text, with the markup that a summary keeps. */
export interface Span {
  text: string;
  leaf?: WikiLink | HyperSpecLink | Quickload | Verbatim;
  /** The author's link around it. */
  link?: Element;
}

/** The first paragraph with text besides topic markers and downloads, with its white space collapsed. */
export function firstParagraph(nodes: Node[]): Span[] {
  let line: Span[] = [];
  let lines = [line];
  let found: Span[] = [];

  const endParagraph = (): boolean => {
    found = joinLines(lines);
    lines = [(line = [])];
    return found.length > 0;
  };

  const addText = (text: string, link?: Element): void => {
    text.split('\n').forEach((piece, i) => {
      if (i > 0) lines.push((line = []));
      if (piece) line.push({ text: piece, link });
    });
  };

  /** True once the paragraph is found. */
  const visit = (node: Node, link?: Element): boolean => {
    if (typeof node === 'string') addText(node, link);
    else if (node.kind === 'list') return endParagraph();
    else if (node.kind !== 'element') line.push({ text: node.text, leaf: node, link });
    else if (node.tag === 'br') addText('\n', link);
    else if (node.tag === 'pre' || HEADINGS.has(node.tag)) return endParagraph();
    else if (!BLOCKS.has(node.tag)) {
      return node.children.some((child) => visit(child, isPortableLink(node) ? node : link));
    } else return endParagraph() || node.children.some((child) => visit(child)) || endParagraph();
    return false;
  };

  if (!nodes.some((node) => visit(node))) endParagraph();
  return found;
}

/** Whether a link works on the other pages that show a summary, as `#section` and `?source` do not. */
function isPortableLink({ attributes: { href } }: Element): boolean {
  return href !== undefined && !/^[#?]/.test(href);
}

function joinLines(lines: Span[][]): Span[] {
  const spans: Span[] = [];
  let afterSpace = true;
  const add = (span: Span): void => {
    const collapsed = collapseSpace(span.text);
    const text = afterSpace ? collapsed.trimStart() : collapsed;
    if (text === '') return;
    spans.push({ ...span, text });
    afterSpace = text.endsWith(' ');
  };

  lines.forEach((line, i) => {
    // A line of topic markers and downloads is dropped, unless a sentence runs through it.
    const wrapped = (): boolean => spans.length > 0 && /^\s*[\p{Ll},;.)]/u.test(plainStart(lines[i + 1]));
    if (holdsOnlyMarkers(line) && !wrapped()) return;
    const link = spans.at(-1)?.link;
    add({ text: ' ', link: link === line[0]?.link ? link : undefined });
    (spans.length === 0 ? withoutLeadingDownload(line) : line).forEach(add);
  });

  const last = spans.pop();
  if (last && last.text !== ' ') spans.push({ ...last, text: last.text.trimEnd() });
  return spans;
}

/** `_P()` and `_Q()` both say how to get a library, and not what it is. */
function isDownload({ leaf, link }: Span): boolean {
  return leaf?.kind === 'library' || link?.attributes.class === 'download';
}

/** The line from the first word after the `_P()` or `_Q()` that starts it, if one does. */
function withoutLeadingDownload(line: Span[]): Span[] {
  const start = line.findIndex((span) => !isDownload(span) && !/^[\s.,:;–—-]*$/.test(span.text));
  if (!line.slice(0, start === -1 ? undefined : start).some(isDownload)) return line;
  const first = line[start];
  return first
    ? [{ ...first, text: first.text.replace(/^[\s.,:;–—-]*\s/, '') }, ...line.slice(start + 1)]
    : [];
}

function plainStart(line: Span[] | undefined): string {
  return line?.[0]?.leaf ? '' : (line?.[0]?.text ?? '');
}

function holdsOnlyMarkers(line: Span[]): boolean {
  const isMarker = (span: Span): boolean => span.leaf?.kind === 'topic' || isDownload(span);
  return (
    line.some(isMarker) && line.every((span) => isMarker(span) || (!span.leaf && SEPARATORS.test(span.text)))
  );
}
