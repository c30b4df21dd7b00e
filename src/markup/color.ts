import { createColorizer, type Colored } from '../colorize/colorize.js';
import { escapeHtml } from './escape.js';
import type { Verbatim } from './nodes.js';
import type { Sanitized } from './sanitize.js';
import { quote, type Warn } from './warnings.js';

export type Colors = Map<Verbatim, Colored>;

/** Colours the blocks that name a language, and lists the standard symbols that it links in them. */
export function color(pieces: Sanitized[], warn: Warn): { colors: Colors; symbols: Set<string> } {
  const colorize = createColorizer();
  const colors: Colors = new Map();
  const symbols = new Set<string>();
  for (const piece of pieces) {
    if (typeof piece === 'string' || piece.kind !== 'verbatim' || piece.language === undefined) continue;
    const colored = colorize(piece.text, piece.language.trim().toLowerCase());
    if (!colored) {
      warn(piece.offset, `The language ${quote(piece.language)} is unknown, so its code is not coloured.`);
    } else if (piece.inLink) {
      colors.set(piece, colored.map(unlinked));
    } else {
      colors.set(piece, colored);
      for (const span of colored) if (typeof span !== 'string') symbols.add(span.symbol);
    }
  }
  return { colors, symbols };
}

function unlinked(span: Colored[number]): string {
  return typeof span === 'string' ? span : escapeHtml(span.text);
}
