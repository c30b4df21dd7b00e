import {
  ensureSyntaxTree,
  StreamLanguage,
  type StringStream,
  syntaxHighlighting,
} from '@codemirror/language';
import type { EditorState, Extension } from '@codemirror/state';
import { Tag, tagHighlighter } from '@lezer/highlight';
import { type LispState, readLisp } from './lisp-tokens.js';

/** Each type of token, with its class. Lisp borrows the article's classes, so that the two look alike. */
const CLASSES: Record<string, string> = {
  markupLink: 'cm-markup-link',
  markupTopic: 'cm-markup-topic',
  markupHyperspec: 'cm-markup-hyperspec',
  markupArgument: '',
  markupTag: 'cm-markup-tag',
  markupHeading: 'cm-markup-heading',
  literalText: '',
  literalUrl: 'cm-markup-link',
  literalComment: 'hljs-comment',
  lispComment: 'hljs-comment',
  lispString: 'hljs-string',
  lispConstant: 'hljs-number',
  lispKeyword: 'hljs-symbol',
  lispMacro: 'hljs-meta',
  lispOperator: 'hljs-keyword',
  lispName: 'hljs-title',
  ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((depth) => [`lispParen${depth}`, `paren-${depth}`])),
};

const FORMS: Record<string, string> = { '*(': 'markupTopic', '/(': 'markupTopic', '_H(': 'markupHyperspec' };
const END_TAGS = { pre: /<\/pre(?:[\s/][^<>]*)?>/i, code: /<\/code(?:[\s/][^<>]*)?>/i };
const LISP_FAMILY =
  /\slang\s*=\s*["']?(?:(?:common-?|emacs-|e)?lisp(?:-file)?|cl|el|scheme|scm|racket|rkt|guile|clojure(?:script)?|cljs?|edn)["'\s>]/i;
const PARSING_BUDGET_MS = 50;

interface State {
  literal?: keyof typeof END_TAGS;
  lisp?: LispState;
  /** The type of the short form that is open. */
  form?: string;
  inComment?: boolean;
  inHeading?: boolean;
}

function token(stream: StringStream, state: State): string | null {
  if (state.literal) return inLiteral(stream, state, END_TAGS[state.literal]);
  if (state.inComment || (!state.form && stream.match('<!--'))) {
    state.inComment = !stream.match(/^.*?-->/);
    if (state.inComment) stream.skipToEnd();
    return 'literalComment';
  }
  if (state.form && !stream.match(/^<(?:pre|code)[\s/>]/i, false)) return inForm(stream, state, state.form);
  state.form = undefined;

  if (stream.match(/^(?:[*/]|_[HP]?)\(/)) return (state.form = FORMS[stream.current()] ?? 'markupLink');
  if (stream.match(/^<\/?[a-z][a-z\d]*(?:[\s/][^<>]*)?>/i)) return tag(stream.current(), state);
  if (stream.match(/^&#?\w+;/)) return 'markupTag';
  if (stream.match(/^https?:\/\/[^\s<>"]+/i)) return 'literalUrl';
  if (!stream.match(/^[a-z\d]+/i)) stream.next();
  return state.inHeading ? 'markupHeading' : null;
}

function tag(text: string, state: State): string {
  const name = /^<(\/?\w+)/.exec(text)?.[1]?.toLowerCase() ?? '';
  if (name === 'pre' || name === 'code') state.literal = name;
  if (name === 'code' && LISP_FAMILY.test(text)) state.lisp = { depth: 0, comments: 0, inString: false };
  if (/^\/?h[1-6]$/.test(name)) state.inHeading = !name.startsWith('/');
  return 'markupTag';
}

/** Parentheses are matched among tokens of one type. Those inside an argument get another, so they do not count. */
function inForm(stream: StringStream, state: State, type: string): string {
  if (stream.match(/^(?:\\\)|\()/)) return 'markupArgument';
  if (stream.eat(')')) state.form = undefined;
  else if (!stream.match(/^[^()\\<]+/)) stream.next();
  return type;
}

function inLiteral(stream: StringStream, state: State, endTag: RegExp): string {
  const rest = stream.string.slice(stream.pos);
  const end = endTag.exec(rest);
  if (end?.index === 0) {
    stream.pos += end[0].length;
    state.literal = state.lisp = undefined;
    return 'markupTag';
  }
  const text = rest.slice(0, end?.index);
  const { length, type } = state.lisp
    ? readLisp(text, state.lisp)
    : { length: text.length, type: 'literalText' };
  stream.pos += length;
  return type;
}

const styles = Object.entries(CLASSES).map(([type, name]) => ({ type, tag: Tag.define(), class: name }));

export const markup: Extension = [
  StreamLanguage.define<State>({
    startState: () => ({}),
    copyState: (state) => ({ ...state, lisp: state.lisp && { ...state.lisp } }),
    token,
    blankLine: (state) => (state.form = state.inHeading = undefined),
    tokenTable: Object.fromEntries(styles.map(({ type, tag }) => [type, tag])),
  }),
  syntaxHighlighting(tagHighlighter(styles)),
];

/** False in code, comments, attributes and addresses, where a short form means nothing. */
export function isMarkupAt(state: EditorState, position: number): boolean {
  const node = ensureSyntaxTree(state, position + 1, PARSING_BUDGET_MS)?.resolveInner(position, 1);
  if (!node) return true;
  return node.name === 'markupTag'
    ? state.sliceDoc(position, position + 1) === '<'
    : !/^li(?:teral|sp)/.test(node.name);
}
