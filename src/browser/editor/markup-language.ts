import {
  ensureSyntaxTree,
  StreamLanguage,
  type StringStream,
  syntaxHighlighting,
} from '@codemirror/language';
import type { EditorState, Extension } from '@codemirror/state';
import { Tag, tagHighlighter } from '@lezer/highlight';
import { PRINTED_OBJECT } from '../../printed-object.js';
import { SHORT_FORM_MARKER } from '../../short-form-marker.js';
import { LISP_FAMILY, type LispState, readLisp } from './lisp-tokens.js';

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

const SHORT_FORMS: Record<string, string> = {
  '*(': 'markupTopic',
  '/(': 'markupTopic',
  '_H(': 'markupHyperspec',
  '_Q(': 'markupHyperspec',
};
const OPENER = new RegExp(`^${SHORT_FORM_MARKER}\\(`);
const END_TAGS = { pre: /<\/pre(?:[\s/]*>|(?=\s|$))/i, code: /<\/code(?:[\s/]*>|(?=\s|$))/i };
/** A printed object with its name in upper case, which no tag after a `#` is mistaken for. */
const OBJECT = new RegExp(`^(?=#<[A-Z(])${PRINTED_OBJECT}`);
const PARSING_BUDGET_MS = 50;

interface TokenizerState {
  literal?: keyof typeof END_TAGS;
  lisp?: LispState;
  /** The type of the short form that is open. */
  shortForm?: string;
  inComment?: boolean;
  inHeading?: boolean;
}

function token(stream: StringStream, state: TokenizerState): string | null {
  if (state.literal) return inLiteral(stream, state, END_TAGS[state.literal]);
  if (state.inComment || (!state.shortForm && stream.match('<!--'))) {
    state.inComment = !stream.match(/^.*?-->/);
    if (state.inComment) stream.skipToEnd();
    return 'literalComment';
  }
  if (state.shortForm && !stream.match(/^<(?:pre|code)[\s/>]/i, false))
    return inShortForm(stream, state, state.shortForm);
  state.shortForm = undefined;

  if (stream.match(OPENER)) return (state.shortForm = SHORT_FORMS[stream.current()] ?? 'markupLink');
  if (!/\w/.test(stream.string.charAt(stream.pos - 1)) && stream.match(OBJECT)) return 'literalText';
  if (stream.match(/^<(?:[a-z][a-z\d]*(?:[\s/][^<>]*)?|\/[a-z][a-z\d]*[\s/]*)>/i))
    return tag(stream.current(), state);
  if (stream.match(/^&#?\w+;/)) return 'markupTag';
  if (stream.match(/^https?:\/\/[^\s<>"]+/i)) return 'literalUrl';
  if (!stream.match(/^[a-z\d]+/i)) stream.next();
  return state.inHeading ? 'markupHeading' : null;
}

function tag(text: string, state: TokenizerState): string {
  const name = /^<(\/?\w+)/.exec(text)?.[1]?.toLowerCase() ?? '';
  if (name === 'pre' || name === 'code') state.literal = name;
  if (name === 'code' && LISP_FAMILY.test(text)) state.lisp = { depth: 0, comments: 0, inString: false };
  if (/^\/?h[1-6]$/.test(name)) state.inHeading = !name.startsWith('/');
  return 'markupTag';
}

/** Reads a token in a short form. Inner parentheses get another type, so bracket matching skips them. */
function inShortForm(stream: StringStream, state: TokenizerState, type: string): string {
  if (stream.match(/^(?:\\\)|\()/)) return 'markupArgument';
  if (stream.eat(')')) state.shortForm = undefined;
  else if (!stream.match(/^[^()\\<]+/)) stream.next();
  return type;
}

function inLiteral(stream: StringStream, state: TokenizerState, endTag: RegExp): string {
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
  StreamLanguage.define<TokenizerState>({
    startState: () => ({}),
    copyState: (state) => ({ ...state, lisp: state.lisp && { ...state.lisp } }),
    token,
    blankLine: (state) => (state.shortForm = state.inHeading = undefined),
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
