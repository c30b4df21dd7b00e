import type { LanguageFn } from 'highlight.js';
import bash from 'highlight.js/lib/languages/bash';
import c from 'highlight.js/lib/languages/c';
import cpp from 'highlight.js/lib/languages/cpp';
import csharp from 'highlight.js/lib/languages/csharp';
import css from 'highlight.js/lib/languages/css';
import diff from 'highlight.js/lib/languages/diff';
import dockerfile from 'highlight.js/lib/languages/dockerfile';
import erlang from 'highlight.js/lib/languages/erlang';
import go from 'highlight.js/lib/languages/go';
import haskell from 'highlight.js/lib/languages/haskell';
import ini from 'highlight.js/lib/languages/ini';
import java from 'highlight.js/lib/languages/java';
import javascript from 'highlight.js/lib/languages/javascript';
import json from 'highlight.js/lib/languages/json';
import lua from 'highlight.js/lib/languages/lua';
import makefile from 'highlight.js/lib/languages/makefile';
import markdown from 'highlight.js/lib/languages/markdown';
import objectivec from 'highlight.js/lib/languages/objectivec';
import ocaml from 'highlight.js/lib/languages/ocaml';
import perl from 'highlight.js/lib/languages/perl';
import php from 'highlight.js/lib/languages/php';
import prolog from 'highlight.js/lib/languages/prolog';
import python from 'highlight.js/lib/languages/python';
import ruby from 'highlight.js/lib/languages/ruby';
import rust from 'highlight.js/lib/languages/rust';
import shell from 'highlight.js/lib/languages/shell';
import smalltalk from 'highlight.js/lib/languages/smalltalk';
import sql from 'highlight.js/lib/languages/sql';
import typescript from 'highlight.js/lib/languages/typescript';
import xml from 'highlight.js/lib/languages/xml';
import yaml from 'highlight.js/lib/languages/yaml';
import { commonLisp } from './common-lisp.js';
import type { Grammar } from './languages.js';
import { clojure, elisp, scheme } from './lisp-dialects.js';

const OUR_GRAMMARS = { 'common-lisp': commonLisp, scheme, elisp, clojure };

export const GRAMMARS: Readonly<Record<Grammar, LanguageFn>> = {
  ...OUR_GRAMMARS,
  bash,
  c,
  cpp,
  csharp,
  css,
  diff,
  dockerfile,
  erlang,
  go,
  haskell,
  ini,
  java,
  javascript,
  json,
  lua,
  makefile,
  markdown,
  objectivec,
  ocaml,
  perl,
  php,
  prolog,
  python,
  ruby,
  rust,
  console: shell,
  smalltalk,
  sql,
  typescript,
  // Under its own name it would embed itself, directly and through JavaScript, at exponential cost.
  html: xml,
  yaml,
};

/** The grammars that a grammar hands parts of its text to. */
export const EMBEDDED: Readonly<Partial<Record<Grammar, Grammar[]>>> = {
  console: ['bash'],
  dockerfile: ['bash'],
  html: ['css', 'javascript'],
  javascript: ['css'],
  typescript: ['css'],
  yaml: ['ruby'],
};

/** Our own grammars take linear time on any text. Those of highlight.js do not. */
export function isLinear(grammar: Grammar): boolean {
  return grammar in OUR_GRAMMARS;
}
