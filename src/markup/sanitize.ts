import sanitizeHtml from 'sanitize-html';
import { escapeHtml } from './escape.js';
import type { Element, Leaf, Node } from './nodes.js';
import { leavesWiki, localPath } from './urls.js';
import {
  ALLOWED_ATTRIBUTES,
  ALLOWED_ELEMENTS,
  BLOCKS,
  HEADINGS,
  LINK_SCHEMES,
  URL_ATTRIBUTES,
  VOID,
  WEB_SCHEMES,
} from './whitelist.js';

/** An attribute whose value is a path below the wiki's root. */
interface LocalUrl {
  kind: 'local';
  attribute: string;
  path: string;
}

/** Safe HTML, or a hole in it. */
export type Sanitized = string | Leaf | LocalUrl;

// Holes pass through as numbers between NULs. No author can write one: a source has lost its NULs
// before it is scanned, and HTML reads `&#0;` as U+FFFD.
const MARK = '\0';

const OPTIONS: sanitizeHtml.IOptions = {
  allowedTags: [...ALLOWED_ELEMENTS],
  // `id` and `rel` are ours. The scanner has dropped an author's.
  allowedAttributes: {
    ...ALLOWED_ATTRIBUTES,
    ...Object.fromEntries([...HEADINGS].map((tag) => [tag, ['id']])),
    a: [...(ALLOWED_ATTRIBUTES.a ?? []), 'rel'],
  },
  allowedSchemes: WEB_SCHEMES,
  allowedSchemesByTag: { a: LINK_SCHEMES },
  allowedSchemesAppliedToAttributes: [...URL_ATTRIBUTES],
  selfClosing: [...VOID],
};

/** Writes the tree as HTML, and has sanitize-html apply the whitelist to all that an author wrote. */
export function sanitize(nodes: Node[]): Sanitized[] {
  const holes: (Leaf | LocalUrl)[] = [];
  const html: string[] = [];
  const mark = (hole: Leaf | LocalUrl): string => `${MARK}${holes.push(hole) - 1}${MARK}`;

  const startTag = ({ tag, attributes }: Element): string => {
    let written = `<${tag}`;
    for (const [name, value] of Object.entries(attributes)) {
      const path = URL_ATTRIBUTES.has(name) ? localPath(value) : undefined;
      written += ` ${name}="${path === undefined ? escapeHtml(value) : mark({ kind: 'local', attribute: name, path })}"`;
    }
    return attributes.href && leavesWiki(attributes.href) ? `${written} rel="nofollow ugc">` : `${written}>`;
  };

  const write = (node: Node): void => {
    if (typeof node === 'string') html.push(escapeHtml(node));
    else if (node.kind !== 'element') html.push(mark(node));
    else {
      html.push(startTag(node));
      if (startsWithLineBreak(node)) html.push('\n');
      node.children.forEach(write);
      if (!VOID.has(node.tag)) html.push(`</${node.tag}>`);
      if (BLOCKS.has(node.tag)) html.push('\n');
    }
  };

  nodes.forEach(write);
  return cutAtHoles(sanitizeHtml(html.join(''), OPTIONS), holes);
}

/** A browser drops the first line break of a `<pre>`, so one that is to be shown needs another. */
function startsWithLineBreak({ tag, children: [first] }: Element): boolean {
  return (
    tag === 'pre' && typeof first === 'object' && first.kind === 'verbatim' && first.text.startsWith('\n')
  );
}

function cutAtHoles(html: string, holes: (Leaf | LocalUrl)[]): Sanitized[] {
  const pieces = html.split(MARK);
  const holeAt = (i: number): Leaf | LocalUrl | undefined =>
    i in pieces ? holes[Number(pieces[i])] : undefined;
  return pieces.map((piece, i) => {
    if (i % 2 === 1) return holeAt(i) ?? '';
    // A local URL takes its whole attribute along, since rendering may drop it.
    const next = holeAt(i + 1);
    const start = i > 0 && holeAt(i - 1)?.kind === 'local' ? '"'.length : 0;
    return piece.slice(start, next?.kind === 'local' ? -` ${next.attribute}="`.length : undefined);
  });
}
