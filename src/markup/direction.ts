const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
/** A letter, or one of the two invisible marks by which an author sets the direction. */
const STRONG = /[\p{L}\u200e\u200f]/u;

export type Direction = 'ltr' | 'rtl';

export function hasRightToLeft(text: string): boolean {
  return RIGHT_TO_LEFT.test(text);
}

/** The direction of a text's first letter, if it has one. */
export function directionOf(text: string): Direction | undefined {
  const letter = STRONG.exec(text)?.[0];
  return letter === undefined ? undefined : hasRightToLeft(letter) ? 'rtl' : 'ltr';
}
