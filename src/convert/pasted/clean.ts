// Rebuilds pasted HTML as the plain blocks and formats that an author would have typed.
import { ALLOWED_ELEMENTS, BLOCKS, DROPPED_BLOCKS } from '../../markup/sanitize/whitelist.js';
import { EMBEDDED } from '../source.js';
import * as dom from '../tree.js';
import { buildBlock, withListsAroundItems } from './blocks.js';
import { isCodeBlock, plainCodeBlock, withJoinedCode } from './code.js';
import type { Links } from './links.js';
import { type Mark, Paragraphs, type Piece } from './paragraphs.js';
import { formatsOf, isHidden, keepsLines, type Style, styleOf } from './styles.js';
import { withWordLists } from './word-lists.js';

/** What an element hands down to its content. */
interface Context {
  marks: Mark[];
  keepsLines: boolean;
  /** In a heading or a header cell, which is bold by itself. */
  isBold: boolean;
}

/** The blocks so far, and the words after the last of them. */
interface Flow {
  blocks: dom.Element[];
  run: Piece[];
}

const UNSEEN = new Set('annotation colgroup noscript script style template title xml'.split(' '));
const LEFT_OUT = new Set(['canvas', 'input', 'select', 'svg']);
const SYNONYMS = new Map(Object.entries({ strong: 'b', em: 'i', strike: 's', del: 's', tt: 'code' }));
/** More formats than this on one word are a fault of the page, and each is repeated in every block. */
const MAX_MARKS = 8;

export class Cleaner {
  private readonly paragraphs = new Paragraphs();

  /** With `keepsWrapping`, the lines of a paragraph stay as they were typed. */
  constructor(
    private readonly links: Links,
    private readonly note: (warning: string) => void,
    private readonly keepsWrapping: boolean,
  ) {}

  blocks(
    parent: dom.Parent,
    context: Context = { marks: [], keepsLines: false, isBold: false },
  ): dom.Element[] {
    const flow: Flow = { blocks: [], run: [] };
    this.children(parent, context, flow);
    this.endRun(flow);
    return /^[uo]l$/.test(parent.nodeName) ? flow.blocks : withListsAroundItems(flow.blocks);
  }

  private children(parent: dom.Parent, context: Context, flow: Flow): void {
    for (const node of withJoinedCode(withWordLists(parent.childNodes))) {
      if (dom.isElement(node)) this.element(node, context, flow);
      else if ('value' in node) this.text(node.value, context, flow);
    }
  }

  private text(value: string, { marks, keepsLines }: Context, { run }: Flow): void {
    for (const [at, line] of (keepsLines ? value.split('\n') : [value]).entries()) {
      if (at > 0) run.push({ content: dom.createElement('br'), marks });
      // Browsers and word processors pad with no-break spaces. Only one between two words is the author's.
      const content = line.replace(/[ \t\n\f\u00a0]+/g, (gap: string, offset: number) => {
        if (gap === '\u00a0' && offset > 0 && offset < line.length - 1) return gap;
        return this.keepsWrapping && gap.includes('\n') ? '\n' : ' ';
      });
      run.push({ content, marks });
    }
  }

  private element(element: dom.Element, outer: Context, flow: Flow): void {
    const [name, style] = [element.tagName, styleOf(element)];
    if (UNSEEN.has(name) || isHidden(element, style) || isPermalink(element)) return;
    if (isCodeBlock(element, style)) return this.add(plainCodeBlock(element, this.note), flow);
    if (this.placeWhole(element, outer, flow)) return;

    const anchor = name === 'a' && this.links.anchorName(element);
    if (anchor)
      flow.run.push({ content: dom.createElement('a', [], [{ name: 'name', value: anchor }]), marks: [] });
    const context = this.contextOf(element, style, outer);
    const isWrapper =
      /^(?:p|div|hgroup)$/.test(name) || DROPPED_BLOCKS.has(name) || style.display === 'block';
    if (BLOCKS.has(name) && !/^(?:p|div|hgroup)$/.test(name))
      return this.add(buildBlock(element, this.blocks(element, context)), flow);
    if (isWrapper) this.endRun(flow);
    this.children(element, context, flow);
    if (isWrapper) this.endRun(flow);
  }

