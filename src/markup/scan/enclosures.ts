import { BLANK_LINE } from './finder.js';

/** Elements whose inside is not read as the article's text is. A mere mention of one must not open it. */
export const ENCLOSURES = new Set(['script', 'style', 'svg', 'math']);

const TAG = /<(script|style|svg|math)(?=[\s/>])(?:[^<>]*\/(>))?|<\/(script|style|svg|math)[ \t]*\n?[ \t]*>/gi;

/** Maps the offset of each enclosure's start tag to the end of its end tag. One that is never closed is left out. */
export function pairEnclosures(source: string): Map<number, number> {
  const ends = new Map<number, number>();
  const open = new Map<string, number[]>([...ENCLOSURES].map((name) => [name, []]));
  for (const { 0: text, 1: opened, 2: selfClosed, 3: closed, index } of source.matchAll(TAG)) {
    const name = (opened ?? closed ?? '').toLowerCase();
    const starts = open.get(name) ?? [];
    const end = index + text.length;
    const nests = name === 'svg' || name === 'math';
    if (opened) {
      if (selfClosed) ends.set(index, end);
      // A browser reads `<script/>` on to an end tag.
      if (!selfClosed || !nests) starts.push(index);
    } else {
      let start = starts.pop();
      if (start !== undefined) ends.set(start, end);
      if (nests) continue;
      // Scripts do not nest, but one may quote its start tag. A start tag paragraphs earlier is a mention.
      for (const earlier of starts.splice(0).reverse()) {
        if (BLANK_LINE.test(source.slice(earlier, start))) break;
        ends.set((start = earlier), end);
      }
    }
  }
  return ends;
}
