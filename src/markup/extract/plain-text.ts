import type { TextLayout } from '../document.js';
import { BLOCKS, HEADINGS } from '../sanitize/whitelist.js';
import type { Node } from '../tree/nodes.js';

// Marks the edge of a block. No text holds a NUL: `compile` has replaced them.
const BOUNDARY = '\0';
/** A limit is needed because an unclosed heading holds the rest of the article. */
export const MAX_HEADING_LENGTH = 200;
const MAX_PLACED_HEADINGS = 1_000;

/** Which of the pieces a heading holds. */
interface HeadingSpan {
  id: string;
  from: number;
  to: number;
}

/** The text as it is read: one string for each block, with its white space collapsed. */
export function readBlocks(nodes: Node[]): string[] {
  return blocksOf(readPieces(nodes, []));
}

/** The same blocks, a line each, and where the headings are among them. */
export function readText(nodes: Node[]): { text: string; headings: TextLayout['headings'] } {
  const spans: HeadingSpan[] = [];
  const pieces = readPieces(nodes, spans);
  const headings: TextLayout['headings'] = [];
  let [text, done] = ['', 0];
  const addUpTo = (end: number): number => {
    const lines = blocksOf(pieces.slice(done, end)).join('\n');
    text += text && lines ? `\n${lines}` : lines;
    done = end;
    return lines.length;
  };
  for (const { id, from, to } of spans) {
    addUpTo(from);
    const length = addUpTo(to);
    if (length === 0) continue;
    const isPlaced = headings.length < MAX_PLACED_HEADINGS;
    headings.push([text.length - length, Math.min(length, MAX_HEADING_LENGTH), isPlaced ? id : '']);
    if (!isPlaced) break;
  }
  addUpTo(pieces.length);
  return { text, headings };
}

/** Adds each outermost heading to `spans`. */
function readPieces(nodes: Node[], spans: HeadingSpan[]): string[] {
  const pieces: string[] = [];
  let inHeading = false;
  const read = (node: Node): void => {
    if (typeof node === 'string') pieces.push(node);
    else if (node.kind === 'list') pieces.push(BOUNDARY);
    else if (node.kind !== 'element') pieces.push(node.text);
    else if (node.tag === 'br') pieces.push(' ');
    else if (!BLOCKS.has(node.tag)) node.children.forEach(read);
    else {
      const from = pieces.push(BOUNDARY);
      const isOutermost = !inHeading && HEADINGS.has(node.tag);
      if (isOutermost) inHeading = true;
      node.children.forEach(read);
      if (isOutermost) {
        spans.push({ id: node.id ?? '', from, to: pieces.length });
        inHeading = false;
      }
      pieces.push(BOUNDARY);
    }
  };
  nodes.forEach(read);
  return pieces;
}

function blocksOf(pieces: string[]): string[] {
  return collapseSpace(pieces.join(''))
    .split(BOUNDARY)
    .map((block) => block.trim())
    .filter(Boolean);
}

export function collapseSpace(text: string): string {
  // Leaves the many single spaces alone, which is several times faster than replacing each.
  return text.replace(/\s{2,}|[^\S ]/g, ' ');
}

/** Cuts a text to at most `length` UTF-16 units, never inside a character. */
export function clip(text: string, length: number): string {
  return text.length <= length ? text : text.slice(0, length).replace(/[\ud800-\udbff]$/, '');
}

const STOP = /[.!?](?=["'”’)\]]*(?: |$))|[。！？]/g;
const CLOSERS = /^["'”’)\]]*/;
const ABBREVIATION = /(?:^|[^\p{L}.])(?:[Ee]\.g|[Ii]\.e|a\.k\.a|[Cc]f|vs|viz|Mrs?|Ms|Dr|Prof|St)$/u;
const ABBREVIATION_OR_END = /(?:^|\P{L})(?:etc|al|Inc|Ltd|Co|Corp|Jr|Ph\.D|resp|approx)$/u;
const INITIAL = /(?:^|[ .("'-])\p{Lu}$/u;
// No surname is one of these, so in "written in C. It is fast" the C is no initial.
const SENTENCE_OPENER =
  /^ (?:It|Its|The|This|That|These|There|They|See|You|We|Our|In|If|For|Also|A(?= )|I(?= ))\b/;
// After these words a letter names a thing, as in "Mac OS X", "in C" and "appendix B".
const NAMING_LETTER =
  /(?:\b(?:\p{Lu}{2,}|[io]n|into|under|than|[Aa]ppendix|[Vv]ersion|[Pp]art|[Pp]lan|System|Objective)[ -]\p{Lu}|\b(?:to|for|from|with|and|or|of|like|as|uses|using) [CX])$/u;
const NEXT_INITIAL = /^ \p{Lu}\./u;
const GOES_ON = /^ [\p{Ll}(]/u;

/**
 * Finds the first sentence of a text whose white space is collapsed. It ends before `end`, which
 * is past any closing quotes, and `fullStop` is the offset of the sign to leave out.
 */
export function firstSentence(text: string): { end: number; fullStop?: number } {
  for (const { 0: sign, index } of text.matchAll(STOP)) {
    const closers = CLOSERS.exec(text.slice(index + 1))?.[0] ?? '';
    const end = index + 1 + closers.length;
    if (!endsSentence(text.slice(Math.max(0, index - 16), index), sign, text.slice(end, end + 10))) continue;
    return sign === '.' || sign === '。' ? { end, fullStop: index } : { end };
  }
  return { end: text.length };
}

function endsSentence(before: string, sign: string, after: string): boolean {
  if (sign === '!' || sign === '?') return !GOES_ON.test(after);
  if (sign !== '.') return true;
  if (before.endsWith('.')) return false;
  if (after === '') return true;
  if (ABBREVIATION.test(before)) return false;
  if (ABBREVIATION_OR_END.test(before)) return !GOES_ON.test(after);
  if (NAMING_LETTER.test(before) && !NEXT_INITIAL.test(after)) return true;
  return !INITIAL.test(before) || SENTENCE_OPENER.test(after);
}
