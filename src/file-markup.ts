import { escapeHtml } from './markup/escape.js';
import { SHORT_FORM_MARKER } from './short-form-marker.js';

const OPENING = new RegExp(`(?<=${SHORT_FORM_MARKER})\\(`, 'g');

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
  return `<a href="${path}">${escapeHtml(text || name).replace(OPENING, '&#40;')}</a>`;
}
