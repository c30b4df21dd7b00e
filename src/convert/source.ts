import { MAX_NESTING, MAX_SOURCE_BYTES, normalizeSource } from '../markup/source.js';
import * as whitelist from '../markup/sanitize/whitelist.js';
import { skipPrintedObject } from '../markup/scan/printed-objects.js';
import { Refusal } from '../refusal.js';
import { someOf } from '../text.js';
import { writeAttribute, writeCodeBlock, writeInlineCode, writeText } from './syntax.js';
import { attribute, type Element, elements, isElement, isHeading, type Parent, textOf } from './tree.js';

export interface Conversion {
  /** The source for an element that stands for something of the wiki's own, such as a link. */
  rewrite?: (element: Element) => string | undefined;
  note: (reason: string) => void;
}

const UNSEEN = new Set(['script', 'style', 'template', 'title']);
export const EMBEDDED = new Set(['audio', 'embed', 'iframe', 'object', 'video']);
const CONTROLS = new Set(['canvas', 'input', 'svg']);

/** CLiki source that renders as the tree reads. */
export function writeSource(root: Parent, conversion: Conversion): string {
  const writer = new Writer(conversion);
  writer.children(root, 0);
  const source = normalizeSource(writer.finish());
  if (writer.leftOut.size > 0)
    conversion.note(`An article cannot hold ${someOf(writer.leftOut)}, which was left out.`);
  refuseOversized(source);
  return source;
}

export function refuseOversized(source: string): void {
  if (source.length * 3 > MAX_SOURCE_BYTES && Buffer.byteLength(source) > MAX_SOURCE_BYTES) {
    throw new Refusal(
      'invalid',
      `the text has ${Buffer.byteLength(source)} bytes, and an article holds at most 1 MiB.`,
    );
  }
}

class Writer {
  readonly leftOut = new Set<string>();
  private readonly anchors = new Set<string>();
  private readonly written: string[] = [];
  /** Text buffered until the next markup, since a short form could arise where two texts meet. */
  private text = '';
  private breaks = false;

  constructor(private readonly conversion: Conversion) {}

  finish(): string {
    this.markup('');
    return this.written.join('');
  }

  children(parent: Parent, depth: number): void {
    if (depth > MAX_NESTING)
      throw new Refusal('invalid', `the page is nested more than ${MAX_NESTING} elements deep.`);
    for (const node of parent.childNodes) {
      if (isElement(node)) this.element(node, depth + 1);
      else if ('value' in node) this.text += node.value;
      else if ('data' in node && node.data.trim())
        this.markup(`<!--${node.data.replaceAll('-->', '-- >')}-->`);
    }
  }

  private element(element: Element, depth: number): void {
    const name = element.tagName;
    const rewritten = this.conversion.rewrite?.(element);
    if (rewritten !== undefined) return this.shortForm(rewritten);
    if (name === 'pre') return this.markup(writeCodeBlock(this.literalText(element), languageOf(element)));
    // Inside a literal, tags would be shown as typed.
    if (name === 'code' && elements(element).length > 0) return this.tagged('tt', element, depth);
    if (name === 'code') return this.markup(writeInlineCode(textOf(element)));
    if (name === 'p' && attributesOf(element) === '') return this.paragraph(element, depth);
    if (name === 'a' && attribute(element, 'href') === undefined) return this.anchor(element, depth);
    if (isHeading(element) && depth === 1) this.blankLine();
    if (whitelist.ALLOWED_ELEMENTS.has(name)) return this.tagged(name, element, depth);
    if (whitelist.DROPPED_BLOCKS.has(name) && !UNSEEN.has(name)) return this.tagged('div', element, depth);
    if (EMBEDDED.has(name)) return this.embedded(element);
    if (UNSEEN.has(name) || CONTROLS.has(name)) this.leftOut.add(`<${name}>`);
    if (!UNSEEN.has(name)) this.children(element, depth);
  }

  private tagged(name: string, element: Element, depth: number): void {
    const isImplied = name === 'tbody' && !element.sourceCodeLocation;
    if (!isImplied) this.markup(`<${name}${attributesOf(element, name)}>`);
    this.children(element, depth);
    if (!isImplied && !whitelist.VOID.has(name)) this.markup(`</${name}>`);
  }

  private paragraph(element: Element, depth: number): void {
    this.blankLine();
    this.children(element, depth);
    // A paragraph that only the next block closed had no blank line after it.
    if (element.sourceCodeLocation?.endTag) this.blankLine();
  }

  /** Writes a named anchor once, and empty: the parser repeats an unclosed one around all that follows. */
  private anchor(element: Element, depth: number): void {
    const name = attribute(element, 'name');
    if (name && !this.anchors.has(name)) this.markup(`<a${writeAttribute('name', name)}></a>`);
    if (name) this.anchors.add(name);
    this.children(element, depth);
  }

  private embedded(element: Element): void {
    const address = [element, ...elements(element)]
      .map((each) => attribute(each, 'src') ?? attribute(each, 'data'))
      .find(Boolean);
    if (!address) return void this.leftOut.add(`<${element.tagName}>`);
    this.markup(
      `<a${writeAttribute('href', address)}>${writeText(attribute(element, 'title') || address)}</a>`,
    );
    this.conversion.note(`The <${element.tagName}> of ${address} became a link.`);
  }

  private literalText(element: Element): string {
    const tags = elements(element)
      .map(({ tagName }) => tagName)
      .filter((name) => !/^(?:code|span|br)$/.test(name));
    if (tags.length > 0)
      this.conversion.note(`A code block lost its tags: ${someOf(tags.map((name) => `<${name}>`))}.`);
    return textOf(element);
  }

  private shortForm(source: string): void {
    // A bare URL would swallow an adjacent short form.
    this.markup(
      /^[_*/]/.test(source) && /https?:\/\/\S*$/i.test(this.text.slice(-2000)) ? `<!-- -->${source}` : source,
    );
  }

  private blankLine(): void {
    this.text = this.text.trimEnd();
    if (this.text !== '') this.markup('');
    this.breaks = true;
  }

  private markup(source: string): void {
    const text = this.text.replace(/[ \t\n]+/g, (gap) =>
      gap.includes('\n') ? gap.slice(gap.lastIndexOf('\n')) : gap,
    );
    const escaped = this.breaks ? `\n\n${writeText(text.trimStart())}` : writeText(text);
    // After a "#", most tags would be read as a printed Lisp object.
    const opensObject =
      escaped.endsWith('#') && /^<[a-z]/.test(source) && skipPrintedObject(`#${source}`, 0) !== undefined;
    this.written.push(opensObject ? escaped.replace(/(?<![A-Za-z\d])#$/, '&#35;') : escaped, source);
    [this.text, this.breaks] = ['', false];
  }
}

function attributesOf(element: Element, name = element.tagName): string {
  const allowed = [...whitelist.ALLOWED_ATTRIBUTES['*']!, ...(whitelist.ALLOWED_ATTRIBUTES[name] ?? [])];
  return element.attrs
    .filter((each) => allowed.includes(each.name))
    .map((each) => writeAttribute(each.name, each.value))
    .join('');
}

function languageOf(pre: Element): string | undefined {
  const classes = [pre, ...elements(pre).slice(0, 1)].map((element) => attribute(element, 'class') ?? '');
  return /(?:^| )language-(\S+)/.exec(classes.join(' '))?.[1];
}
