import type { Colors } from './color.js';
import type { Part } from './document.js';
import { escapeHtml } from './escape.js';
import type { Sanitized } from './sanitize.js';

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
    else if (piece.kind === 'local') add(['local', piece.attribute, piece.path]);
    else if (piece.kind === 'list') add(['list', piece.key, piece.title]);
    else if (piece.kind === 'clhs') add(['clhs', piece.page, escapeHtml(piece.text)]);
    else if (piece.kind === 'verbatim') {
      for (const span of colors?.get(piece) ?? [escapeHtml(piece.text)]) {
        add(typeof span === 'string' ? span : ['clhs', span.page, escapeHtml(span.text)]);
      }
    } else {
      const { kind, key, title, text } = piece;
      add(text === title ? [kind, key, title] : [kind, key, title, escapeHtml(text)]);
    }
  }
  if (html) parts.push(html);
  return parts;
}
