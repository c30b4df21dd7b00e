import { namesOf, nameTerm, wordsOf } from './words.js';

/** What an article is found by: terms with spaces between them. */
export interface Terms {
  /** The title's stems in order, then its other forms. */
  title: string;
  /** The text's stems in order, which phrases need. */
  body: string;
  /** Each once: the text's unstemmed words, which prefixes need, and its Lisp names. */
  forms: string;
}

function split(text: string): { stems: string; forms: string } {
  const words = wordsOf(text);
  const forms = new Set(namesOf(text).map(nameTerm));
  for (const { folded, stem } of words) if (folded !== stem) forms.add(folded);
  return { stems: words.map(({ stem }) => stem).join(' '), forms: [...forms].join(' ') };
}

export function termsOf(title: string, text: string): Terms {
  const [ofTitle, ofText] = [split(title), split(text)];
  return { title: `${ofTitle.stems} ${ofTitle.forms}`.trim(), body: ofText.stems, forms: ofText.forms };
}
