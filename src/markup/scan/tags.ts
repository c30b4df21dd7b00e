import { ALLOWED_ATTRIBUTES } from '../sanitize/whitelist.js';
import { BLANK_LINE, createFinder } from './finder.js';

export interface Tag {
  name: string;
  closing: boolean;
  /** The values are not decoded yet. One without `=` is `bare`, and `openQuote` means that its quote is not closed. */
  attributes: { name: string; value: string; offset: number; bare: boolean; openQuote: boolean }[];
  end: number;
}

/** What starts like a tag and is text. `fault` tells the author why. */
export interface BrokenTag {
  fault: string;
}

const NAME = /<(\/?)([a-z][a-z\d:-]*)(?=[ \t\n\f/>]|$)/iy;
const GAP = /[ \t\n\f/]*/y;
const ATTRIBUTE_NAME = /([^ \t\n\f/<>][^ \t\n\f/<>=]*)([ \t\n\f]*=[ \t\n\f]*)?/y;
const UNQUOTED = /[^ \t\n\f<>]*/y;
const AFTER_VALUE = /[ \t\n\f/>]/;

/** The attributes that pages write without a value. */
const FLAGS = new Set([
  ...Object.values(ALLOWED_ATTRIBUTES).flat(),
  ...`allowfullscreen async autofocus autoplay border checked compact contenteditable controls crossorigin defer
    disabled download hidden ismap itemscope loop multiple muted noresize noshade novalidate nowrap open readonly
    required scoped selected`.split(/\s+/),
]);

/**
 * Makes a reader of tags, whose offsets must never decrease. It follows HTML, with exceptions that save text:
 * a tag must reach its `>` before another `<` or a blank line, an end tag holds only its name, and a start
 * tag does not go on with a plain word, as the comparison in `x<b and y>c` does.
 */
export function createTagReader(
  source: string,
  isElement: (name: string, offset: number) => boolean,
): (offset: number) => Tag | BrokenTag | undefined {
  const nextBlankLine = createFinder(source, new RegExp(BLANK_LINE, 'g'));
  // Offsets known to lead to no `>`. Quotes can hide many `<` in an unfinished tag, and each would rescan it.
  const deadEnds = new Set<number>();

  return (offset) => {
    NAME.lastIndex = offset;
    const opening = NAME.exec(source);
    const name = opening?.[2]?.toLowerCase();
    if (name === undefined || !isElement(name, offset)) return undefined;

    const closing = opening?.[1] === '/';
    const limit = nextBlankLine(offset);
    const attributes: Tag['attributes'] = [];
    for (let at = NAME.lastIndex; ;) {
      GAP.lastIndex = at;
      GAP.test(source);
      const start = GAP.lastIndex;
      if (start > limit) break;
      if (source[start] === '>') return { name, closing, attributes, end: start + 1 };
      const read = closing || deadEnds.has(start) ? undefined : readAttribute(source, start, limit);
      if (!read || (attributes.length === 0 && isWord(read.attribute))) break;
      attributes.push(read.attribute);
      at = read.end;
    }
    for (const attribute of attributes) deadEnds.add(attribute.offset);
    return {
      fault: closing
        ? `"</${name}" lacks its ">", and stays text.`
        : `"<${name}" is not a whole tag, and stays text. If it is meant as text, write &lt; for its "<".`,
    };
  };
}

type Attribute = Tag['attributes'][number];

function isWord({ name, bare }: Attribute): boolean {
  return bare && !FLAGS.has(name) && !name.startsWith('data-');
}

function readAttribute(
  source: string,
  offset: number,
  limit: number,
): { attribute: Attribute; end: number } | undefined {
  ATTRIBUTE_NAME.lastIndex = offset;
  const [, typedName, equals] = ATTRIBUTE_NAME.exec(source) ?? [];
  if (typedName === undefined) return undefined;
  const bare = equals === undefined;
  const start = ATTRIBUTE_NAME.lastIndex;
  const {
    value,
    end,
    openQuote = false,
  } = bare ? { value: '', end: start } : readValue(source, start, limit);
  return { attribute: { name: typedName.toLowerCase(), value, offset, bare, openQuote }, end };
}

/** A value whose quote is left open is read as if it had none. */
function readValue(
  source: string,
  start: number,
  limit: number,
): { value: string; end: number; openQuote?: boolean } {
  const sign = source.charAt(start);
  const quoted = sign === '"' || sign === "'";
  const close = quoted ? source.indexOf(sign, start + 1) : -1;
  if (close !== -1 && close < limit) {
    const value = source.slice(start + 1, close);
    // In `href="a>b</a> <a href="c">`, the second quote opens another value.
    if (!value.includes('>') || AFTER_VALUE.test(source.charAt(close + 1))) return { value, end: close + 1 };
  }
  UNQUOTED.lastIndex = quoted ? start + 1 : start;
  return { value: UNQUOTED.exec(source)?.[0] ?? '', end: UNQUOTED.lastIndex, openQuote: quoted };
}
