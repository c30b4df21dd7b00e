import { assemble } from './assemble.js';
import { color } from './color.js';
import type { Document } from './document.js';
import { nameHeadings } from './headings.js';
import type { UrlLink } from './nodes.js';
import { sanitize } from './sanitize.js';
import { scan } from './scan.js';
import { structure } from './structure.js';
import { summarize } from './summary.js';
import { survey } from './survey.js';
import { listWarnings, type Notice, type Warn } from './warnings.js';

/** Any string compiles, in time and space that grow linearly with its length. */
export function compile(typed: string): Document {
  // Not trimmed, so that warnings name the lines that the author sees.
  const source = typed.toWellFormed().replace(/\r\n?/g, '\n').replaceAll('\0', '\ufffd');
  const notices: Notice[] = [];
  const warn: Warn = (offset, message) => notices.push({ offset, message });

  const tokens = scan(source, warn);
  const { nodes, anchors, tooDeep } = structure(tokens, source.length, warn);
  const headings = nameHeadings(nodes, anchors);
  const indexes = survey(nodes);
  const pieces = sanitize(nodes);
  const { colors, symbols } = color(pieces, warn);
  const download = tokens.find((token): token is UrlLink => token.kind === 'download');

  return {
    parts: assemble(pieces, colors),
    ...indexes,
    symbols: [...new Set([...indexes.symbols, ...symbols])],
    headings,
    ...summarize(nodes),
    // As a URL parser spells it, because it goes into a Location header.
    ...(download && { download: new URL(download.url).href }),
    warnings: listWarnings(notices, source),
    tooDeep,
  };
}
