import type { Mode } from 'highlight.js';

// What the Lisp grammars share. Lists are not modes, so depth costs nothing and need not balance. Every
// pattern takes a whole token, closed or not, so no text is scanned again and again.

/** The scope of one parenthesis. Its depth is counted when the HTML is written. */
export const PAREN_SCOPE = 'paren';
/** The scope of a standard symbol of Common Lisp, which becomes a link. */
export const STANDARD_SCOPE = 'standard';

export const PAREN: Mode = { scope: PAREN_SCOPE, match: /[()]/ };
export const LINE_COMMENT: Mode = { scope: 'comment', match: /;[^\n]*/ };
export const STRING: Mode = { scope: 'string', match: /"[^"\\]*(?:\\[^]?[^"\\]*)*"?/ };
export const BLOCK_COMMENT: Mode = {
  scope: 'comment',
  begin: /#\|/,
  end: /\|#/,
  contains: [{ begin: /#\|/, end: /\|#/, skip: true, contains: ['self'] }],
};

/** An integer, a ratio or a float. */
export const DECIMAL = String.raw`[+-]?(?:\d+(?:/\d+|(?:\.\d*)?(?:[esfdl][+-]?\d+)?)|\.\d+(?:[esfdl][+-]?\d+)?)`;

/** A lookbehind for the place of an operator. */
export const AT_HEAD = String.raw`(?<=\()`;
/** A macro that defines something, going by its name. */
export const DEFINER = String.raw`(?:cl-)?def(?!ault|er)[\w*!?-]{0,40}`;
/** A lookbehind for the place of the name that is being defined. */
export const AT_DEFINED_NAME = String.raw`(?<=\(${DEFINER} {1,8})`;

export interface TokenSyntax {
  /** The pattern of one character of a symbol or number, or of one escape in it. */
  part: string;
  /** A mode for the tokens that `pattern` matches to their end. */
  token: (scope: string, pattern: string) => Mode;
  /** Takes any other token whole, so that nothing is recognised in the middle of one. Goes last. */
  otherToken: Mode;
}

/** `delimiters` end a token, as do white space and parentheses. `barsQuote` is for `|a b|`. */
export function tokenSyntax(delimiters: string, barsQuote: boolean): TokenSyntax {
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
export function anyOf(names: string): string {
  const escaped = names.trim().replace(/[*+?.]/g, '\\$&');
  return `(?:${escaped.split(/\s+/).join('|')})`;
}
