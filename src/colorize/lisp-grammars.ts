import type { Mode, Language } from 'highlight.js';
import { lookUp } from '../clhs/lookup.js';
import { PRINTED_OBJECT } from '../printed-object.js';

// In these grammars, lists are not modes, so depth costs nothing and need not balance. Every
// pattern takes a whole token, closed or not, so no text is scanned again and again.

/** The scope of one parenthesis. Its depth is counted when the HTML is written. */
export const PAREN_SCOPE = 'paren';
/** The scope of a standard symbol of Common Lisp, which becomes a link. */
export const STANDARD_SCOPE = 'standard';

const PAREN: Mode = { scope: PAREN_SCOPE, match: /[()]/ };
const LINE_COMMENT: Mode = { scope: 'comment', match: /;[^\n]*/ };
const STRING: Mode = { scope: 'string', match: /"[^"\\]*(?:\\[^]?[^"\\]*)*"?/ };
const BLOCK_COMMENT: Mode = {
  scope: 'comment',
  begin: /#\|/,
  end: /\|#/,
  contains: [{ begin: /#\|/, end: /\|#/, skip: true, contains: ['self'] }],
};

/** An integer, a ratio or a float. */
const DECIMAL = String.raw`[+-]?(?:\d+(?:/\d+|(?:\.\d*)?(?:[esfdl][+-]?\d+)?)|\.\d+(?:[esfdl][+-]?\d+)?)`;

/** A lookbehind for the place of an operator. */
const AT_HEAD = String.raw`(?<=\()`;
/** A macro that defines something, going by its name. */
const DEFINER = String.raw`(?:cl-)?def(?!ault|er)[\w*!?-]{0,40}`;
/** A lookbehind for the place of the name that is being defined. */
const AT_DEFINED_NAME = String.raw`(?<=\(${DEFINER} {1,8})`;

interface TokenSyntax {
  /** The pattern of one character of a symbol or number, or of one escape in it. */
  part: string;
  /** A mode for the tokens that `pattern` matches to their end. */
  token: (scope: string, pattern: string) => Mode;
  /** Takes any other token whole, so that nothing is recognised in the middle of one. Goes last. */
  otherToken: Mode;
}

/** `delimiters` end a token, as do white space and parentheses. `barsQuote` is for `|a b|`. */
function tokenSyntax(delimiters: string, barsQuote: boolean): TokenSyntax {
  const part = barsQuote
    ? String.raw`(?:[^\s()${delimiters}\\|]|\\[^]|\|(?:[^|\\]|\\[^]?)*\|?)`
    : String.raw`(?:[^\s()${delimiters}\\]|\\[^])`;
  return {
    part,
    token: (scope, pattern) => ({ scope, match: String.raw`(?:${pattern})(?![^\s()${delimiters}])` }),
    otherToken: { match: `${part}+` },
  };
}

/** The pattern for any of these names, which are separated by white space. */
function anyOf(names: string): string {
  const escaped = names.trim().replace(/[*+?.]/g, '\\$&');
  return `(?:${escaped.split(/\s+/).join('|')})`;
}

export function commonLisp(): Language {
  const { part, token, otherToken } = tokenSyntax('"\'`,;', true);

  const standardSymbol: Mode = {
    scope: STANDARD_SCOPE,
    match: `${part}+`,
    'on:begin': ([name], response) => {
      if (!lookUp(name)?.symbol) response.ignoreMatch();
    },
  };

  // The reader takes the names in a feature expression as keywords, so `or` in it is not CL:OR.
  const features: Mode[] = [LINE_COMMENT, STRING, { scope: 'meta', match: `${part}+` }];
  const featureList: Mode = {
    begin: /\(/,
    beginScope: PAREN_SCOPE,
    end: /\)/,
    endScope: PAREN_SCOPE,
    contains: ['self', ...features],
  };
  const featureExpression: Mode = {
    begin: [/#[+-]/, /\(/],
    beginScope: { 1: 'meta', 2: PAREN_SCOPE },
    end: /\)/,
    endScope: PAREN_SCOPE,
    contains: [featureList, ...features],
  };

  return {
    case_insensitive: true,
    contains: [
      PAREN,
      LINE_COMMENT,
      BLOCK_COMMENT,
      STRING,
      featureExpression,
      { scope: 'string', match: String.raw`#\\[^][^\s()"'\x60,;]*` },
      { scope: 'symbol', match: `#?:${part}*` },
      token('number', String.raw`${DECIMAL}|#(?:[box]|\d+r)[+-]?[\da-z/]+|#\d*\*[01]*`),
      { scope: 'meta', match: String.raw`#[+-]${part}*|${PRINTED_OBJECT}|#\d*['.=#acps]?|['\x60]|,[@.]?` },
      standardSymbol,
      token('variable', String.raw`\*[^\s()"'\x60,;|\\]+\*|\+[^\s()"'\x60,;|\\]+\+`),
      token('keyword', AT_HEAD + String.raw`(?:${DEFINER}|(?:with|do)-[\w*-]+)`),
      { scope: 'title', match: `${AT_DEFINED_NAME}${part}+` },
      otherToken,
    ],
  };
}

const SCHEME_KEYWORDS = `and begin call/cc call-with-current-continuation case case-lambda cond cond-expand delay
  do dynamic-wind else export for for/list guard if import lambda λ let let* let*-values let-syntax let-values
  letrec letrec* letrec-syntax library match module or parameterize provide quasiquote quote require set! struct
  syntax-case syntax-rules unless unquote unquote-splicing when`;

const ELISP_KEYWORDS = `and catch cl-case cl-flet cl-labels cl-loop cond condition-case declare dolist dotimes
  eval-when-compile function if if-let if-let* ignore-errors interactive lambda let let* or pcase pcase-let prog1
  prog2 progn provide quote require save-excursion save-match-data save-restriction setf setq setq-default
  setq-local throw unless unwind-protect use-package when when-let when-let* while`;

const CLOJURE_KEYWORDS = `-> ->> and as-> binding case catch cond cond-> cond->> condp do doseq dosync dotimes doto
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
      token('keyword', `${AT_HEAD}(?:${DEFINER}|${anyOf(SCHEME_KEYWORDS)})`),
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
      token('keyword', String.raw`&[a-z-]+|${AT_HEAD}(?:${DEFINER}|with-[\w-]+|${anyOf(ELISP_KEYWORDS)})`),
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
      token('keyword', String.raw`${AT_HEAD}(?:${DEFINER}|with-[\w-]+|${anyOf(CLOJURE_KEYWORDS)})`),
      token('variable', String.raw`\*[\w-]+\*`),
      { scope: 'title', match: `${AT_DEFINED_NAME}${part}+` },
      otherToken,
    ],
  };
}
