import { keepAttributes } from '../sanitize/attributes.js';
import { ALLOWED_ELEMENTS, DROPPED_BLOCKS, DROPPED_ELEMENTS } from '../sanitize/whitelist.js';
import type { Token } from '../tree/nodes.js';
import type { Warn } from '../warnings.js';
import { readBareUrl, URL_OPENER } from './bare-urls.js';
import { ENCLOSURES, pairEnclosures } from './enclosures.js';
import { BLANK_LINE, createFinder, type Finder } from './finder.js';
import { isLiteral, readLiteral } from './literals.js';
import { OBJECT_OPENER, skipPrintedObject } from './printed-objects.js';
import { createShortFormReader, SHORT_FORM_OPENER } from './short-forms.js';
import { createTagReader, type Tag } from './tags.js';

const OPENER = new RegExp(
  `<[!?/A-Za-z]|\\n[ \\t]*\\n[ \\t\\n]*|${OBJECT_OPENER.source}|${SHORT_FORM_OPENER.source}|${URL_OPENER.source}`,
  'g',
);
const DOCTYPE = /(?:<\?xml\s[^<>]*>\s*)?<!doctype\s+html(?:[^<>\n]|\n(?![ \t]*\n)){0,300}>/iy;
const BLANK: Token = { kind: 'blank' };
const SPACE: Token = { kind: 'text', html: ' ' };

/** Cuts a source into tokens, in one pass. Only tags and attributes of the whitelist come out of it. */
export function scan(source: string, warn: Warn): Token[] {
  return new Scanner(source, warn).run();
}

class Scanner {
  private readonly tokens: Token[] = [];
  private readonly readTag: ReturnType<typeof createTagReader>;
  private readonly readShortForm: ReturnType<typeof createShortFormReader>;
  private readonly nextCommentEnd: Finder;
  /** Where the text that is in no token yet starts. */
  private textStart = 0;
  /** Where the present <svg> or <math> ends. Inside them any name is an element's. */
  private foreignEnd = 0;
  private enclosureEnds?: Map<number, number>;

  constructor(
    private readonly source: string,
    private readonly warn: Warn,
  ) {
    const isElement = (name: string, offset: number): boolean =>
      ALLOWED_ELEMENTS.has(name) || DROPPED_ELEMENTS.has(name) || offset < this.foreignEnd;
    this.readTag = createTagReader(source, isElement);
    this.readShortForm = createShortFormReader(source, warn);
    this.nextCommentEnd = createFinder(source, /--!?>/g);
  }

  run(): Token[] {
    OPENER.lastIndex = 0;
    for (let match; (match = OPENER.exec(this.source));) {
      OPENER.lastIndex = this.read(match.index, match[0]) ?? match.index + 1;
    }
    this.take(this.source.length, this.source.length);
    return this.tokens;
  }

  /** Reads what `opener` starts. Returns the offset to go on from, or nothing if it is only text. */
  private read(offset: number, opener: string): number | undefined {
    if (opener === '<!' || opener === '<?') return this.comment(offset) ?? this.doctype(offset);
    if (opener === '#<') return skipPrintedObject(this.source, offset);
    if (opener.startsWith('<')) return this.tag(offset);
    if (opener.startsWith('\n')) return this.take(offset, offset + opener.length, BLANK);
    if (opener.endsWith('(')) {
      const found = this.readShortForm(offset, opener);
      return found && this.take(offset, found.end, found.token);
    }
    const { url, end, scanned } = readBareUrl(this.source, offset);
    if (url !== undefined) this.take(offset, end, { kind: 'url', url, offset });
    return scanned;
  }

  /** Replaces a stretch of the source with a token, or with nothing. */
  private take(start: number, end: number, token?: Token): number {
    if (start > this.textStart) {
      const html = this.source.slice(this.textStart, start).replaceAll('<', '&lt;');
      this.tokens.push({ kind: 'text', html, offset: this.textStart });
    }
    if (token) this.tokens.push(token);
    this.textStart = end;
    return end;
  }

  private comment(offset: number): number | undefined {
    if (!this.source.startsWith('<!--', offset)) return undefined;
    const close = this.nextCommentEnd(offset + 2);
    if (close === Infinity) {
      this.warn(offset, 'The comment is not closed, and stays text.');
      return undefined;
    }
    const inside = this.source.slice(offset + 2, close);
    if (inside.includes('<!--') && BLANK_LINE.test(inside)) {
      this.warn(offset, 'The comment hides all up to the end of a later one. Its own "-->" may be missing.');
    }
    return this.take(offset, this.source.indexOf('>', close) + 1);
  }

  private doctype(offset: number): number | undefined {
    DOCTYPE.lastIndex = offset;
    if (!DOCTYPE.test(this.source)) return undefined;
    this.warn(offset, 'A doctype is not allowed, and is dropped.');
    return this.take(offset, DOCTYPE.lastIndex);
  }

  private tag(offset: number): number | undefined {
    const tag = this.readTag(offset);
    if (!tag) return undefined;
    if ('fault' in tag) {
      this.warn(offset, tag.fault);
      return undefined;
    }
    const { name, closing, end } = tag;
    if (isLiteral(name) && !closing) {
      const literal = readLiteral(this.source, offset, name, tag, this.warn);
      return this.take(offset, literal.end, literal.token);
    }
    if (ENCLOSURES.has(name) && !closing) return this.enclosure(offset, tag);
    if (!ALLOWED_ELEMENTS.has(name)) return this.drop(offset, tag);
    if (closing) return this.take(offset, end, { kind: 'end', tag: name });
    const attributes = keepAttributes(tag, this.warn);
    return this.take(offset, end, { kind: 'start', tag: name, attributes, offset });
  }

  private enclosure(offset: number, tag: Tag): number {
    const end = (this.enclosureEnds ??= pairEnclosures(this.source)).get(offset);
    if (end === undefined || end < tag.end) {
      this.warn(offset, `<${tag.name}> is not closed, and stays text.`);
      return tag.end;
    }
    if (tag.name === 'svg' || tag.name === 'math') {
      this.foreignEnd = Math.max(this.foreignEnd, end);
      return this.drop(offset, tag);
    }
    this.warn(offset, `The element <${tag.name}> is not allowed, and is dropped with its text.`);
    return this.take(offset, end);
  }

  private drop(offset: number, { name, closing, end }: Tag): number {
    if (!closing && DROPPED_ELEMENTS.has(name)) {
      this.warn(offset, `The element <${name}> is not allowed: its tags are dropped.`);
    }
    return this.take(offset, end, DROPPED_BLOCKS.has(name) ? SPACE : undefined);
  }
}
