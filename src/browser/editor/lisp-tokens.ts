import { PRINTED_OBJECT } from '../../printed-object.js';

/** Matches the start tag of a code block in some Lisp. */
export const LISP_FAMILY =
  /\slang\s*=\s*["']?(?:(?:common-?|emacs-|e)?lisp(?:-file)?|cl|el|scheme|scm|racket|rkt|guile|clojure(?:script)?|cljs?|edn)["'\s>]/i;
const PAREN_COLORS = 6;

export interface LispState {
  depth: number;
  /** How many block comments are open. */
  comments: number;
  inString: boolean;
  /** What the next symbol is, going by what came before it. */
  expected?: 'operator' | 'name';
}

export interface Token {
  length: number;
  type: string;
}

const ATOM = /^(?:\\.?|\|[^|]*\||[^\s()[\]"';`,\\])+/;
const CHARACTER = /^#\\.[^\s()"';]*/u;
const READER_MACRO = /^(?:#['+\-.]|,@|['`,])/;
const OBJECT = new RegExp(`^${PRINTED_OBJECT}`);
const NUMBER = /^(?:[+-]?(?:\d+(?:\/\d+|\.\d*)?|\.\d+)(?:[defls][+-]?\d+)?|#[box][+-]?[\da-f]+)$/i;
const DEFINER = /^def(?!ault)/i;

/** The first token of a text that is not empty and holds no line break. Advances the state past it. */
export function readLisp(text: string, state: LispState): Token {
  if (state.comments > 0 || (!state.inString && text.startsWith('#|'))) return blockComment(text, state);
  if (state.inString || text.startsWith('"')) return string(text, state);
  const space = /^\s+/.exec(text);
  if (space) return { length: space[0].length, type: 'literalText' };
  if (text.startsWith(';')) return { length: text.length, type: 'lispComment' };

  const { expected } = state;
  state.expected = undefined;
  if (text.startsWith('(')) {
    state.expected = 'operator';
    return parenthesis(state.depth++);
  }
  if (text.startsWith(')')) return parenthesis((state.depth = Math.max(0, state.depth - 1)));
  const character = CHARACTER.exec(text);
  if (character) return { length: character[0].length, type: 'lispString' };
  const macro = READER_MACRO.exec(text) ?? OBJECT.exec(text);
  if (macro) return { length: macro[0].length, type: 'lispMacro' };

  const atom = ATOM.exec(text)?.[0];
  if (!atom) return { length: 1, type: 'literalText' };
  if (expected === 'operator' && DEFINER.test(atom)) state.expected = 'name';
  return { length: atom.length, type: typeOfAtom(atom, expected) };
}

function typeOfAtom(atom: string, expected: LispState['expected']): string {
  if (NUMBER.test(atom) || /^(?:t|nil|#[tf]|\*.+\*|\+.+\+)$/i.test(atom)) return 'lispConstant';
  if (/^(?:#?:|&)/.test(atom)) return 'lispKeyword';
  return expected === 'operator' ? 'lispOperator' : expected === 'name' ? 'lispName' : 'literalText';
}

function parenthesis(depth: number): Token {
  return { length: 1, type: `lispParen${(depth % PAREN_COLORS) + 1}` };
}

function blockComment(text: string, state: LispState): Token {
  const sign = /#\||\|#/.exec(text);
  if (sign) state.comments += sign[0] === '#|' ? 1 : -1;
  return { length: sign ? sign.index + 2 : text.length, type: 'lispComment' };
}

function string(text: string, state: LispState): Token {
  const start = state.inString ? 0 : 1;
  const closed = /^(?:\\.|[^"\\])*"/.exec(text.slice(start));
  state.inString = !closed;
  state.expected = undefined;
  return { length: closed ? start + closed[0].length : text.length, type: 'lispString' };
}
