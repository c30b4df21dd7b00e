import type { LanguageFn } from 'highlight.js';
import type { Grammar } from './languages.js';
import libraryGrammars from './library-grammars.cjs';
import { commonLisp, clojure, elisp, scheme } from './lisp-grammars.js';

const OUR_GRAMMARS = { 'common-lisp': commonLisp, scheme, elisp, clojure };

export function loadGrammar(grammar: Grammar): LanguageFn {
  return isLinear(grammar) ? OUR_GRAMMARS[grammar] : (libraryGrammars[grammar]() as LanguageFn);
}

/** The grammars that a grammar hands parts of its text to. */
export const EMBEDDED: Readonly<Partial<Record<Grammar, Grammar[]>>> = {
  console: ['bash'],
  dockerfile: ['bash'],
  html: ['css', 'javascript'],
  javascript: ['css'],
  typescript: ['css'],
  yaml: ['ruby'],
};

/** Whether a grammar takes linear time on any text, as ours do and those of highlight.js do not. */
export function isLinear(grammar: Grammar): grammar is keyof typeof OUR_GRAMMARS {
  return grammar in OUR_GRAMMARS;
}
