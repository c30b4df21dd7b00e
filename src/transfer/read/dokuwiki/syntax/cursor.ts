import { createFinder, type Finder } from '../../../../markup/scan/finder.js';
import type { PageContext } from './links.js';
import type { Style } from './tokens.js';

/** Footnotes and the tags of plugins nest this deep. A deeper one is text. */
const MAX_DEPTH = 20;

/** What all parts of a page share. */
export interface Page extends PageContext {
  footnotes: string[];
  /** Reads blocks up to the end of the text or of an open container. If `isTight`, text gets no `<p>`. */
  readBlocks: (cursor: Cursor, isTight?: boolean) => string;
}

/** A place in a text, and what is open there. It only moves forward. */
export class Cursor {
  at = 0;
  /** The inline tags that are open. They may run on over lines and cells. */
  readonly spans: { name: string; style: Style }[] = [];
  /** The end of each open container: `))`, or the start of a closing tag. */
  private readonly closers: string[] = [];
  private readonly finders = new Map<string, Finder>();
  private lastClosings: Map<string, number> | undefined;

  constructor(
    readonly text: string,
    readonly page: Page,
  ) {}

  /** Matches a sticky pattern here, or a global one from here on, without moving. */
  peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text);
  }

  /** Where the source of a regular expression next matches, or Infinity. Asking again costs no second search. */
  next(pattern: string): number {
    const finder = this.finders.get(pattern) ?? createFinder(this.text, new RegExp(pattern, 'g'));
    this.finders.set(pattern, finder);
    return finder(this.at);
  }

  /** Whether a closing tag of this name is still to come. */
  closesLater(name: string): boolean {
    this.lastClosings ??= new Map(
      Array.from(this.text.matchAll(/<\/(\w+)[>|]/g), (found) => [found[1]!, found.index]),
    );
    return (this.lastClosings.get(name) ?? -1) > this.at;
  }

  /** Moves on to `end`, and returns the text on the way. */
  takeTo(end: number): string {
    const taken = this.text.slice(this.at, end);
    this.at += taken.length;
    return taken;
  }

  /** Moves past `closer`, or to the end if there is none, and returns the text before it. */
  takeUntil(closer: string): string {
    const found = this.text.indexOf(closer, this.at);
    const taken = this.takeTo(found < 0 ? Infinity : found);
    if (found >= 0) this.at += closer.length;
    return taken;
  }

  get canNest(): boolean {
    return this.closers.length + this.spans.length < MAX_DEPTH;
  }

  /** Whether the text ends here, or one of the open containers does. */
  get isAtEnd(): boolean {
    return this.at >= this.text.length || this.closers.some((closer) => this.isAt(closer));
  }

  isAt(closer: string): boolean {
    if (!this.text.startsWith(closer, this.at)) return false;
    return closer === '))' || /[>|]/.test(this.text[this.at + closer.length] ?? '');
  }

  /** Reads the content of a container, and stops before its closer or that of an outer one. */
  readInside(closer: string, isTight = false): string {
    this.closers.push(closer);
    const html = this.page.readBlocks(this, isTight);
    this.closers.pop();
    return html;
  }
}
