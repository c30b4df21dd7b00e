import { byteLength } from '../../text.js';
import type { Document, Summary } from '../document.js';
import { libraryNamesIn } from '../library-names.js';
import { assemble } from '../sanitize/assemble.js';
import { sanitize } from '../sanitize/sanitize.js';
import { element, NO_ATTRIBUTES, type Element, type Node } from '../tree/nodes.js';
import { firstParagraph, type Span } from './first-paragraph.js';
import { firstSentence } from './plain-text.js';

const MAX_CHARACTERS = 300;
// Room for that many characters of two UTF-16 units each, and for a look at what follows them.
const LOOKAHEAD = 2 * MAX_CHARACTERS + 20;
// A summary is kept small because a topic list reads thousands. Plain text alone always fits.
const MAX_JSON_BYTES = 2400;

/** The article's first sentence, with its links and inline code. */
export function summarize(nodes: Node[]): Pick<Document, 'summary' | 'summaryText'> {
  const spans = shorten(sentenceOf(slice(firstParagraph(nodes), 0, LOOKAHEAD)));
  let marked = spans.length;
  let summary = toSummary(spans, marked);
  while (marked > 0 && byteLength(JSON.stringify(summary)) > MAX_JSON_BYTES) {
    marked = Math.floor(marked * 0.75);
    summary = toSummary(spans, marked);
  }
  return { summary, summaryText: textOf(spans) };
}

const textOf = (spans: Span[]): string => spans.map((span) => span.text).join('');

function sentenceOf(spans: Span[]): Span[] {
  // No sentence ends inside a link or code, so their signs are hidden from the search.
  const masked = spans.map(({ text, leaf, link }) =>
    leaf || link ? text.replace(/[.!?。！？]/g, '_') : text,
  );
  const { end, fullStop } = firstSentence(masked.join(''));
  if (fullStop === undefined) return slice(spans, 0, end);
  return [
    ...slice(spans, 0, textOf(spans).slice(0, fullStop).trimEnd().length),
    ...slice(spans, fullStop + 1, end),
  ];
}

function shorten(spans: Span[]): Span[] {
  const characters = [...textOf(spans)];
  if (characters.length <= MAX_CHARACTERS) return spans;
  const room = characters.slice(0, MAX_CHARACTERS - 1).join('');
  const lastSpace = room.lastIndexOf(' ');
  return [...slice(spans, 0, lastSpace > room.length - 40 ? lastSpace : room.length), { text: '…' }];
}

function slice(spans: Span[], from: number, to: number): Span[] {
  const kept: Span[] = [];
  let offset = 0;
  for (const span of spans) {
    if (offset >= to) break;
    const text = span.text.slice(Math.max(0, from - offset), to - offset);
    if (text) kept.push({ ...span, text });
    offset += span.text.length;
  }
  return kept;
}

/** Only the first `marked` spans keep their markup. */
function toSummary(spans: Span[], marked: number): Summary {
  const nodes: Node[] = [];
  const linkKeys = new Set<string>();
  let open: { link: Element; children: Node[] } | undefined;
  for (const { text, leaf, link } of spans.slice(0, marked)) {
    if (link !== open?.link) {
      open = link && { link, children: [] };
      if (open) nodes.push(element('a', { href: open.link.attributes.href ?? '' }, open.children));
    }
    const shown = leaf ? { ...leaf, text } : text;
    (open?.children ?? nodes).push(
      leaf?.kind === 'verbatim' ? element('code', NO_ATTRIBUTES, [shown]) : shown,
    );
    if (leaf?.kind === 'link' || leaf?.kind === 'topic') linkKeys.add(leaf.key);
  }
  nodes.push(textOf(spans.slice(marked)));
  const parts = assemble(sanitize(nodes));
  const libraryNames = libraryNamesIn(parts);
  return { parts, linkKeys: [...linkKeys], ...(libraryNames && { libraryNames }) };
}
