import { invalid, quoted } from '../remarks.js';
import { lineAt } from '../text.js';

/** `NIL` is the empty list. A symbol's name is in upper case, and a keyword's starts with its colon. */
export type LispValue = string | number | { symbol: string } | LispValue[];

const MAX_DEPTH = 32;
const GAP = /\s*(?:;.*)?/y;
const TOKEN = /[^\s()";'`,|\\]+/y;
const UNESCAPED = /[^"\\]*/y;
/** How SBCL prints a string of base characters, up to the string itself. */
const BASE_STRING = /#A\(\s*\(\d+\)\s*(?:[\w-]+::?)?(?:BASE-CHAR|CHARACTER)\s+\.\s*(?=")/iy;

/** Reads one printed value: lists, strings, integers and symbols. An empty text is `NIL`. */
export function readLisp(text: string): LispValue {
  let at = 0;

  function refuse(cause: string, where = at): never {
    throw invalid(`line ${lineAt(text, where)}: ${cause}.`);
  }

  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0];
    at += found?.length ?? 0;
    return found;
  }

  function peek(): string | undefined {
    while (take(GAP));
    return text[at];
  }

  function readValue(depth: number): LispValue {
    const first = peek();
    if (first === '(') return readList(depth + 1);
    if (first === '"') return readString();
    if (take(BASE_STRING)) {
      const string = readString();
      if (peek() !== ')') refuse('a string that starts with #A is not closed');
      at += 1;
      return string;
    }
    const token = first === '#' ? undefined : take(TOKEN);
    if (token === undefined)
      refuse(`${quoted(text.slice(at, at + 20))} is not a list, string, integer or symbol`);
    if (/^[+-]?\d+\.?$/.test(token)) return Number(token);
    return /^(?:(?:cl|common-lisp)::?)?nil$/i.test(token) ? [] : { symbol: token.toUpperCase() };
  }

  function readList(depth: number): LispValue[] {
    if (depth > MAX_DEPTH) refuse(`lists are nested more than ${MAX_DEPTH} deep`);
    const start = at++;
    const list: LispValue[] = [];
    for (let next = peek(); next !== ')'; next = peek()) {
      if (next === undefined) refuse('the file ends inside a list', start);
      list.push(readValue(depth));
    }
    at += 1;
    return list;
  }

  function readString(): string {
    const start = at++;
    let string = '';
    for (;;) {
      string += take(UNESCAPED) ?? '';
      const stop = text[at++] ?? refuse('the file ends inside a string', start);
      if (stop === '"') return string;
      string += text[at++] ?? '';
    }
  }

  if (peek() === undefined) return [];
  const value = readValue(0);
  if (peek() !== undefined) refuse(`${quoted(text.slice(at, at + 20))} follows the value`);
  return value;
}
