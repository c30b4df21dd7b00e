import sanitizeHtml from 'sanitize-html';
import type { Slot } from '../document.js';
import { escapeHtml, escapeText } from '../escape.js';
import { fileAt } from '../file-names.js';
import type { Attributes, Element, Leaf, Node } from '../tree/nodes.js';
import { leavesWiki, localPath } from './urls.js';
import * as whitelist from './whitelist.js';

/** An attribute whose value is a path below the wiki's root. */
interface LocalUrl {
  kind: 'local';
  slot: Slot;
}

/** An `<img>` of a stored file. */
interface StoredPicture {
  kind: 'picture';
  slot: Slot;
}

/** A gap in the sanitized HTML, which `assemble` fills. */
type Hole = Leaf | LocalUrl | StoredPicture;
export type Sanitized = string | Hole;

// Local URLs pass through as numbers between NULs. No author can write one: a source has lost its NULs
// before it is scanned, and HTML reads `&#0;` as U+FFFD.
const MARK = '\0';
const MARKED_ATTRIBUTE = / \w+="\0(\d+)\0"/;
const SEPARATOR = MARK + MARK;

const OPTIONS: sanitizeHtml.IOptions = {
  allowedTags: [...whitelist.ALLOWED_ELEMENTS],
  // `rel` is ours. The scanner has dropped an author's.
  allowedAttributes: {
    ...whitelist.ALLOWED_ATTRIBUTES,
    a: [...(whitelist.ALLOWED_ATTRIBUTES.a ?? []), 'rel'],
  },
  allowedSchemes: whitelist.WEB_SCHEMES,
  allowedSchemesByTag: { a: whitelist.LINK_SCHEMES },
  allowedSchemesAppliedToAttributes: [...whitelist.URL_ATTRIBUTES],
  selfClosing: [...whitelist.VOID],
};

/** An element's tags, as sanitize-html has left them. Both are empty if it has dropped the element. */
interface Tags {
  start: Sanitized[];
  end: string;
}

/** Writes the tree as HTML: its text is escaped, and each of its tags is as sanitize-html leaves it. */
export function sanitize(nodes: Node[]): Sanitized[] {
  const tagsOf = sanitizeTags(nodes);
  const pieces: Sanitized[] = [];
  let html: string[] = [];
  const add = (piece: Sanitized): void => {
    if (typeof piece === 'string') return void html.push(piece);
    if (html.length > 0) {
      pieces.push(html.join(''));
      html = [];
    }
    pieces.push(piece);
  };

  const write = (node: Node, inLink: boolean): void => {
    if (typeof node === 'string') return add(escapeText(node));
    if (node.kind !== 'element') return add(node);
    const picture = storedPicture(node, inLink);
    if (picture) return add(picture);
    const { start, end } = tagsOf(node);
    for (const piece of node.id === undefined ? start : withId(start, node.id)) add(piece);
    if (startsWithLineBreak(node)) add('\n');
    // A click on a <summary> is taken too.
    for (const child of node.children) write(child, inLink || node.tag === 'a' || node.tag === 'summary');
    add(end);
  };

  for (const node of nodes) write(node, false);
  pieces.push(html.join(''));
  return pieces;
}

/**
 * Has sanitize-html apply the whitelist to the tags of a tree. Elements with the same name and set of attributes
 * pass through it once, because a source of 1 MiB can make a million of them.
 */
function sanitizeTags(nodes: Node[]): (element: Element) => Tags {
  const numbers = new Map<string, Map<Attributes, number>>();
  const holes: LocalUrl[] = [];
  const written: string[] = [];
  const collect = (node: Node): void => {
    if (typeof node === 'string' || node.kind !== 'element') return;
    const { tag, attributes, children } = node;
    let ofTag = numbers.get(tag);
    if (!ofTag) numbers.set(tag, (ofTag = new Map<Attributes, number>()));
    if (!ofTag.has(attributes)) {
      ofTag.set(attributes, written.length);
      written.push(
        startTag(node, holes) +
          (whitelist.VOID.has(tag) ? '' : `</${tag}>`) +
          (whitelist.BLOCKS.has(tag) ? '\n' : ''),
      );
    }
    for (const child of children) collect(child);
  };
  nodes.forEach(collect);

  const sanitized = written.length > 0 ? sanitizeHtml(written.join(SEPARATOR), OPTIONS).split(SEPARATOR) : [];
  const tags = sanitized.map((element) => {
    // sanitize-html escapes a ">" in an attribute.
    const cut = element.indexOf('>') + 1;
    return { start: cutAtHoles(element.slice(0, cut), holes), end: element.slice(cut) };
  });
  return ({ tag, attributes }) => tags[numbers.get(tag)?.get(attributes) ?? -1] ?? { start: [], end: '' };
}

function startTag({ tag, attributes }: Element, holes: LocalUrl[]): string {
  const file = fileAt(attributes.href);
  let written = `<${tag}`;
  for (const [name, value] of Object.entries(attributes)) {
    // A link to a file has its classes in its slot, which adds one while the file is missing.
    if (file && name === 'class') continue;
    const path = whitelist.URL_ATTRIBUTES.has(name) ? localPath(value) : undefined;
    if (path === undefined) written += ` ${name}="${escapeHtml(value)}"`;
    else {
      const slot: Slot = file
        ? ['file', file.key, file.title, path, attributes.class ?? '']
        : ['local', name, path];
      written += ` ${name}="${MARK}${holes.push({ kind: 'local', slot }) - 1}${MARK}"`;
    }
  }
  return attributes.href && leavesWiki(attributes.href) ? `${written} rel="nofollow ugc">` : `${written}>`;
}

/** A heading's start tag with the id that we have given it. No heading has an attribute that leaves a hole. */
function withId([tag]: Sanitized[], id: string): string[] {
  return typeof tag === 'string' ? [tag.replace(/^<\w+/, (name) => `${name} id="${escapeHtml(id)}"`)] : [];
}

function storedPicture({ tag, attributes }: Element, inLink: boolean): StoredPicture | undefined {
  if (tag !== 'img') return undefined;
  const { src = '', ...others } = attributes;
  const file = fileAt(src);
  return file && { kind: 'picture', slot: ['picture', file.key, file.title, src.slice(1), others, inLink] };
}

/** A browser drops the first line break of a `<pre>`, so one that is to be shown needs another. */
function startsWithLineBreak({ tag, children: [first] }: Element): boolean {
  return (
    tag === 'pre' && typeof first === 'object' && first.kind === 'verbatim' && first.text.startsWith('\n')
  );
}

/** A local URL takes its whole attribute along, since rendering may drop it. */
function cutAtHoles(tag: string, holes: LocalUrl[]): Sanitized[] {
  if (!tag.includes(MARK)) return [tag];
  return tag.split(MARKED_ATTRIBUTE).map((piece, i) => (i % 2 === 0 ? piece : (holes[Number(piece)] ?? '')));
}
