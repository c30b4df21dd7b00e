// Finds the elements around a position, in one pass over the tags.

export interface OpenElement {
  name: string;
  tag: string;
  /** Where its start tag begins, and where its content does. */
  start: number;
  content: number;
}

const TAG = /<!--|<(\/?)([a-z][a-z\d]*)(?:[\s/][^<>]*)?>/gi;
/** The elements with an end tag that people write. Other names, as in `List<T>`, are text. */
const PAIRED = new Set(
  `a abbr b big blockquote caption center cite code dd del details dfn div dl dt em figcaption figure h1 h2 h3
  h4 h5 h6 i ins kbd li mark ol p pre q s samp small span strike strong sub summary sup table tbody td tfoot
  th thead tr tt u ul var`.split(/\s+/),
);
const LITERAL_ENDS: Record<string, RegExp> = {
  pre: /<\/pre(?:[\s/]*>|(?=\s|$))/gi,
  code: /<\/code(?:[\s/]*>|(?=\s|$))/gi,
  comment: /-->/g,
};
/** How many open elements are remembered. This keeps the pass linear where tags are never closed. */
const MAX_DEPTH = 64;
/** How far back elements are looked for. Further back only literals count, which are much quicker to find. */
const REACH = 50_000;
const LITERAL_START = /<!--|<(pre|code)(?:[\s/][^<>]*)?>/gi;

export const isLiteral = (element?: OpenElement): boolean => !!element && element.name in LITERAL_ENDS;

/** The elements that are open at a position, innermost last. A comment is a literal named "comment". */
export function openAt(text: string, at: number): OpenElement[] {
  const before = text.slice(0, at);
  const open: OpenElement[] = [];
  const tags = new RegExp(TAG);
  tags.lastIndex = outsideLiterals(before, Math.max(0, at - REACH));
  for (let match; (match = tags.exec(before));) {
    const [tag, slash, written] = match;
    const name = written?.toLowerCase() ?? 'comment';
    if (written && (!PAIRED.has(name) || startsPrintedObject(before, match.index))) continue;
    const element = { name, tag, start: match.index, content: tags.lastIndex };
    const literalEnd = LITERAL_ENDS[name];
    if (slash) {
      const index = open.findLastIndex((each) => each.name === name);
      if (index >= 0) open.length = index;
    } else if (literalEnd) {
      literalEnd.lastIndex = tags.lastIndex;
      if (!literalEnd.test(before)) return [...open, element];
      tags.lastIndex = literalEnd.lastIndex;
    } else {
      if (/^(?:li|p)$/.test(name) && open.at(-1)?.name === name) open.pop();
      if (open.push(element) > MAX_DEPTH) open.shift();
    }
  }
  return open;
}

/** This position, or the start of the literal that holds it. */
function outsideLiterals(text: string, at: number): number {
  const starts = new RegExp(LITERAL_START);
  for (let match; (match = starts.exec(text)) && match.index < at;) {
    const end = LITERAL_ENDS[match[1]?.toLowerCase() ?? 'comment'];
    if (!end || (match[1] && startsPrintedObject(text, match.index))) continue;
    end.lastIndex = starts.lastIndex;
    if (!end.test(text) || end.lastIndex > at) return match.index;
    starts.lastIndex = end.lastIndex;
  }
  return at;
}

function startsPrintedObject(text: string, at: number): boolean {
  return text[at - 1] === '#' && text[at + 1] !== '/' && !/\w/.test(text.charAt(at - 2));
}

/** The end tag of an element that is open at this position. */
export function endTagOf(text: string, { name }: OpenElement, at: number): [number, number] | undefined {
  const tags = new RegExp(`<(/?)${name}(?:\\s[^<>]*)?>`, 'gi');
  tags.lastIndex = at;
  let depth = 1;
  for (let match; (match = tags.exec(text));) {
    if (match[1]) depth--;
    else if (!(name in LITERAL_ENDS)) depth++;
    if (depth === 0) return [match.index, tags.lastIndex];
  }
  return undefined;
}
