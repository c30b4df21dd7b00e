// Turns MDX into Markdown: imports, exports and comments go, and components leave their text.
import { escapeHtml } from '../../../../markup/escape.js';
import * as whitelist from '../../../../markup/sanitize/whitelist.js';
import { MAX_NESTING, MAX_SOURCE_BYTES } from '../../../../markup/source.js';
import { invalid } from '../../remarks.js';
import { isMarkdown } from '../file-names.js';
import { codeOr } from './code.js';
import { type Props, wrapperOf } from './components.js';
import { COMMENT, EXPORT, EXPRESSION, IMPORT, propsOf, TAG, valueOf } from './jsx.js';

export interface Mdx {
  /** It has a `<span data-include="N">` for each of `includes`. */
  markdown: string;
  includes: { path: string; props: Props }[];
  /** The kind of each thing that only running the page could show. */
  unconverted: string[];
}

/** An element whose end tag is yet to come. */
interface Open {
  name: string;
  props: Props;
  /** The tag itself, for an element of HTML. */
  html?: string;
  /** What precedes the tag, if it has its line to itself. */
  margin?: string;
  parts: string[];
}

const SIGNS = codeOr([IMPORT, EXPORT, COMMENT, TAG], false);
const SYNTAX = codeOr(
  [IMPORT, EXPORT, COMMENT, TAG, EXPRESSION, /(?<ignored><!--[^]*?(?:-->|(?![^]))|<\/?>)/],
  true,
);
/** Docusaurus runs what such a fence holds. */
const LIVE_FENCE = /^(`{3,})mdx-code-block *\n((?:(?!mdx-code-block)[^]){0,50000}?)\n\1 *$/gm;
const MAX_INSERTED = 2 * MAX_SOURCE_BYTES;

/** Whether a `.md` file holds MDX. A tag alone, as in `List<String>`, is no sign of it. */
export function looksLikeMdx(text: string, tagsCount: boolean): boolean {
  if (!/^(?:import|export)\s|\{\s*\/\*|<[A-Z]|=\{|mdx-code-block/m.test(text)) return false;
  for (const { groups } of text.replace(LIVE_FENCE, '$2').matchAll(SIGNS)) {
    const { module, exported, comment, name, props = '', closes, empty } = groups!;
    if (module ?? exported ?? comment) return true;
    if (tagsCount && name && (/=\{/.test(props) || (isComponent(name) && (closes || empty)))) return true;
  }
  return false;
}

function isComponent(name: string): boolean {
  const lower = name.toLowerCase();
  const isHtml = whitelist.ALLOWED_ELEMENTS.has(lower) || whitelist.DROPPED_ELEMENTS.has(lower);
  return /^[A-Z]/.test(name) && !(isHtml && (name === name.toUpperCase() || whitelist.VOID.has(lower)));
}

/** `known` has the values of names such as `props.version`. */
export function mdxToMarkdown(text: string, known: Map<string, string>): Mdx {
  return new Reader(text.replace(LIVE_FENCE, '$2'), known).read();
}

class Reader {
  private readonly includes: Mdx['includes'] = [];
  private readonly unconverted: string[] = [];
  private readonly modules = new Map<string, string>();
  private readonly open: Open[] = [{ name: '', props: {}, parts: [] }];
  private readonly closed: Set<string>;
  private inserted = 0;

  constructor(
    private readonly text: string,
    private readonly known: Map<string, string>,
  ) {
    this.closed = new Set(text.match(/(?<=<\/)[\w.]+/g));
  }

  read(): Mdx {
    const matches = [...this.text.matchAll(SYNTAX)];
    // An import counts for the whole file, wherever it stands.
    for (const { groups } of matches) this.declare(groups!);
    let at = 0;
    for (const match of matches) {
      this.write(this.text.slice(at, match.index));
      at = match.index + match[0].length;
      const { code, name, expression } = match.groups!;
      if (name) this.tag(match);
      else this.write(code ?? (expression ? this.expression(expression, match[0]) : ''));
    }
    this.write(this.text.slice(at));
    while (this.open.length > 1) this.close();
    return { markdown: this.open[0]!.parts.join(''), includes: this.includes, unconverted: this.unconverted };
  }

  private write(markdown: string): void {
    this.open.at(-1)!.parts.push(markdown);
  }

  /** Counts text that the file does not spell out, since a long value can be named any number of times. */
  private insert(text: string): string {
    if ((this.inserted += text.length) > MAX_INSERTED)
      throw invalid('the values that it uses are together longer than an article can be.');
    return text;
  }

  private declare({ names = '', module, exported = '' }: Record<string, string | undefined>): void {
    const name = /^\s*(?:\{\s*default as )?([\w$]+)/.exec(names)?.[1];
    if (name && module) this.modules.set(name, module);
    if (name && module && !module.includes('!')) this.known.set(name, module);
    const [, constant, expression = ''] = /^\w+ ([\w$]+) *=([^]*)/.exec(exported) ?? [];
    const value = valueOf(expression.trim().replace(/;$/, ''), this.known);
    if (constant && value !== undefined) this.known.set(constant, value);
  }

  private expression(expression: string, written: string): string {
    const value = this.modules.has(expression) ? undefined : valueOf(expression, this.known);
    if (value !== undefined)
      return this.insert(this.open.at(-1)!.name === 'CodeBlock' ? value : asText(value));
    if (expression.includes('.') || this.modules.has(expression)) this.unconverted.push('MDX expression');
    return written;
  }

  private tag(match: RegExpExecArray): void {
    const { name = '', closes, empty, props: written = '' } = match.groups!;
    if (closes) {
      const depth = this.open.findLastIndex((each) => each.name === name);
      while (depth > 0 && this.open.length > depth) this.close();
      if (depth < 0 && !isComponent(name)) this.write(match[0]);
      return;
    }
    const props = propsOf(written, this.known);
    if (written.includes('{')) this.insert(Object.values(props).join(''));
    const margin = this.marginOf(match);
    if (!isComponent(name) && !this.modules.has(name)) return this.htmlTag(match, props, margin);

    const path = this.modules.get(name) ?? '';
    const isEmpty = Boolean(empty) || !this.closed.has(name);
    if (isMarkdown(path)) {
      const place = `<span data-include="${this.includes.push({ path, props }) - 1}"></span>`;
      return this.write(margin === undefined ? place : asBlocks([place], margin));
    }
    if (!empty && isEmpty && path === '' && !written.includes('=')) return this.write(escapeHtml(match[0]));
    if (!isEmpty && this.open.length <= MAX_NESTING)
      return void this.open.push({ name, props, margin, parts: [] });
    const shown = wrapperOf(name, props, false, true).join('');
    if (shown === '' && isEmpty) this.unconverted.push(`MDX component <${name}>`);
    this.write(margin === undefined ? shown : asBlocks([shown], margin));
  }

  private htmlTag(match: RegExpExecArray, props: Props, margin: string | undefined): void {
    const { name = '', empty, props: written = '' } = match.groups!;
    const attributes = Object.entries(props).map(([key, value]) => ` ${key}="${escapeHtml(value!)}"`);
    const html = /[{\n]/.test(written) ? `<${name}${attributes.join('')}>` : match[0];
    if (empty && !whitelist.VOID.has(name.toLowerCase()) && whitelist.ALLOWED_ELEMENTS.has(name))
      return this.write(`${html}</${name}>`);
    const holdsBlocks = !empty && name !== 'pre' && this.closed.has(name) && whitelist.BLOCKS.has(name);
    if (holdsBlocks && this.open.length <= MAX_NESTING)
      this.open.push({ name, props, html, margin, parts: [] });
    else this.write(html);
  }

  private marginOf({ index, 0: tag }: RegExpExecArray): string | undefined {
    const after = this.text.slice(index + tag.length, index + tag.length + 100);
    const before = `${index <= 100 ? '\n' : ''}${this.text.slice(Math.max(0, index - 100), index)}`;
    return /^[ \t]*(?:\n|$)/.test(after) ? /\n([ \t>]*)$/.exec(before)?.[1] : undefined;
  }

  private close(): void {
    const { name, props, html, margin, parts } = this.open.pop()!;
    const inside = margin === undefined ? parts.join('') : outdented(parts.join(''), margin);
    if (html) return this.write(`${html}${inside}</${name}>`);
    if (name === 'CodeBlock') {
      const fence = '~'.repeat(8);
      const code = `${fence}${props.language ?? ''}\n${inside.replace(/^\s*\n/, '').trimEnd()}\n${margin ?? ''}${fence}`;
      return this.write(asBlocks([code], margin ?? ''));
    }
    const [before, after] = wrapperOf(name, props, margin !== undefined, inside.trim() === '');
    this.write(margin === undefined ? before + inside + after : asBlocks([before, inside, after], margin));
  }
}

function asText(value: string): string {
  return value.replace(/[\\`*_[\]<&$]/g, '\\$&');
}

function asBlocks(blocks: string[], margin: string): string {
  const gap = `\n${margin}\n${margin}`;
  return gap + blocks.join(gap) + gap;
}

/** Moves an element's lines out to its own margin. Markdown sees no fence or heading in a line that is indented far. */
function outdented(inside: string, margin: string): string {
  const excess = (/\n([ \t]*)\S/.exec(inside)?.[1]?.length ?? 0) - margin.length;
  if (excess <= 0 || margin.includes('>')) return inside;
  return inside.replace(/\n([ \t]+)/g, (line, indent: string) =>
    indent.length > margin.length ? `\n${margin}${indent.slice(margin.length + excess)}` : line,
  );
}
