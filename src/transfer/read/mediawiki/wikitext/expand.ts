// Expands templates, their parameters and parser functions, within bounds.
import { type Argument, argumentsAsText } from './arguments.js';
import type { Context } from './context.js';
import { callFunction } from './functions.js';
import { magicWord } from './magic-words.js';
import { tagMarker } from './markers.js';
import { type Call, type Node, type Part, preprocess, type Tag } from './preprocess.js';
import { NAMESPACE, type Site } from './site.js';
import { fullTitle, isValidTitle, redirectOf, resolveSubpage } from './titles.js';

const MAX_DEPTH = 120;
const MAX_REDIRECTS = 5;
/** Work is counted in characters produced, and each text, tag or call counts as this many more. */
const WORK_OF_NODE = 100;
const MAX_WORK = { call: 8_000_000, page: 30_000_000 };
/** The characters that templates may add to a page. An article holds no more. */
const MAX_SIZE = 1024 * 1024;

/** Where a text is expanded: on the page, or in a template with its arguments. */
interface Frame {
  title: string;
  parent?: Frame;
  values: Map<string, () => string>;
  /** Whether a call around this one has arguments, which it would show if this one needs Lua. */
  isCovered: boolean;
}

/** Abandons the expansion of the template that the page called. */
class CannotExpand extends Error {
  constructor(readonly reason: 'too large' | 'a loop' | 'Lua' | '<infobox>') {
    super(reason);
  }
}

/** The wiki's templates, each parsed once. */
export class Templates {
  private readonly parsed = new Map<string, Node[]>();

  constructor(private readonly site: Site) {}

  /** Follows redirects. */
  find(title: string): Node[] | undefined {
    if (this.parsed.has(title)) return this.parsed.get(title);
    let text = this.site.templates.get(title);
    for (let hops = 0; text !== undefined && hops <= MAX_REDIRECTS; hops++) {
      const target = redirectOf(text, this.site);
      if (!target) return this.parsed.set(title, preprocess(cleanText(text), true)).get(title);
      text = this.site.templates.get(target.title);
    }
    return undefined;
  }
}

/** The text with one kind of line end, and without the character that markers are made of. */
export function cleanText(text: string): string {
  return text.replace(/\r\n?/g, '\n').replace(/^\ufeff|[\0\x7f]/g, '');
}

/** Expands the texts of one page. */
export class Expander {
  /** The extension tags, at the indexes that their markers hold. */
  readonly tags: Tag[] = [];
  private readonly variables = new Map<string, string>();
  private readonly page: Frame;
  private depth = 0;
  private size = 0;
  private work = 0;
  private workLimit = MAX_WORK.page;

  constructor(
    private readonly context: Context,
    private readonly templates: Templates,
  ) {
    this.page = { title: context.page.title, values: new Map(), isCovered: false };
  }

  expand(text: string): string {
    return this.nodes(preprocess(text, false), this.page);
  }

  private nodes(nodes: Node[], frame: Frame): string {
    let text = '';
    for (const node of nodes) {
      if (typeof node === 'string') text += node;
      else if (node.type === 'comment') text += this.context.markers.holdComment(node.text);
      else if (node.type === 'tag') text += this.tag(node, frame);
      else text += this.nested(node, frame);
      if (frame !== this.page && text.length > MAX_SIZE) throw new CannotExpand('too large');
    }
    if (frame !== this.page) this.spend(text.length + nodes.length * WORK_OF_NODE);
    return text;
  }

  /** Like a Lua module, Fandom's `<infobox>` reads the arguments of the template around it. */
  private tag(tag: Tag, frame: Frame): string {
    if (tag.name === 'infobox' && frame.isCovered) throw new CannotExpand('<infobox>');
    return this.holdTag(tag);
  }

  private holdTag(tag: Tag): string {
    return tagMarker(this.tags.push(tag) - 1);
  }

  private spend(work: number): void {
    this.work += work;
    if (this.work > this.workLimit) throw new CannotExpand('too large');
  }