  /** Places an element whose content is not read, and tells whether this is one. */
  private placeWhole(element: dom.Element, { marks }: Context, { run }: Flow): boolean {
    const name = element.tagName;
    const unlinked = marks.filter(({ tag }) => tag !== 'a' && tag !== 'code');
    if (name === 'br') run.push({ content: dom.createElement('br'), marks });
    else if (EMBEDDED.has(name)) run.push({ content: element, marks: unlinked });
    else if (this.links.quickloaded(element))
      run.push({ content: element, marks: marks.filter(({ tag }) => tag !== 'code') });
    else if (name === 'img' || (name === 'a' && dom.hasClass(element, 'ui-missing'))) {
      const picture = this.links.picture(element);
      if (picture) run.push({ content: picture, marks: marks.filter(({ tag }) => tag === 'a') });
    } else if (name === 'input' && dom.attribute(element, 'type') === 'checkbox')
      run.push({ content: dom.attribute(element, 'checked') === undefined ? '☐ ' : '☑ ', marks });
    else if (!LEFT_OUT.has(name)) return false;
    else if (dom.attribute(element, 'aria-hidden') !== 'true' && dom.attribute(element, 'type') !== 'hidden')
      this.note(`An article cannot hold <${name}>, which was left out.`);
    return true;
  }

  private contextOf(element: dom.Element, style: Style, outer: Context): Context {
    const tag = SYNONYMS.get(element.tagName) ?? element.tagName;
    const isBold = outer.isBold || dom.isHeading(element) || /^(?:th|dt|summary)$/.test(tag);
    const isFormat = ALLOWED_ELEMENTS.has(tag) && !BLOCKS.has(tag) && tag !== 'span' && tag !== 'a';
    const formats = { ...(isFormat && { [tag]: true }), ...formatsOf(element, style) };
    // A page's stylesheet may set these apart by a slant or a weight, which then says nothing more.
    if (/^(?:a|cite|var|dfn|blockquote)$/.test(tag))
      formats.i &&= outer.marks.some((mark) => mark.tag === 'i');
    let { marks } = outer;

    const link = tag === 'a' && this.links.link(element);
    if (link) marks = [...marks.filter((mark) => mark.tag !== 'a' && mark.tag !== 'u'), { tag, attrs: link }];
    for (const [format, isOn] of Object.entries(formats)) {
      const has = (name: string): boolean => marks.some((mark) => mark.tag === name);
      const isImplied = (format === 'b' && isBold) || (format === 'u' && has('a'));
      if (isOn === false) marks = marks.filter((mark) => mark.tag !== format);
      else if (isOn && !has(format) && !isImplied && marks.length < MAX_MARKS) {
        const attrs = format === 'abbr' ? element.attrs.filter(({ name }) => name === 'title') : [];
        marks = [...marks, { tag: format, attrs }];
      }
    }
    // Code is a literal, which can hold no other format.
    if (marks !== outer.marks)
      marks = marks.toSorted((a, b) => Number(a.tag === 'code') - Number(b.tag === 'code'));
    return { marks, isBold, keepsLines: keepsLines(style) ?? outer.keepsLines };
  }

  private add(blocks: dom.Element[], flow: Flow): void {
    this.endRun(flow);
    for (const block of blocks) flow.blocks.push(block);
  }

  private endRun(flow: Flow): void {
    if (flow.run.length === 0) return;
    for (const paragraph of this.paragraphs.of(flow.run)) flow.blocks.push(paragraph);
    flow.run = [];
  }
}

/** The link by which a site lets readers copy a heading's address. It shows a sign or an icon. */
function isPermalink(element: dom.Element): boolean {
  if (element.tagName !== 'a' || !dom.attribute(element, 'href')?.includes('#')) return false;
  const words = dom.wordsOf(element);
  if (words === '') return dom.elementsNamed(element, 'img').length === 0 && !dom.attribute(element, 'name');
  return /^[¶§#🔗\u200b]$/u.test(words) && /^h\d$|^dt$/.test(element.parentNode?.nodeName ?? '');
}
