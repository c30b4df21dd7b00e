// Which characters of a source are shown. This follows the markup only roughly: where it errs, a spot is
// still found by the characters that do agree.
import { PRINTED_OBJECT } from '../../printed-object.js';
import { SHORT_FORM_MARKER } from '../../short-form-marker.js';
import { countWhile, ShownText, type Side } from '../shown-text.js';

/** A stretch of the source, and what it shows. The two differ in length only for an entity. */
interface Stretch {
  from: number;
  to: number;
  text: string;
}

/** Long stretches are cut, so that finding a character in one stays cheap. */
const MAX_STRETCH = 2000;
const MARKUP = new RegExp(
  [
    String.raw`(?<object>(?<!\w)(?=#<[A-Z(])${PRINTED_OBJECT})`,
    '<!--',
    String.raw`<(?<slash>/?)(?<tag>[a-zA-Z][a-zA-Z\d]*)(?:[\s/](?:=\s*"[^"<]*"|[^<>]){0,4000}?)?>`,
    String.raw`(?<form>${SHORT_FORM_MARKER})\((?<argument>(?:\\\)|(?!\n[ \t]*\n|<(?:pre|code)[\s/>])[^)]){1,1000})(?<!\\)\)`,
    String.raw`(?<entity>&(?:#[xX]?[\da-fA-F]{1,8};?|[a-zA-Z][a-zA-Z\d]{1,31};))`,
  ].join('|'),
  'g',
);
/** What the wiki takes for an element, though browsers have forgotten it. */
const OBSOLETE = /^(?:applet|bgsound|blink|isindex|keygen|multicol|nextid|spacer|svg|math)$/;

/** The text that a source shows, with the position in the source of each character. */
export class SourceText extends ShownText<Stretch> {
  constructor(source: string) {
    super(stretchesOf(source));
  }

  /** The offset of a position in the source. One inside markup counts as after it. */
  offsetOf(position: number): number {
    const index = countWhile(this.pieces, ({ to }) => to <= position);
    return this.offsetIn(index, Math.max(0, position - (this.pieces[index]?.from ?? 0)));
  }

  /** The position before the next character, or after the previous one. */
  positionOf(offset: number, side: Side): number {
    const found = this.characterAt(offset, side);
    if (!found) return 0;
    const { from, to, text } = found.piece;
    if (text.length !== to - from) return side === 'next' ? from : to;
    return from + found.index + (side === 'next' ? 0 : 1);
  }
}

function stretchesOf(source: string): Stretch[] {
  const stretches: Stretch[] = [];
  const show = (start: number, end: number): void => {
    for (let from = start; from < end; from += MAX_STRETCH) {
      const to = Math.min(end, from + MAX_STRETCH);
      stretches.push({ from, to, text: source.slice(from, to) });
    }
  };
  const unclosed = new Set<string>();
  /** The first match after a position. An end that is missing is sought only once. */
  const seek = (pattern: string, from: number): { start: number; end: number } | undefined => {
    if (unclosed.has(pattern)) return undefined;
    const sought = new RegExp(pattern, 'gi');
    sought.lastIndex = from;
    const match = sought.exec(source);
    if (!match) unclosed.add(pattern);
    return match ? { start: match.index, end: sought.lastIndex } : undefined;
  };

  let done = 0;
  MARKUP.lastIndex = 0;
  for (let match; (match = MARKUP.exec(source));) {
    const { object, slash, tag, form, argument = '', entity } = match.groups ?? {};
    const name = tag?.toLowerCase();
    if (object || (name && !isElement(name))) {
      if (name) MARKUP.lastIndex = match.index + 1;
      continue;
    }
    let end = MARKUP.lastIndex;
    show(done, match.index);
    if (entity) stretches.push({ from: match.index, to: end, text: decode(entity) });
    else if (form) {
      const start = end - 1 - argument.length;
      for (const [from, to] of shownOfArgument(form, argument)) show(start + from, start + to);
    } else if (!name) {
      const close = seek('--!?>', match.index + 2);
      if (close) end = close.end;
      else show(match.index, end);
    } else if (!slash && (name === 'pre' || name === 'code')) {
      const close = seek(String.raw`</${name}(?:[\s/]*>|(?=\s))`, end);
      show(end, close?.start ?? source.length);
      end = close?.end ?? source.length;
    } else if (!slash && (name === 'script' || name === 'style')) end = seek(`</${name}>`, end)?.end ?? end;
    done = MARKUP.lastIndex = end;
  }
  show(done, source.length);
  return stretches;
}

/** The ranges of a short form's argument that are shown: its label or else its title, without escapes. */
function shownOfArgument(form: string, argument: string): [number, number][] {
  if (form === '/' || form === '_P' || (form === '_Q' && argument.trim() === '-')) return [];
  const bar = form === '_H' ? -1 : argument.search(/(?<!\\)\|/);
  const isLabelled = bar !== -1 && argument.slice(bar + 1).trim() !== '';
  const end = isLabelled || bar === -1 ? argument.length : bar;
  let from = isLabelled ? bar + 1 : 0;
  const ranges: [number, number][] = [];
  for (const { index } of argument.includes('\\') ? argument.matchAll(/\\[)|]/g) : []) {
    if (index < from || index >= end) continue;
    ranges.push([from, index]);
    from = index + 1;
  }
  return [...ranges, [from, end]];
}

function remembering<Result>(compute: (key: string) => Result): (key: string) => Result {
  const known = new Map<string, Result>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Result;
  };
}

/** Any other name, as in `List<T>`, is text. */
const isElement = remembering(
  (name) => OBSOLETE.test(name) || !(document.createElement(name) instanceof HTMLUnknownElement),
);

const decode = remembering((entity) => {
  const template = document.createElement('template');
  template.innerHTML = entity;
  return template.content.textContent;
});
