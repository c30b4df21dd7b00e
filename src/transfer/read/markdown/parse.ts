// From a Markdown file to its tree, with the partials that it imports.
import { placeAnchor } from '../../../convert/fragments.js';
import { splitFrontMatter } from '../../../convert/front-matter.js';
import { styleOf } from '../../../convert/pasted/styles.js';
import * as dom from '../../../convert/tree.js';
import { MAX_SOURCE_BYTES } from '../../../markup/source.js';
import type { Item } from '../../items.js';
import { type File, readText } from '../folder.js';
import { damaged, invalid, note, unconverted } from '../remarks.js';
import { FileIndex } from '../to-markup/paths.js';
import type { Survey } from './survey.js';
import type { Props } from './syntax/components.js';
import { looksLikeMdx, mdxToMarkdown } from './syntax/mdx.js';
import { converterFor, type ToHtml } from './syntax/to-html.js';

const MAX_INCLUDED = { depth: 10, files: 1_000, characters: 4 * MAX_SOURCE_BYTES };
const BLOCK_ID = /(?:^|\s)\^([A-Za-z\d-]+)\s*$/;

export interface Parsed {
  root: dom.Parent;
  frontMatter: ReturnType<typeof splitFrontMatter>;
}

/** The reading of one page, with all that it includes. */
export class Reading {
  readonly remarks: Item[] = [];
  readonly included = new Set<File>();
  private files = 0;
  private characters = 0;

  constructor(readonly page: File) {}

  /** Counts a file that is read. The first is the page itself. */
  add(text: string): void {
    if (++this.files > 1) this.characters += text.length;
    if (this.isFull)
      throw invalid(
        `it includes more than ${MAX_INCLUDED.files} files, or more text than an article can hold.`,
      );
  }

  get isFull(): boolean {
    return this.files > MAX_INCLUDED.files + 1 || this.characters > MAX_INCLUDED.characters;
  }

  /** Whether a file can go inside these, the outermost first. If not, the report says why. */
  admits(file: File, within: File[]): boolean {
    const isCircle = within.includes(file);
    if (!isCircle && within.length <= MAX_INCLUDED.depth) return true;
    const cause = isCircle ? 'it would include itself' : `inclusions go only ${MAX_INCLUDED.depth} deep`;
    this.remarks.push(
      note(this.page.name, `${file.name} was not included in ${within.at(-1)!.name}: ${cause}.`),
    );
    return false;
  }
}

export class PageParser {
  private readonly toHtml: ToHtml;
  private readonly files = new FileIndex<File>();

  constructor(
    private readonly survey: Survey,
    files: File[],
  ) {
    this.toHtml = converterFor(survey);
    for (const file of files) this.files.add(file.name, file);
  }

  /** `within` has the files that include this one. A partial gets `props`. */
  async parse(file: File, reading: Reading, within: File[] = [], props?: Props): Promise<Parsed> {
    const text = await readText(file, reading.remarks);
    if (text.includes('\0')) reading.remarks.push(note(file.name, 'Its NUL characters were left out.'));
    const frontMatter = splitFrontMatter(text.replaceAll('\0', ''));
    const { body, others, valuesOf } = frontMatter;
    reading.add(body);

    const isMdx =
      props !== undefined || /\.mdx$/i.test(file.name) || looksLikeMdx(body, !this.survey.isGitHub);
    const known = (): Map<string, string> =>
      new Map([
        ...['title', ...others].map(
          (name) => [`frontMatter.${name}`, valuesOf(name.toLowerCase()).join(', ')] as const,
        ),
        ...Object.entries(props ?? {}).map(([name, value]) => [`props.${name}`, value!] as const),
      ]);
    const mdx = isMdx ? mdxToMarkdown(body, known()) : undefined;
    for (const kind of mdx?.unconverted ?? []) reading.remarks.push(unconverted(file.name, kind));
    const root = dom.parseBody(this.toHtml(mdx?.markdown ?? body, isMdx));

    // GitHub strips the attributes that hide, so its readers saw that text.
    if (!this.survey.isGitHub) removeHidden(root);

    const all = dom.elements(root);
    const placed = new Set<string>();
    for (const element of all) {
      dom.setAttribute(element, 'data-from', file.name);
      this.markPlace(element, placed);
      if (this.survey.isVault && element.tagName === 'img') takeWidthFromAlt(element);
    }
    for (const element of mdx ? all : []) {
      const include = mdx!.includes[Number(dom.attribute(element, 'data-include'))];
      if (include)
        putInPlace(element, await this.partial(include.path, include.props, reading, [...within, file]));
    }
    return { root, frontMatter };
  }

