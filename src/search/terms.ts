import { stemmer } from 'stemmer';
import { fold } from './fold.js';
import { partedAtInvisibles, signsIn, typedWords } from './words.js';

/** Longer words are cut to this, because both databases limit a term's length. */
const MAX_WORD = 48;
const MAX_CACHED = 50_000;

const NAME_SIGNS = '*+\\-/<=>!?%&$#:_~^@.';
/** A run of the characters that Lisp names are made of, with a sign among them. */
const NAME = new RegExp(`(?<![a-z0-9])[a-z0-9]*[${NAME_SIGNS}][a-z0-9${NAME_SIGNS}]*`, 'gi');

export interface Word {
  folded: string;
  stem: string;
}

const wordCache = new Map<string, Word>();

export function wordOf(typed: string): Word {
  let word = wordCache.get(typed);
  if (!word) {
    // Folding can add signs, as in ½. Copying keeps the cache from retaining the text around the word.
    const folded = [...fold(typed).replace(/[^\p{L}\p{N}\p{M}]/gu, '')].slice(0, MAX_WORD).join('');
    word = { folded, stem: /^[a-z]+$/.test(folded) ? stemmer(folded) : folded };
    if (wordCache.size === MAX_CACHED) wordCache.clear();
    if (typed.length <= MAX_WORD) wordCache.set([...typed].join(''), word);
  }
  return word;
}

export function wordsOf(text: string): Word[] {
  return typedWords(text)
    .map(wordOf)
    .filter(({ folded }) => folded !== '');
}

/** The names in a text that hold a sign, such as `c++`, `*print-base*` and `<=`, without a sentence's punctuation. */
export function namesOf(text: string): string[] {
  return (text.replace(/\p{DI}/gu, '').match(NAME) ?? [])
    .filter((name) => name.length <= MAX_WORD)
    .map((name) => name.replace(/[.:!?]+$/, '').toLowerCase())
    .filter((name) => /[^a-z0-9]/.test(name));
}

/** A name as one term: its signs become their full-width twins, at which neither database splits. */
export function nameTerm(name: string): string {
  return name.replace(/[^a-z0-9\x80-\uffff]/g, (sign) => String.fromCharCode(sign.charCodeAt(0) + 0xfee0));
}

/** A sign as one term, which is the same whether it is drawn as text or as an emoji. */
export function signTerm(sign: string): string {
  return nameTerm(sign.replace(/\ufe0e|\ufe0f|\u200d/g, ''));
}

/** The terms that find a sign: its own, and that of the same emoji without a skin tone. */
export function termsFinding(sign: string): string[] {
  const term = signTerm(sign);
  return [term, term.replace(/\p{EMod}/gu, '') || term];
}

/** What an article is found by: terms with spaces between them. */
export interface Terms {
  /** The title's stems in order, then its forms. */
  title: string;
  /** The text's stems in order, which phrases need. */
  body: string;
  /** The text's distinct unstemmed words, which prefixes need, its Lisp names, its signs, and parts of its words. */
  forms: string;
}

/** A text's words, their stems, and its names as terms, each as often as it occurs. */
export interface Occurrences {
  words: Word[];
  stems: string[];
  names: string[];
}

export function occurrencesIn(text: string): Occurrences {
  const words = wordsOf(text);
  return { words, stems: words.map(({ stem }) => stem), names: namesOf(text).map(nameTerm) };
}

/** The terms that a text is found by, beside its stems. */
function formsOf(text: string, { words, names }: Occurrences): string {
  const forms = new Set(names);
  for (const { folded, stem } of words) if (folded !== stem) forms.add(folded);
  for (const sign of new Set(Array.from(signsIn(text), ([typed]) => typed)))
    for (const term of termsFinding(sign)) forms.add(term);
  const parted = partedAtInvisibles(text);
  if (parted) {
    const whole = new Set(words.map(({ folded }) => folded));
    for (const { folded, stem } of wordsOf(parted)) if (!whole.has(folded)) forms.add(folded).add(stem);
  }
  return [...forms].join(' ');
}

/** A caller that has split the text already can pass `inText`. */
export function termsOf(title: string, text: string, inText = occurrencesIn(text)): Terms {
  const inTitle = occurrencesIn(title);
  return {
    title: `${inTitle.stems.join(' ')} ${formsOf(title, inTitle)}`.trim(),
    body: inText.stems.join(' '),
    forms: formsOf(text, inText),
  };
}
