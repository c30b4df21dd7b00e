import { stemmer } from 'stemmer';

/** Longer words count by their start. Both databases limit a term's length. */
const MAX_WORD = 48;
const MAX_REMEMBERED = 50_000;

const UNSPACED =
  '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\u30fc\\uff70\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}';

/** In scripts without spaces each character is a word, so that a word of theirs is found as a phrase. */
const WORD = new RegExp(
  `[${UNSPACED}][\\p{M}\\uff9e\\uff9f]{0,4}|(?:(?![${UNSPACED}])[\\p{L}\\p{N}\\p{M}\\u00ad]){1,1000}`,
  'gu',
);

const STARTS_UNSPACED = new RegExp(`^[${UNSPACED}]`, 'u');

/** The same for a text in ASCII, and quicker. */
const ASCII_WORD = /[A-Za-z0-9]{1,1000}/g;

/** A run of the characters that Lisp names are made of. */
const NAME = /[a-z0-9*+\-/<=>!?%&$#:_~^@.]+/gi;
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
};

/** Without case, accents and differences of width. */
export function fold(text: string): string {
  if (ASCII.test(text)) return text.toLowerCase();
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f\u00ad]/g, '')
    .replace(/[ßæœøłđıς]/g, (letter) => UNDECOMPOSED[letter] ?? letter)
    .normalize('NFC');
}

export function isUnspaced(word: string): boolean {
  return STARTS_UNSPACED.test(word);
}

export interface Word {
  folded: string;
  stem: string;
}

const remembered = new Map<string, Word>();

export function wordOf(typed: string): Word {
  let word = remembered.get(typed);
  if (!word) {
    // Folding can bring signs, as in ½. The copy keeps the map from holding on to the text around the word.
    const folded = [...fold(typed).replace(/[^\p{L}\p{N}\p{M}]/gu, '')].slice(0, MAX_WORD).join('');
    word = { folded, stem: /^[a-z]+$/.test(folded) ? stemmer(folded) : folded };
    if (remembered.size === MAX_REMEMBERED) remembered.clear();
    if (typed.length <= MAX_WORD) remembered.set([...typed].join(''), word);
  }
  return word;
}

/** Where each word starts and ends. */
export function wordRanges(text: string): [start: number, end: number][] {
  const ranges: [number, number][] = [];
  const pattern = /[^\0-\x7f]/.test(text) ? WORD : ASCII_WORD;
  for (let match; (match = pattern.exec(text));) ranges.push([match.index, pattern.lastIndex]);
  return ranges;
}

export function wordsOf(text: string): Word[] {
  return (text.match(WORD) ?? []).map(wordOf).filter(({ folded }) => folded !== '');
}

/** The names in a text that hold a sign, such as `c++`, `*print-base*` and `<=`, without a sentence's punctuation. */
export function namesOf(text: string): string[] {
  return (text.match(NAME) ?? [])
    .filter((name) => name.length <= MAX_WORD)
    .map((name) => name.replace(/[.:!?]+$/, '').toLowerCase())
    .filter((name) => /[^a-z0-9]/.test(name));
}

/** A name as one term: its signs become their full-width twins, at which neither database splits. */
export function nameTerm(name: string): string {
  return name.replace(/[^a-z0-9]/g, (sign) => String.fromCharCode(sign.charCodeAt(0) + 0xfee0));
}
