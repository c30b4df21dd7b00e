const STOP = /[.!?](?=["'”’)\]]*(?: |$))|[。！？]/g;
const CLOSERS = /^["'”’)\]]*/;
const ABBREVIATION = /(?:^|[^\p{L}.])(?:[Ee]\.g|[Ii]\.e|a\.k\.a|[Cc]f|vs|viz|Mrs?|Ms|Dr|Prof|St)$/u;
const ABBREVIATION_OR_END = /(?:^|\P{L})(?:etc|al|Inc|Ltd|Co|Corp|Jr|Ph\.D|resp|approx)$/u;
const INITIAL = /(?:^|[ .("'-])\p{Lu}$/u;
// No surname is one of these, so in "written in C. It is fast" the C is no initial.
const SENTENCE_OPENER = /^ (?:It|Its|The|This|That|These|There|They|See|You|We)\b/;
const GOES_ON = /^ [\p{Ll}(]/u;

/**
 * Finds the first sentence of a text whose white space is collapsed. It ends before `end`, which
 * is past any closing quotes, and `fullStop` is the offset of the sign to leave out.
 */
export function firstSentence(text: string): { end: number; fullStop?: number } {
  for (const { 0: sign, index } of text.matchAll(STOP)) {
    const closers = CLOSERS.exec(text.slice(index + 1))?.[0] ?? '';
    const end = index + 1 + closers.length;
    if (!endsSentence(text.slice(Math.max(0, index - 10), index), sign, text.slice(end, end + 10))) continue;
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
  return !INITIAL.test(before) || SENTENCE_OPENER.test(after);
}
