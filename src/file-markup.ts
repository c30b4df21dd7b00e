import { escapeHtml } from './markup/escape.js';

export interface StoredFile {
  name: string;
  /** As the markup has it. */
  path: string;
  isPicture: boolean;
}

/** A picture with this `alt`, or a link with this text. */
export function markupOf({ name, path, isPicture }: StoredFile, text: string): string {
  if (isPicture) return `<img src="${path}" alt="${escapeHtml(text)}">`;
  // The parenthesis of "notes_(old).txt" would open a short form.
  return `<a href="${path}">${escapeHtml(text || name).replace(/(?<=[_*/]|_[HP])\(/g, '&#40;')}</a>`;
}
