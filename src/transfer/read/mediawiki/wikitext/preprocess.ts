// Finds what MediaWiki reads before all else: comments, extension tags, template calls and parameters.
import { names } from './html.js';
import { HTML_TAGS } from './sanitize.js';

export type Node = string | Tag | Call | Comment;

/** An extension's tag. Its body is not wikitext until the tag says so. */
export interface Tag {
  type: 'tag';
  name: string;
  attributes: string;
  body: string;
}

/** `{{name|…}}` or `{{{name|…}}}`. The first part is the name. */
export interface Call {
  type: 'template' | 'parameter';
  parts: Part[];
  startsLine: boolean;
}

export interface Part {
  nodes: Node[];
  /** The index of the "=" that ends the name of a named argument. */
  equals?: number;
}

interface Comment {
  type: 'comment';
  text: string;
}

/** Brackets that are not closed yet. Those of a link matter because the bars in it part no arguments. */
interface Opening {
  sign: '{' | '[';
  count: number;
  parts: Part[];
  /** Its offset in the text. */
  start: number;
  startsLine: boolean;
}

interface EndTag {
  before: number;
  after: number;
}

const MAX_OPENINGS = 100;
const MARKUP_IN_CODE =
  /<(?:code|pre|br|source|syntaxhighlight|[biu]|span|font|su[bp]|var)\b|'''|\[\[\p{L}|\{\{/iu;
/** These only mark the wikitext in them. */
const WRAPPERS = names('translate tvar noautolinks nomobile mobileonly noglossary');
/** These are tags wherever they stand, and also when they close themselves. */
const EXTENSIONS = names(`nowiki pre syntaxhighlight source math chem ce ref references gallery imagemap poem
  templatestyles templatedata section languages categorytree mapframe maplink inputbox indicator`);

/** `isIncluded` says that the text is read as a template, which decides what `<noinclude>` and its like keep. */
export function preprocess(text: string, isIncluded: boolean): Node[] {
  return new Preprocessor(isIncluded ? onlyIncluded(text) : text, isIncluded).run();
}

function onlyIncluded(text: string): string {
  if (!text.includes('<onlyinclude>') || !text.includes('</onlyinclude>')) return text;
  const pieces = text.split('<onlyinclude>').slice(1);
  return pieces.map((piece) => piece.split('</onlyinclude>', 1)[0]).join('');
}

class Preprocessor {
  private readonly root: Node[] = [];
  private readonly openings: Opening[] = [];
  /** The end tags of each name that are still ahead, the nearest last. */
  private endTags: Map<string, EndTag[]> | undefined;
  private at = 0;
  private lineStart = 0;
  private isInCode = false;

  constructor(
    private readonly text: string,
    private readonly isIncluded: boolean,
  ) {}

  run(): Node[] {
    const signs = /<!--|<(\/?)([a-z][\w-]*)((?:\s[^<>]*|\/)?)>|\{\{+|\}\}+|\[\[|\]\]|[|=\n]/gi;
    for (let found; (found = signs.exec(this.text)); signs.lastIndex = this.at) {
      const [sign, slash, name, attributes] = found;
      this.add(this.text.slice(this.at, found.index));
      this.at = signs.lastIndex;
      if (name) this.tag(sign, slash === '/', name.toLowerCase(), attributes!);
      else if (sign === '<!--') this.comment(found.index);
      else this.punctuation(sign, found.index);
    }
    this.add(this.text.slice(this.at));
    while (this.openings.length > 0) this.addAsText(this.openings.pop()!);
    return this.root;
  }

  private get nodes(): Node[] {
    return this.openings.at(-1)?.parts.at(-1)!.nodes ?? this.root;
  }

  private add(node: Node): void {
    const { nodes } = this;
    const last = nodes.length - 1;
    const followsEquals = this.openings.at(-1)?.parts.at(-1)!.equals === last;
    if (typeof node === 'string' && typeof nodes[last] === 'string' && !followsEquals) nodes[last] += node;
    else if (node !== '') nodes.push(node);
  }

  private addAsText({ sign, count, parts }: Opening): void {
    this.add(sign.repeat(count));
    for (const [i, part] of parts.entries()) {
      if (i > 0) this.add('|');
      for (const node of part.nodes) this.add(node);
    }
  }

  private punctuation(sign: string, start: number): void {
    const opening = this.openings.at(-1);
    const part = opening?.sign === '{' ? opening.parts.at(-1) : undefined;
    if (sign === '\n') [this.lineStart, this.isInCode] = [this.at, false];

    if ((sign[0] === '{' || (sign === '[[' && opening)) && this.openings.length < MAX_OPENINGS) {
      const startsLine = start === this.lineStart;
      const kind = sign === '[[' ? '[' : '{';
      this.openings.push({ sign: kind, count: sign.length, parts: [{ nodes: [] }], start, startsLine });
    } else if (sign === ']]' && opening?.sign === '[') {
      this.addAsText(this.openings.pop()!);
      this.add(sign);
    } else if (sign[0] === '}') this.closeBraces(sign.length);
    else if (sign === '|' && part) opening!.parts.push({ nodes: [] });
    else if (sign === '=' && part && part.equals === undefined && !this.isInHeading(opening!))
      part.equals = part.nodes.push('=') - 1;
    else this.add(sign);
  }

  /** The signs of a heading within an argument do not name the argument. */
  private isInHeading({ start }: Opening): boolean {
    return start < this.lineStart && this.text.startsWith('==', this.lineStart);
  }

  /** Three braces make a parameter and two a template, from the inside out. */
  private closeBraces(count: number): void {
    while (count >= 2 && this.openings.at(-1)?.sign === '{') {
      const opening = this.openings.pop()!;
      const used = Math.min(count, opening.count, 3);
      const left = opening.count - used;
      count -= used;
      // One run of braces can open many levels, so its length is limited too.
      if (left >= 2 && left < MAX_OPENINGS)
        this.openings.push({ ...opening, count: left, parts: [{ nodes: [] }] });
      else this.add('{'.repeat(left));
      const startsLine = opening.startsLine && left === 0;
      this.add({ type: used === 3 ? 'parameter' : 'template', parts: opening.parts, startsLine });
    }
    this.add('}'.repeat(count));
  }

  /** A comment that ends a line of the page itself is kept. Elsewhere it could hide the markup around it. */
  private comment(start: number): void {
    const end = this.text.indexOf('-->', this.at);
    const text = this.text.slice(this.at, end < 0 ? undefined : end);
    this.at = end < 0 ? this.text.length : end + 3;
    // The Translate extension numbers its passages so.
    if (/^T:\d+$/.test(text)) return void (this.text[this.at] === ' ' && this.at++);
    const rest = /[ \t]*(\n|$)/y;
    rest.lastIndex = this.at;
    if (!rest.test(this.text)) return;
    if (!this.isIncluded && this.openings.length === 0) return this.add({ type: 'comment', text });

    const indent = this.text.slice(this.lineStart, start);
    if (this.lineStart === 0 || /\S/.test(indent)) return;
    // A comment that has a line to itself takes the line with it.
    const { nodes } = this;
    if (indent) nodes.push((nodes.pop() as string).slice(0, -indent.length));
    this.lineStart = this.at = rest.lastIndex;
  }

  private tag(typed: string, isEnd: boolean, name: string, attributes: string): void {
    const closesItself = attributes.endsWith('/');
    if (/^(?:noinclude|includeonly|onlyinclude)$/.test(name)) {
      const hides = name === (this.isIncluded ? 'noinclude' : 'includeonly') && !isEnd && !closesItself;
      if (hides) this.at = this.endOf(name)?.after ?? this.text.length;
      return;
    }
    if (WRAPPERS.has(name)) return;
    if (name === 'code' && !isEnd && this.codeBlock(typed, attributes)) return;
    if (name === 'code' || name === 'tt') this.isInCode = !isEnd;
    const isKnown = EXTENSIONS.has(name);
    if (isEnd || (!isKnown && (HTML_TAGS.has(name) || closesItself || this.isInCode)))
      return this.pass(typed);
    if (closesItself) return this.add({ type: 'tag', name, attributes: attributes.slice(0, -1), body: '' });

    const end =
      this.endOf(name) ?? (name === 'pre' ? { before: Infinity, after: this.text.length } : undefined);
    if (!end) return this.pass(typed);
    const body = this.text.slice(this.at, end.before);
    if (!isKnown && this.text[this.lineStart] === ' ' && !/\n[^ \n]|\n$/.test(body)) {
      // This is an example of XML in an indented block.
      this.add(typed + this.text.slice(this.at, end.after));
    } else this.add({ type: 'tag', name, attributes, body });
    this.at = end.after;
  }

  /** A `<code>` of several lines is meant as a block, and some wikis have an extension that makes it one. */
  private codeBlock(typed: string, attributes: string): boolean {
    const end = this.at - typed.length === this.lineStart && this.endOf('code');
    if (!end) return false;
    const body = this.text.slice(this.at, end.before);
    const lang = /^\s+(?:lang\s*=\s*)?["']?([\w+#-]+)["']?\s*$/.exec(attributes)?.[1];
    const isBlock = lang ? body.includes('\n') : !MARKUP_IN_CODE.test(body) && body.trim().includes('\n');
    if (!isBlock) return false;
    this.add({ type: 'tag', name: lang ? 'source' : 'pre', attributes: lang ? `lang=${lang}` : '', body });
    this.at = end.after;
    return true;
  }

  /** Passes the "<" of a tag that is no extension's. The rest is read on, since it may hold templates. */
  private pass(typed: string): void {
    this.at -= typed.length - 1;
    this.add('<');
  }

  private endOf(name: string): EndTag | undefined {
    if (!this.endTags) {
      this.endTags = new Map();
      for (const found of [...this.text.matchAll(/<\/([\w-]+)\s*>/g)].reverse()) {
        const key = found[1]!.toLowerCase();
        if (!this.endTags.has(key)) this.endTags.set(key, []);
        this.endTags.get(key)!.push({ before: found.index, after: found.index + found[0].length });
      }
    }
    const ends = this.endTags.get(name) ?? [];
    while (ends.length > 0 && ends.at(-1)!.before < this.at) ends.pop();
    return ends.at(-1);
  }
}
