import { createRequire } from 'node:module';
import type { LanguageFn } from 'highlight.js';
import type { Grammar } from './languages.js';
import { commonLisp, clojure, elisp, scheme } from './lisp-grammars.js';

const require = createRequire(import.meta.url);

const OUR_GRAMMARS: Partial<Record<Grammar, LanguageFn>> = {
  'common-lisp': commonLisp,
  scheme,
  elisp,
  clojure,
};
// Registered as `xml`, HTML would embed itself, directly and through JavaScript, at exponential cost.
const LIBRARY_NAMES: Partial<Record<Grammar, string>> = { console: 'shell', html: 'xml' };

export function loadGrammar(grammar: Grammar): LanguageFn {
  const name = LIBRARY_NAMES[grammar] ?? grammar;
  return OUR_GRAMMARS[grammar] ?? (require(`highlight.js/lib/languages/${name}`) as LanguageFn);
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
export function isLinear(grammar: Grammar): boolean {
  return grammar in OUR_GRAMMARS;
}
