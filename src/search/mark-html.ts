import { BLOCKS } from '../markup/sanitize/whitelist.js';
import { firstMatch } from './first-match.js';
import { matchesIn } from './marks.js';
import { parseQuery } from './query.js';
import type { Range } from './words.js';

/** The id of the mark on the match that an excerpt shows. */
export const MATCH_ID = 'ui:match';
const MAX_MARKS = 2_000;

/** Rendered HTML escapes these signs everywhere but in its tags, and no others. */
const SIGNS: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"' };
const TOKEN = /<\/?(\w+)[^>]*>|&(?:amp|lt|gt|quot);|[^<&]+|[<&]/g;

/** A rendered article with the matches of a query in `<mark>`. A match that crosses a tag is marked in parts. */
export function markHtml(html: string, typed: string): string {
  const query = parseQuery(typed);
  const tokens = Array.from(html.matchAll(TOKEN), ([source, tag]) => {
    const isBreak = tag !== undefined && (BLOCKS.has(tag) || tag === 'br');
    return { source, isTag: tag !== undefined, read: tag ? (isBreak ? '\n' : '') : source };
  });
  for (const token of tokens)
    if (token.source.startsWith('&')) token.read = SIGNS[token.source] ?? token.source;
  const text = tokens.map(({ read }) => read).join('');
  const ranges = merged(matchesIn(text, query));
  let awaited = firstMatch(text, query) ?? 0;

  const pieces: string[] = [];
  let [start, next] = [0, 0];
  for (const { source, isTag, read } of tokens) {
    let done = 0;
    // White space alone may stand where no element can, as between the rows of a table.
    for (
      let range;
      !isTag && read.trim() !== '' && (range = ranges[next]) && range[0] < start + read.length;
      next++
    ) {
      if (range[1] <= start) continue;
      const from = Math.max(0, range[0] - start);
      const to = source === read ? Math.min(read.length, range[1] - start) : source.length;
      const opening = range[1] > awaited ? `<mark id="${MATCH_ID}">` : '<mark>';
      if (range[1] > awaited) awaited = Infinity;
      pieces.push(source.slice(done, from), opening, source.slice(from, to), '</mark>');
      done = to;
      if (range[1] > start + read.length) break;
    }
    pieces.push(source.slice(done));
    start += read.length;
  }
  return pieces.join('');
}

function merged(ranges: Range[]): Range[] {
  const kept: Range[] = [];
  for (const [start, end] of ranges) {
    const last = kept.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else if (kept.length === MAX_MARKS) break;
    else kept.push([start, end]);
  }
  return kept;
}