  private nested(call: Call, frame: Frame): string {
    if (this.depth > MAX_DEPTH && frame !== this.page) throw new CannotExpand('too large');
    if (this.depth === 0) this.workLimit = Math.min(MAX_WORK.page, this.work + MAX_WORK.call);
    this.depth++;
    try {
      if (call.type === 'parameter') return this.parameter(call, frame);
      const text = this.call(call, frame);
      // A list or a table that a call starts with is one, wherever the call stands.
      return !call.startsLine && /^(?:[*#:;]|\{\|)/.test(text) ? `\n${text}` : text;
    } finally {
      this.depth--;
    }
  }

  private parameter({ parts: [first, fallback] }: Call, frame: Frame): string {
    const name = this.nodes(first!.nodes, frame);
    const value = frame.values.get(name.trim())?.();
    return value ?? (fallback ? this.nodes(fallback.nodes, frame) : `{{{${name}}}}`);
  }

  private call(call: Call, frame: Frame): string {
    const typed = this.nodes(call.parts[0]!.nodes, frame);
    const name = typed.trim().replace(/^(?:(?:safe)?subst|msg|raw):\s*/i, '');
    const args = call.parts.slice(1).map((part) => this.argument(part, frame));

    const colon = name.indexOf(':');
    const [word, first] =
      colon > 0 ? [name.slice(0, colon), name.slice(colon + 1).trim()] : [name, undefined];
    const known = this.builtIn(word, first, args, frame);
    if (known !== undefined) return known;
    if (name.startsWith('#') && first !== undefined) return this.unknownFunction(word, first, args, frame);

    const { page, site } = this.context;
    const { title, namespace } = fullTitle(resolveSubpage(name, page.title), site, NAMESPACE.template);
    if (!isValidTitle(name)) return `{{${[typed, ...args.map((each) => each.whole())].join('|')}}}`;
    const nodes = this.templates.find(title);
    if (!nodes)
      return this.asText(/^(?:NUMBEROF|CURRENT|REVISION)[A-Z]+$/.test(name) ? name : title, args, call);

    const isCovered = frame.isCovered || (args.length > 0 && namespace === NAMESPACE.template);
    try {
      return this.include(nodes, { title, parent: frame, values: valuesOf(args), isCovered });
    } catch (error) {
      if (!(error instanceof CannotExpand)) throw error;
      const needsArguments = error.reason === 'Lua' || error.reason === '<infobox>';
      const isOutermost = needsArguments ? !frame.isCovered : frame === this.page;
      if (!isOutermost) throw error;
      return this.asText(title, args, call, error.reason);
    }
  }

  private builtIn(
    word: string,
    first: string | undefined,
    args: Argument[],
    frame: Frame,
  ): string | undefined {
    const { context, variables } = this;
    const magic = first !== undefined || args.length === 0 ? magicWord(word, first, context) : undefined;
    if (magic !== undefined || first === undefined) return magic;
    const text = callFunction(word, first, args, { context, variables, holdTag: (tag) => this.holdTag(tag) });
    if (text === undefined || frame !== this.page) return text;
    // These can give more than they are given, and so multiply a text without any template.
    const canGrow = /^(?:#var|#replace|urlencode|\w+url|filepath|pad\w+)$/i.test(word);
    if (canGrow && (this.size += text.length) > MAX_SIZE)
      return this.asText(word, [], undefined, 'too large');
    return text;
  }

  private include(nodes: Node[], frame: Frame): string {
    for (let outer = frame.parent; outer && outer !== this.page; outer = outer.parent)
      if (outer.title === frame.title) throw new CannotExpand('a loop');
    this.spend(WORK_OF_NODE);
    const before = this.size;
    const text = this.nodes(nodes, frame);
    if (frame.parent !== this.page) return text;
    if (before + text.length > MAX_SIZE) throw new CannotExpand('too large');
    this.size = before + text.length;
    return text;
  }

  /** A Lua module reads the arguments of the template around it, so those are the ones to keep. */
  private unknownFunction(word: string, first: string, args: Argument[], frame: Frame): string {
    if (word.toLowerCase() !== '#invoke') return this.asText(word, [textArgument(first), ...args]);
    if (frame.isCovered) throw new CannotExpand('Lua');
    return this.asText(`#invoke:${first}`, frame === this.page ? args.slice(1) : []);
  }

  private asText(name: string, args: Argument[], call?: Call, reason?: string): string {
    // Wikis list their footnotes through this template, whose arguments are only layout and more footnotes.
    if (/:(?:Reflist|References)$/.test(name)) {
      const value = (key: string): string => valuesOf(args).get(key)?.() ?? '';
      const attributes = `group="${value('group')}"`;
      return this.holdTag({ type: 'tag', name: 'references', attributes, body: value('refs') });
    }
    this.context.unconverted.push(`{{${name}}}${reason ? ` (${reason})` : ''}`);
    return argumentsAsText(args, call?.startsLine ?? false) || this.context.markers.holdComment(` ${name} `);
  }

  private argument({ nodes, equals }: Part, frame: Frame): Argument {
    const name = once(() => this.nodes(nodes.slice(0, equals), frame));
    const value = once(() => this.nodes(equals === undefined ? nodes : nodes.slice(equals + 1), frame));
    return {
      name: () => (equals === undefined ? undefined : name().trim()),
      value,
      whole: () => (equals === undefined ? value() : `${name()}=${value()}`),
    };
  }
}

function textArgument(text: string): Argument {
  const [, name, value = text] = /^([\w -]+)=([^]*)$/.exec(text) ?? [];
  return { name: () => name?.trim(), value: () => value, whole: () => text };
}

/** Only named arguments are trimmed. */
function valuesOf(args: Argument[]): Map<string, () => string> {
  const values = new Map<string, () => string>();
  let position = 0;
  for (const { name, value } of args) {
    const key = name();
    values.set(key ?? String(++position), key === undefined ? value : () => value().trim());
  }
  return values;
}

function once(compute: () => string): () => string {
  let value: string | undefined;
  return () => (value ??= compute());
}
