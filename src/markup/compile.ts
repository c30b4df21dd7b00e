import { hasRightToLeft } from './direction.js';
import type { Anchors, Document, Reference } from './document.js';
import { nameHeadings } from './extract/headings.js';
import { extractIndexes } from './extract/indexes.js';
import { summarize } from './extract/summary.js';
import { fileAt } from './file-names.js';
import { UNTIED } from './library-names.js';
import { assemble, colorCode } from './sanitize/assemble.js';
import { sanitize } from './sanitize/sanitize.js';
import { scan } from './scan/scanner.js';
import { findAnchor, indexAnchors } from './section-links.js';
import { buildTree } from './tree/build.js';
import { setDirections } from './tree/directions.js';
import type { Quickload, Token, TopicList, UrlLink } from './tree/nodes.js';
import { createLineCounter, listWarnings, MAX_WARNINGS, type Notice, type Warn } from './warnings.js';

/** Parses any string into a Document, in time and space that grow linearly with its length. */
export function compile(typed: string): Document {
  // Not trimmed, so that warnings name the lines that the author sees.
  const source = typed.toWellFormed().replace(/\r\n?/g, '\n').replaceAll('\0', '\ufffd');
  const notices: Notice[] = [];
  const warn: Warn = (offset, message) => notices.push({ offset, message });

  const scanned = scan(source, warn);
  const library = scanned.find((token): token is Quickload => token.kind === 'library');
  // Like a comment, `_Q(-)` leaves nothing in the tree.
  const tokens = library
    ? scanned.filter((token) => token.kind !== 'library' || token.name !== UNTIED)
    : scanned;
  const { nodes, anchors: authored, tooDeepAt } = buildTree(tokens, source.length, warn);
  // Only a source with such letters, typed or as entities, pays for the search.
  if (hasRightToLeft(source) || source.includes('&#')) setDirections(nodes);
  const headings = nameHeadings(nodes, authored);
  const anchors = indexAnchors(headings, authored);
  const sectionLines = anchorOwnLinks(tokens, anchors, source);
  const indexes = extractIndexes(nodes);
  const pieces = sanitize(nodes);
  const { colors, symbols } = colorCode(pieces, warn);
  const download = tokens.find((token): token is UrlLink => token.kind === 'download');

  return {
    parts: assemble(pieces, colors),
    ...indexes,
    symbols: [...new Set([...indexes.symbols, ...symbols])],
    headings,
    anchors: [...anchors],
    sectionLines,
    ...summarize(nodes),
    // The URL is normalized because it goes into a Location header.
    ...(download && { download: new URL(download.url).href }),
    ...(library && { library: library.name }),
    warnings: listWarnings(notices, source),
    listLines: listLines(tokens, indexes.topics, source),
    fileLines: indexes.files.length > 0 ? fileLines(tokens, source) : [],
    libraryLines: library ? libraryLines(tokens, source) : [],
    ...(tooDeepAt !== undefined && { tooDeepLine: createLineCounter(source)(tooDeepAt) }),
  };
}

/** Gives each `_(#Section)` its anchor, and lists the links to sections that the source alone does not settle. */
function anchorOwnLinks(tokens: Token[], anchors: Anchors, source: string): Document['sectionLines'] {
  const lineAt = createLineCounter(source);
  const unsettled: Document['sectionLines'] = [];
  for (const token of tokens) {
    if (token.kind !== 'link' || !token.section) continue;
    const { key, section, offset } = token;
    if (section.key === '') token.anchor = findAnchor(anchors, section.name);
    if (token.anchor === undefined) unsettled.push({ key, section, line: lineAt(offset) });
  }
  return unsettled;
}

function listLines(tokens: Token[], topics: Reference[], source: string): Document['listLines'] {
  const lineAt = createLineCounter(source);
  const own = new Set(topics.map(({ key }) => key));
  const lists = tokens
    .filter((token): token is TopicList => token.kind === 'list' && !own.has(token.key))
    .slice(0, MAX_WARNINGS);
  return lists.map(({ key, title, offset }) => ({ key, title, line: lineAt(offset) }));
}

function fileLines(tokens: Token[], source: string): Document['fileLines'] {
  const lineAt = createLineCounter(source);
  return tokens.flatMap((token) => {
    if (token.kind !== 'start') return [];
    const file = fileAt(token.attributes.href ?? token.attributes.src);
    return file ? { ...file, line: lineAt(token.offset), isShown: token.tag === 'img' } : [];
  });
}

function libraryLines(tokens: Token[], source: string): Document['libraryLines'] {
  const lineAt = createLineCounter(source);
  return tokens.flatMap((token) =>
    token.kind === 'library' ? { name: token.name, line: lineAt(token.offset) } : [],
  );
}