  private async partial(path: string, props: Props, reading: Reading, within: File[]): Promise<dom.Parent> {
    const from = within.at(-1)!.name;
    const file = this.files.find(path.replace(/^[@~]\w*\//, '/'), from);
    if (!file) reading.remarks.push(note(from, `The partial ${path} is not in the imported path.`));
    if (!file || !reading.admits(file, within)) return dom.parseBody('');
    try {
      const { root } = await this.parse(file, reading, within, props);
      reading.included.add(file);
      return root;
    } catch (error) {
      if (reading.isFull) throw error;
      reading.remarks.push(
        note(from, `The partial ${path} was left out. ${damaged(file.name, error).reason}`),
      );
      return dom.parseBody('');
    }
  }

  /** Gives an anchor to an element that another page may link to, by its id or by Obsidian's `^id` at its end. */
  private markPlace(element: dom.Element, placed: Set<string>): void {
    const { fragments, isVault } = this.survey;
    const id = dom.attribute(element, 'id');
    if (id && fragments.has(id) && element.tagName !== 'a' && !dom.isHeading(element))
      placeAnchor(id, element);
    if (element.tagName !== 'p' && element.tagName !== 'li') return;

    const text = element.childNodes.findLast((node) => dom.isContent(node) && !/^[uo]l$/.test(node.nodeName));
    if (!text || !('value' in text)) return;
    const [marker, name] = BLOCK_ID.exec(text.value) ?? [];
    const isLinked = fragments.has(`^${name}`);
    if (marker === undefined || !(isLinked || isVault)) return;
    text.value = text.value.slice(0, -marker.length);
    if (!isLinked || placed.has(marker.trim())) return;
    placed.add(marker.trim());
    // On a line of its own, the id names the block before.
    const siblings = dom.wordsOf(element) === '' ? element.parentNode!.childNodes : [];
    const before = siblings.slice(0, siblings.indexOf(element)).findLast(dom.isElement);
    placeAnchor(blockAnchor(name!), before ?? element);
  }
}

/** An element with an id stays, since a script may well have shown it at a click. */
function removeHidden(root: dom.Parent): void {
  const isHidden = (node: dom.Child): boolean =>
    dom.isElement(node) &&
    dom.attribute(node, 'id') === undefined &&
    (dom.attribute(node, 'hidden') !== undefined || styleOf(node).display === 'none');
  for (const parent of [root, ...dom.elements(root)])
    parent.childNodes = parent.childNodes.filter((node) => !isHidden(node));
}

/** Obsidian reads `![Plan|200](plan.png)` as a picture 200 pixels wide. */
function takeWidthFromAlt(picture: dom.Element): void {
  const [, alt, width] = /^(.*)\|(\d+)(?:x\d+)?$/s.exec(dom.attribute(picture, 'alt') ?? '') ?? [];
  if (width === undefined) return;
  dom.setAttribute(picture, 'alt', alt);
  dom.setAttribute(picture, 'width', width);
}

export function blockAnchor(id: string): string {
  return `block-${id}`;
}

/** Puts a tree where the placeholder is. If that is all of its paragraph, the tree's blocks replace the paragraph. */
export function putInPlace(placeholder: dom.Element, tree: dom.Parent): void {
  const parent = placeholder.parentNode!;
  const isAlone =
    dom.isElement(parent) &&
    parent.tagName === 'p' &&
    parent.childNodes.every((node) => node === placeholder || !dom.isContent(node));
  if (isAlone) dom.replaceNode(parent, tree.childNodes);
  else dom.replaceNode(placeholder, dom.unwrapped(tree));
}
