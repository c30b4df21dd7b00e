import type { TextLayout } from '../markup/document.js';
import { firstMatch } from './first-match.js';
import { mark, type Marked, type Piece } from './marks.js';
import { tellingOf } from './query.js';

const LENGTH = 220;
const LEAD = 60;
/** A hit that is this many characters in may be off the article's first screen. */
const DEEP = 400;
/** The most headings to split into words. */
const MAX_TRIED_HEADINGS = 10;

export interface Hit {
  excerpt: Piece[];
  /** Present if the hit is deep in the article, and empty if no heading is above it. */
  place?: { id?: string; heading?: string };
}

/** An article's best match: a heading that has all the words, or else the first match in its text. */
export function hitIn(text: string, { headings, shown }: TextLayout, query: Marked): Hit {
  const inHeading = matchingHeading(text, headings, query);
  const at = inHeading ?? firstMatch(text, query, shown) ?? 0;
  const excerpt = excerptFrom(text, inHeading ?? boundary(text, at - LEAD), query);
  if (at < DEEP || at >= shown) return { excerpt };
  const [start = 0, length = 0, id] = headings.findLast(([each]) => each <= at) ?? [];
  return { excerpt, place: id ? { id, heading: text.slice(start, start + length).toWellFormed() } : {} };
}

/** The start of the shortest heading that has all the words. */
function matchingHeading(text: string, headings: TextLayout['headings'], query: Marked): number | undefined {
  if (headings.length === 0 || query.required.length === 0) return undefined;
  const phrases = tellingOf(query.required);
  const likely = headings.filter(([start, length]) => {
    const heading = text.slice(start, start + length).toLowerCase();
    // A stem's last letter need not be in the word.
    return phrases.every(({ terms: [term = ''] }) => heading.includes(term.slice(0, -1)));
  });
  likely.sort(([, a], [, b]) => a - b);
  return likely.slice(0, MAX_TRIED_HEADINGS).find(([start, length]) => {
    const heading = text.slice(start, start + length);
    return (
      query.names.every((name) => heading.toLowerCase().includes(name)) &&
      phrases.every(
        (phrase) => firstMatch(heading, { required: [phrase], names: [], signs: [] }) !== undefined,
      )
    );
  })?.[0];
}

/** A stretch of the text around the first match, with the matches marked. */
export function excerptOf(text: string, query: Marked): Piece[] {
  return excerptFrom(text, boundary(text, (firstMatch(text, query) ?? 0) - LEAD), query);
}

function excerptFrom(text: string, start: number, query: Marked): Piece[] {
  const end = boundary(text, start + LENGTH);
  const pieces = mark(text.slice(start, end), query);
  if (start > 0) pieces.unshift({ text: '…', marked: false });
  if (end < text.length) pieces.push({ text: '…', marked: false });
  return pieces;
}

/** A place near this one that splits no character and, if it can be helped, no word. */
function boundary(text: string, near: number): number {
  if (near <= 0) return 0;
  if (near >= text.length) return text.length;
  const space = text.slice(near, near + 20).search(/\s/);
  if (space >= 0) return near + space;
  return /[\udc00-\udfff]/.test(text.charAt(near)) ? near + 1 : near;
}
