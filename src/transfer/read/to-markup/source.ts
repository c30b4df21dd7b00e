import { MAX_NESTING, normalizeSource } from '../../../markup/source.js';
import { ALLOWED_ATTRIBUTES, ALLOWED_ELEMENTS, DROPPED_BLOCKS, VOID } from '../../../markup/whitelist.js';
import { Refusal } from '../../../refusal.js';
import { refuseOversized } from '../limits.js';
import { someOf } from '../remarks.js';
import { spellAttribute, spellCodeBlock, spellInlineCode, spellText } from './spelling.js';
import { attribute, type Element, elements, isElement, isHeading, type Parent, textOf } from './tree.js';

export interface Conversion {
  /** The source for an element that stands for something of the wiki's own, such as a link. */
  rewrite?: (element: Element) => string | undefined;
  note: (reason: string) => void;
}

const UNSEEN = new Set(['script', 'style', 'template', 'title']);
const EMBEDDED = new Set(['audio', 'embed', 'iframe', 'object', 'video']);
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

class Writer {
  readonly leftOut = new Set<string>();
  private readonly anchors = new Set<string>();
  private readonly written: string[] = [];
  /** Held back until the next markup, since a short form could arise where two texts meet. */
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
      else if ('data' in node) this.comment(node.data);
    }
  }

  private element(element: Element, depth: number): void {
    const name = element.tagName;
    const rewritten = this.conversion.rewrite?.(element);
    if (rewritten !== undefined) return this.form(rewritten);
    if (name === 'pre') return this.markup(spellCodeBlock(this.literalText(element), languageOf(element)));
    // Inside a literal, tags would be shown as typed.
    if (name === 'code' && elements(element).length > 0) return this.tagged('tt', element, depth);
    if (name === 'code') return this.markup(spellInlineCode(textOf(element)));
    if (name === 'p' && attributesOf(element) === '') return this.paragraph(element, depth);
    if (name === 'a' && attribute(element, 'href') === undefined) return this.anchor(element, depth);
    if (isHeading(element) && depth === 1) this.blankLine();
    if (ALLOWED_ELEMENTS.has(name)) return this.tagged(name, element, depth);
    if (DROPPED_BLOCKS.has(name) && !UNSEEN.has(name)) return this.tagged('div', element, depth);
    if (EMBEDDED.has(name)) return this.embedded(element);
    if (UNSEEN.has(name) || CONTROLS.has(name)) this.leftOut.add(`<${name}>`);
    if (!UNSEEN.has(name)) this.children(element, depth);
  }

  private tagged(name: string, element: Element, depth: number): void {
    const isImplied = name === 'tbody' && !element.sourceCodeLocation;
    if (!isImplied) this.markup(`<${name}${attributesOf(element, name)}>`);
    this.children(element, depth);
    if (!isImplied && !VOID.has(name)) this.markup(`</${name}>`);
  }

  private paragraph(element: Element, depth: number): void {
    this.blankLine();
    this.children(element, depth);
    // A paragraph that only the next block closed had no blank line after it.
    if (element.sourceCodeLocation?.endTag) this.blankLine();
  }

  /** Empty, and once: the parser repeats an anchor that was left open around all that follows. */
  private anchor(element: Element, depth: number): void {
    const name = attribute(element, 'name');
    if (name && !this.anchors.has(name)) this.markup(`<a${spellAttribute('name', name)}></a>`);
    if (name) this.anchors.add(name);
    this.children(element, depth);
  }

  private embedded(element: Element): void {
    const address = [element, ...elements(element)]
      .map((each) => attribute(each, 'src') ?? attribute(each, 'data'))
      .find(Boolean);
    if (!address) return void this.leftOut.add(`<${element.tagName}>`);
    this.markup(
      `<a${spellAttribute('href', address)}>${spellText(attribute(element, 'title') || address)}</a>`,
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

  private comment(data: string): void {
    if (data.trim() !== '') this.markup(`<!--${data.replaceAll('-->', '-- >')}-->`);
  }

  private form(source: string): void {
    // A bare URL would take in the form that touches it.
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
    this.written.push(this.breaks ? `\n\n${spellText(text.trimStart())}` : spellText(text), source);
    [this.text, this.breaks] = ['', false];
  }
}

function attributesOf(element: Element, name = element.tagName): string {
  const allowed = [...ALLOWED_ATTRIBUTES['*']!, ...(ALLOWED_ATTRIBUTES[name] ?? [])];
  return element.attrs
    .filter((each) => allowed.includes(each.name))
    .map((each) => spellAttribute(each.name, each.value))
    .join('');
}

function languageOf(pre: Element): string | undefined {
  const classes = [pre, ...elements(pre).slice(0, 1)].map((element) => attribute(element, 'class') ?? '');
  return /(?:^| )language-(\S+)/.exec(classes.join(' '))?.[1];
}
