import { keepAttributes } from './attributes.js';
import { createFinder, type Finder } from './finder.js';
import type { Token } from './nodes.js';
import { createFormReader, FORM_OPENER } from './scan-form.js';
import { isRaw, readRaw } from './scan-literal.js';
import { createTagReader, type Tag } from './scan-tag.js';
import { readBareUrl, URL_OPENER } from './scan-url.js';
import type { Warn } from './warnings.js';
import { ALLOWED_ELEMENTS, DROPPED_BLOCKS, DROPPED_ELEMENTS } from './whitelist.js';

const LANDMARK = new RegExp(
  `<[!/A-Za-z]|\\n[ \\t]*\\n[ \\t\\n]*|${FORM_OPENER.source}|${URL_OPENER.source}`,
  'g',
);
const BLANK: Token = { kind: 'blank' };
const SPACE: Token = { kind: 'text', html: ' ' };

/** Cuts a source into tokens, in one pass. Only tags and attributes of the whitelist come out of it. */
export function scan(source: string, warn: Warn): Token[] {
  return new Scanner(source, warn).run();
}

class Scanner {
  private readonly tokens: Token[] = [];
  private readonly readTag: ReturnType<typeof createTagReader>;
  private readonly readForm: ReturnType<typeof createFormReader>;
  private readonly nextCommentEnd: Finder;
  /** Where the text that is in no token yet starts. */
  private textStart = 0;
  /** Inside <svg> and <math> any name is an element's. */
  private foreignDepth = 0;

  constructor(
    private readonly source: string,
    private readonly warn: Warn,
  ) {
    const isElement = (name: string): boolean =>
      ALLOWED_ELEMENTS.has(name) || DROPPED_ELEMENTS.has(name) || this.foreignDepth > 0;
    this.readTag = createTagReader(source, isElement);
    this.readForm = createFormReader(source, warn);
    this.nextCommentEnd = createFinder(source, /--!?>/g);
  }

  run(): Token[] {
    LANDMARK.lastIndex = 0;
    for (let match; (match = LANDMARK.exec(this.source));) {
      LANDMARK.lastIndex = this.read(match.index, match[0]) ?? match.index + 1;
    }
    this.take(this.source.length, this.source.length);
    return this.tokens;
  }

  /** Gives the offset to go on from, or nothing if the landmark is only text. */
  private read(offset: number, landmark: string): number | undefined {
    if (landmark === '<!') return this.comment(offset);
    if (landmark.startsWith('<')) return this.tag(offset);
    if (landmark.startsWith('\n')) return this.take(offset, offset + landmark.length, BLANK);
    if (landmark.endsWith('(')) {
      const form = this.readForm(offset, landmark);
      return form && this.take(offset, form.end, form.token);
    }
    const { url, end, scanned } = readBareUrl(this.source, offset);
    if (url !== undefined) this.take(offset, end, { kind: 'url', url, offset });
    return scanned;
  }

  /** Replaces a stretch of the source with a token, or with nothing. */
  private take(start: number, end: number, token?: Token): number {
    if (start > this.textStart) {
      this.tokens.push({
        kind: 'text',
        html: this.source.slice(this.textStart, start).replaceAll('<', '&lt;'),
      });
    }
    if (token) this.tokens.push(token);
    this.textStart = end;
    return end;
  }

  private comment(offset: number): number | undefined {
    if (!this.source.startsWith('<!--', offset)) return undefined;
    const close = this.nextCommentEnd(offset + 2);
    if (close !== Infinity) return this.take(offset, this.source.indexOf('>', close) + 1);
    this.warn(offset, 'The comment is not closed, and stays text.');
    return undefined;
  }

  private tag(offset: number): number | undefined {
    const tag = this.readTag(offset);
    if (!tag) return undefined;
    const { name, closing, end } = tag;
    if (isRaw(name) && !closing) {
      const raw = readRaw(this.source, offset, name, tag, this.warn);
      return this.take(offset, raw.end, raw.token);
    }
    if (!ALLOWED_ELEMENTS.has(name)) return this.drop(offset, tag);
    if (closing) return this.take(offset, end, { kind: 'end', tag: name });
    return this.take(offset, end, {
      kind: 'start',
      tag: name,
      attributes: keepAttributes(tag, this.warn),
      offset,
    });
  }

  private drop(offset: number, { name, closing, selfClosing, end }: Tag): number {
    if (!closing && DROPPED_ELEMENTS.has(name)) {
      this.warn(offset, `The element <${name}> is not allowed: its tags are dropped.`);
    }
    if ((name === 'svg' || name === 'math') && !selfClosing) {
      this.foreignDepth = Math.max(0, this.foreignDepth + (closing ? -1 : 1));
    }
    return this.take(offset, end, DROPPED_BLOCKS.has(name) ? SPACE : undefined);
  }
}
