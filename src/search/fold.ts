/** Marks that a word is the same without. Those of Indic scripts, Thai and kana make another letter, and are not here. */
const OPTIONAL_MARKS = [
  // Accents of Latin, Greek and Cyrillic
  '\\u0300-\\u036f\\u0483-\\u0489\\u1ab0-\\u1aff\\u1dc0-\\u1dff\\u20d0-\\u20ff\\ufe20-\\ufe2f',
  // Hebrew points
  '\\u0591-\\u05bd\\u05bf\\u05c1\\u05c2\\u05c4\\u05c5\\u05c7\\ufb1e',
  // Arabic vowels, hamza, tatweel and the signs for reciting
  '\\u0610-\\u061a\\u0640\\u064b-\\u065f\\u0670\\u06d6-\\u06dc\\u06df-\\u06e8\\u06ea-\\u06ed\\u08ca-\\u08ff',
  // Syriac vowels
  '\\u0711\\u0730-\\u074a',
].join('');

/** The source of a pattern for a character that search passes over: an optional mark or an invisible sign. */
export const IGNORED = `[${OPTIONAL_MARKS}\\p{DI}]`;

// eslint-disable-next-line no-misleading-character-class -- the marks are meant one by one
const IGNORED_RUN = new RegExp(`${IGNORED}+`, 'gu');
const ASCII = /^[ -~]*$/;
const UNDECOMPOSED: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ı: 'i',
  ς: 'σ',
  ٱ: 'ا',
};

export function withoutIgnored(text: string): string {
  return text.replace(IGNORED_RUN, '');
}

/** Removes case, optional marks, invisible signs and differences of width. */
export function fold(text: string): string {
  if (ASCII.test(text)) return text.toLowerCase();
  return withoutIgnored(text.normalize('NFKD').toLowerCase())
    .replace(/[ßæœøłđıςٱ]/g, (letter) => UNDECOMPOSED[letter] ?? letter)
    .normalize('NFC');
}

const plainLetters = new Map<string, string>();

/** Folds a text but keeps every character at its index: of ß, æ and œ, the first letter stays. */
export function foldInPlace(text: string): string {
  return text
    .replaceAll('İ', 'i')
    .toLowerCase()
    .replace(
      /[\u00b5\u00df-\u024f\u0390\u03ac-\u03b0\u03c2\u03ca-\u03ce\u0439\u0450-\u045e\u0622-\u0626\u0671\u06c0\u06c2\u06d3\u1e00-\u1fff\ufb1f-\ufdfb\ufe80-\ufefc\uff10-\uff9d]/g,
      (letter) => {
        if (!plainLetters.has(letter)) plainLetters.set(letter, fold(letter)[0] ?? letter);
        return plainLetters.get(letter) ?? letter;
      },
    );
}
