import { isLongerThan } from '../text.js';

export const FRONT_PAGE = 'index';
export const MAX_TITLE_LENGTH = 200;

// Joiners (U+200C, U+200D) stay: Persian, Indic scripts and emoji are spelled with them.
const INVISIBLE = /[\u00ad\u061c\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g;
// The tags that tell the flag of Wales from Scotland's do show, and are captured. U+2800 is the blank of Braille.
const SHOWING_NOTHING = /(\u{1f3f4}\u{e0067}\u{e0062}[\u{e0061}-\u{e007a}]{3}\u{e007f})|[\p{DI}\u2800]/gu;
const OWNED_BY_A_ROUTE = /^(?:site\/|static\/|(?:robots\.txt|favicon\.ico|sitemap\.xml)$)/;
const ASCII = /^[ -~]*$/;

/** The title as it is stored and shown. */
export function normalizeTitle(typed: string): string {
  // NFC takes quadratic time on a run of combining marks. A text this long stays too long to be a title.
  if (typed.length > 20 * MAX_TITLE_LENGTH) return typed;
  const visible = ASCII.test(typed) ? typed : typed.toWellFormed().replace(INVISIBLE, '').normalize('NFC');
  return visible.replace(/[\s\u0085]+/g, ' ').trim();
}

/** The case-folded key by which normalized titles match. The Turkish İ is a capital of i. */
export function titleKey(title: string): string {
  const dotted = dottedKey(title);
  if (!dotted.includes('\u0307')) return dotted;
  const key = dotted.replace(/i\u0307+/g, 'i').normalize('NFC');
  // No route has the address "SİTE/…", so an article can.
  return OWNED_BY_A_ROUTE.test(key) ? dotted : key;
}

/** Unicode's case folding, in which İ keeps its dot. Up to schema 5, this told articles apart. */
export function dottedKey(title: string): string {
  if (ASCII.test(title)) return title.toLowerCase();
  // The way through upper case joins ß with ss and ς with σ. It would also join Turkish ı with i.
  const folded = title.toLowerCase().replace(/[^ı]+/g, (run) => run.toUpperCase().toLowerCase());
  return folded.replaceAll('ς', 'σ').normalize('NFC');
}

/** The text without the characters that show nothing. Unlike `normalizeTitle`, it drops joiners and selectors too. */
export function visiblePart(text: string): string {
  if (ASCII.test(text)) return text;
  return normalizeTitle(text.replace(SHOWING_NOTHING, '$1'));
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
