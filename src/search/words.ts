// Where the words and the signs of a text start and end.

export type Range = [start: number, end: number];

/** Korean has spaces, but joins its particles to the word before. */
const UNSPACED =
  '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\u30fc\\uff70\\p{sc=Hangul}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}';
/** Marks, the half-width ones of kana, and the vowels and finals of a decomposed Korean syllable. */
const ENDS_A_CHARACTER = '\\p{M}\\uff9e\\uff9f\\u1160-\\u11ff';

/** In scripts without spaces each character is a word, so that a word of theirs is found as a phrase. */
const RUN = new RegExp(
  `[${UNSPACED}][${ENDS_A_CHARACTER}\\p{DI}]{0,4}|(?=[\\p{L}\\p{N}])(?:(?![${UNSPACED}])[\\p{L}\\p{N}\\p{M}\\p{DI}]){1,1000}`,
  'gu',
);
/** RUN for a text in ASCII, which is quicker. */
const ASCII_RUN = /[A-Za-z0-9]{1,1000}/g;
const BEYOND_ASCII = /[^\0-\x7f]/;
const STARTS_UNSPACED = new RegExp(`^[${UNSPACED}]`, 'u');

/** Scripts that are spread over Unicode. Any other is told by the block of 128 code points that it is in. */
const SPREAD_SCRIPTS = [
  /\p{sc=Latin}/u,
  /[\p{sc=Greek}µ]/u,
  /\p{sc=Cyrillic}/u,
  /\p{sc=Armenian}/u,
  /\p{sc=Hebrew}/u,
  /\p{sc=Arabic}/u,
  /\p{sc=Syriac}/u,
  /\p{sc=Georgian}/u,
  /\p{sc=Ethiopic}/u,
  /\p{sc=Cherokee}/u,
  /\p{sc=Canadian_Aboriginal}/u,
  /\p{sc=Mongolian}/u,
  /\p{sc=Yi}/u,
  /\p{sc=Vai}/u,
];
const NO_SCRIPT = 0;
const scripts = new Map<number, number>();

/** A number for a letter's script. Digits, marks and letters that scripts share have none. */
function scriptOf(code: number): number {
  let script = scripts.get(code);
  if (script === undefined) {
    const character = String.fromCodePoint(code);
    const spread = SPREAD_SCRIPTS.findIndex((pattern) => pattern.test(character));
    if (!/\p{L}/u.test(character)) script = NO_SCRIPT;
    else if (spread >= 0) script = -1 - spread;
    else script = /\p{sc=Common}/u.test(character) ? NO_SCRIPT : code >> 7;
    scripts.set(code, script);
  }
  return script;
}

export function isUnspaced(word: string): boolean {
  return STARTS_UNSPACED.test(word);
}

/** Where each word starts and ends. A word also ends where its script changes. */
export function wordRanges(text: string): Range[] {
  const ranges: Range[] = [];
  const pattern = BEYOND_ASCII.test(text) ? RUN : ASCII_RUN;
  for (let match; (match = pattern.exec(text));) {
    const end = pattern.lastIndex;
    let start = match.index;
    if (pattern === RUN && end - start > 1 && BEYOND_ASCII.test(match[0]) && !isUnspaced(match[0])) {
      for (let at = start, current = NO_SCRIPT; at < end; at++) {
        const script = scriptOf(text.codePointAt(at) ?? 0);
        if (script === NO_SCRIPT || script === current) continue;
        if (current !== NO_SCRIPT) {
          ranges.push([start, at]);
          start = at;
        }
        current = script;
      }
    }
    ranges.push([start, end]);
  }
  return ranges;
}

/** The words as they are typed. */
export function typedWords(text: string): string[] {
  if (!BEYOND_ASCII.test(text)) return text.match(ASCII_RUN) ?? [];
  return wordRanges(text).map((range) => text.slice(...range));
}

/**
 * The text with a space for each invisible sign that can also part two words, such as the non-joiner before a
 * Persian ending. Undefined if it has none.
 */
export function partedAtInvisibles(text: string): string | undefined {
  const parted = text.replace(/[\u200b\u200c\u180e]/g, ' ');
  return parted === text ? undefined : parted;
}

const FLAG = '\\p{RI}{2}';
const KEYCAP = '[#*0-9]\\ufe0f?\\u20e3';
/** ASCII signs, and their full-width twins, belong to Lisp names. U+2800 is the blank of Braille. */
const SYMBOL = '(?![\\0-\\x7f\\uff01-\\uff5e\\u2800])[\\p{So}\\p{Sm}\\p{Sc}\\p{ExtPict}§¶†‡‰※]';
const VARIANT = '[\\ufe0e\\ufe0f\\p{EMod}\\u{e0020}-\\u{e007f}]{0,8}';
const SIGN = new RegExp(`${FLAG}|${KEYCAP}|${SYMBOL}${VARIANT}(?:\\u200d\\p{ExtPict}${VARIANT}){0,4}`, 'gu');

/** The emoji and other signs beyond ASCII. A flag, or a sequence that shows as one picture, is one sign. */
export function signsIn(text: string): Iterable<RegExpExecArray> {
  return BEYOND_ASCII.test(text) ? text.matchAll(SIGN) : [];
}
