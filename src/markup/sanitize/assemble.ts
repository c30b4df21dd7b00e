import { createColorizer } from '../../colorize/colorize.js';
import type { Colored } from '../../colorize/html.js';
import type { Part } from '../document.js';
import { escapeHtml } from '../escape.js';
import { slugOf } from '../extract/headings.js';
import type { Verbatim } from '../tree/nodes.js';
import { quote, type Warn } from '../warnings.js';
import type { Sanitized } from './sanitize.js';

type Colors = Map<Verbatim, Colored>;

const TOO_COSTLY =
  'This code is shown plain: colouring it would take more work than one article may ask for.';

/** Colours the blocks that name a language, and lists the standard symbols that it links in them. */
export function colorCode(pieces: Sanitized[], warn: Warn): { colors: Colors; symbols: Set<string> } {
  const colorize = createColorizer();
  const colors: Colors = new Map();
  const symbols = new Set<string>();
  for (const piece of pieces) {
    if (typeof piece === 'string' || piece.kind !== 'verbatim' || piece.language === undefined) continue;
    const colored = colorize(piece.text, piece.language, () => warn(piece.offset, TOO_COSTLY));
    if (!colored) {
      warn(piece.offset, `The language ${quote(piece.language)} is unknown, so its code is not coloured.`);
    } else if (piece.inLink) {
      const unlinked = colored.map((span) => (typeof span === 'string' ? span : escapeHtml(span.text)));
      colors.set(piece, unlinked);
    } else {
      colors.set(piece, colored);
      for (const span of colored) if (typeof span !== 'string') symbols.add(span.symbol);
    }
  }
  return { colors, symbols };
}

/** Fills the holes that depend on nothing but the source, and makes slots of the others. */
export function assemble(pieces: Sanitized[], colors?: Colors): Part[] {
  const parts: Part[] = [];
  let html = '';
  const add = (part: Part): void => {
    if (typeof part === 'string') html += part;
    else {
      if (html) parts.push(html);
      parts.push(part);
      html = '';
    }
  };

  for (const piece of pieces) {
    if (typeof piece === 'string') add(piece);
    else if (piece.kind === 'local' || piece.kind === 'picture') add(piece.slot);
    else if (piece.kind === 'list') add(['list', piece.key, piece.title]);
    else if (piece.kind === 'clhs') add(['clhs', piece.page, escapeHtml(piece.text)]);
    else if (piece.kind === 'library') add(['library', piece.name]);
    else if (piece.kind === 'verbatim') {
      for (const span of colors?.get(piece) ?? [escapeHtml(piece.text)]) {
        add(typeof span === 'string' ? span : ['clhs', span.page, escapeHtml(span.text)]);
      }
    } else if (piece.section) {
      const { key, text, section, anchor } = piece;
      add(['section', key, escapeHtml(text), section, anchor ?? slugOf(section.name)]);
    } else {
      const { kind, key, title, text } = piece;
      add(text === title ? [kind, key, title] : [kind, key, title, escapeHtml(text)]);
    }
  }
  if (html) parts.push(html);
  return parts;
}
