import type { Language } from 'highlight.js';
import {
  anyOf,
  AT_DEFINED_NAME,
  AT_HEAD,
  BLOCK_COMMENT,
  DECIMAL,
  DEFINER,
  LINE_COMMENT,
  PAREN,
  STRING,
  tokenSyntax,
} from './lisp-syntax.js';

const SCHEME_FORMS = `and begin call/cc call-with-current-continuation case case-lambda cond cond-expand delay
  do dynamic-wind else export for for/list guard if import lambda λ let let* let*-values let-syntax let-values
  letrec letrec* letrec-syntax library match module or parameterize provide quasiquote quote require set! struct
  syntax-case syntax-rules unless unquote unquote-splicing when`;

const ELISP_FORMS = `and catch cl-case cl-flet cl-labels cl-loop cond condition-case declare dolist dotimes
  eval-when-compile function if if-let if-let* ignore-errors interactive lambda let let* or pcase pcase-let prog1
  prog2 progn provide quote require save-excursion save-match-data save-restriction setf setq setq-default
  setq-local throw unless unwind-protect use-package when when-let when-let* while`;

const CLOJURE_FORMS = `-> ->> and as-> binding case catch cond cond-> cond->> condp do doseq dosync dotimes doto
  extend-protocol extend-type finally fn for if if-let if-not import let letfn loop new ns or proxy quote recur
  reify require set! some-> some->> throw try var when when-let when-not while`;

export function scheme(): Language {
  const { part, token, otherToken } = tokenSyntax('"\'`,;\\[\\]{}', true);
  return {
    case_insensitive: true,
    contains: [
      PAREN,
      LINE_COMMENT,
      BLOCK_COMMENT,
      STRING,
      // This comments out one datum only, so the rest of its line is still code.
      { scope: 'comment', match: /#;/ },
      { scope: 'string', match: /#\\[^]\w*/ },
      { scope: 'symbol', match: `#?:${part}+` },
      token('literal', '#(?:t|f|true|false)'),
      token('number', String.raw`${DECIMAL}|[+-](?:inf|nan)\.0|(?:#[bodxei]){1,2}[+-]?[\da-f./]+`),
      { scope: 'meta', match: String.raw`#(?:lang\b|!)[^\n()]*|#?(?:['\x60]|,@?)|#\w*=?` },
      token('keyword', `${AT_HEAD}(?:${DEFINER}|${anyOf(SCHEME_FORMS)})`),
      { scope: 'title', match: String.raw`(?:${AT_DEFINED_NAME}|(?<=\(define \())${part}+` },
      token('variable', String.raw`\*[\w-]+\*`),
      otherToken,
    ],
  };
}

export function elisp(): Language {
  const { part, token, otherToken } = tokenSyntax('"\'`,;\\[\\]', false);
  return {
    contains: [
      PAREN,
      LINE_COMMENT,
      STRING,
      { scope: 'string', match: /\?(?:\\[ACHMSs]-|\\\^)*(?:\\[^]\w*|[^\s\\])/ },
      { scope: 'symbol', match: `#?:${part}+` },
      token('literal', 't|nil'),
      token('number', String.raw`${DECIMAL}|#(?:[box]|\d+r)[+-]?[\da-zA-Z]+`),
      { scope: 'meta', match: /#?'|`|,@?/ },
      token('keyword', String.raw`&[a-z-]+|${AT_HEAD}(?:${DEFINER}|with-[\w-]+|${anyOf(ELISP_FORMS)})`),
      { scope: 'title', match: `${AT_DEFINED_NAME}${part}+` },
      otherToken,
    ],
  };
}

export function clojure(): Language {
  const { part, token, otherToken } = tokenSyntax('"`,;@^~\\[\\]{}', false);
  return {
    contains: [
      PAREN,
      LINE_COMMENT,
      STRING,
      { scope: 'comment', match: /#_/ },
      { scope: 'string', match: /\\[^]\w*/ },
      { scope: 'symbol', match: `:${part}+` },
      token('literal', 'true|false|nil|##(?:-?Inf|NaN)'),
      token('number', String.raw`${DECIMAL}[MN]?|[+-]?(?:0x|\d+r)[\da-zA-Z]+`),
      { scope: 'meta', match: /#(?:'|\?@?)?|['`@^]|~@?/ },
      token('keyword', String.raw`${AT_HEAD}(?:${DEFINER}|with-[\w-]+|${anyOf(CLOJURE_FORMS)})`),
      token('variable', String.raw`\*[\w-]+\*`),
      { scope: 'title', match: `${AT_DEFINED_NAME}${part}+` },
      otherToken,
    ],
  };
}
