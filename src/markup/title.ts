import { isLongerThan } from '../text.js';

export const FRONT_PAGE = 'index';
const MAX_TITLE_LENGTH = 200;

// Joiners (U+200C, U+200D) stay: Persian, Indic scripts and emoji are spelled with them.
const INVISIBLE = /[\u00ad\u061c\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g;
const OWNED_BY_A_ROUTE = /^(?:site\/|static\/|(?:robots\.txt|favicon\.ico|sitemap\.xml)$)/;
const ASCII = /^[ -~]*$/;

/** The title as it is stored and shown. */
export function normalizeTitle(typed: string): string {
  // NFC takes quadratic time on a run of combining marks. A text this long stays too long to be a title.
  if (typed.length > 20 * MAX_TITLE_LENGTH) return typed;
  const visible = ASCII.test(typed) ? typed : typed.toWellFormed().replace(INVISIBLE, '').normalize('NFC');
  return visible.replace(/[\s\u0085]+/g, ' ').trim();
}

/** What all spellings of one normalized title share. Titles match and sort by it. */
export function titleKey(title: string): string {
  if (ASCII.test(title)) return title.toLowerCase();
  // The way through upper case joins ß with ss and ς with σ. It would also join Turkish ı with i.
  const folded = title.toLowerCase().replace(/[^ı]+/g, (run) => run.toUpperCase().toLowerCase());
  return folded.replaceAll('ς', 'σ').normalize('NFC');
}

/** Why a normalized title is refused, if it is. */
export function titleFault(title: string): string | undefined {
  if (title === '') return 'A title cannot be empty.';
  if (isLongerThan(title, MAX_TITLE_LENGTH))
    return `A title can have at most ${MAX_TITLE_LENGTH} characters.`;
  if (/\p{Cc}/u.test(title)) return 'A title cannot contain control characters.';
  if (title === '.' || title === '..')
    return 'A title cannot be "." or "..": browsers read those as folders.';
  if (OWNED_BY_A_ROUTE.test(titleKey(title)))
    return `The title "${title}" is an address that the wiki itself uses.`;
  return undefined;
}
