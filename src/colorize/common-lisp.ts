import type { Language, Mode } from 'highlight.js';
import { lookUp } from '../clhs/lookup.js';
import {
  AT_DEFINED_NAME,
  AT_HEAD,
  BLOCK_COMMENT,
  DECIMAL,
  DEFINER,
  LINE_COMMENT,
  PAREN,
  PAREN_SCOPE,
  STANDARD_SCOPE,
  STRING,
  tokenSyntax,
} from './lisp-syntax.js';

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
      { scope: 'meta', match: String.raw`#[+-]${part}*|#<[^<>\n]{0,200}>|#\d*['.=#acps]?|['\x60]|,[@.]?` },
      standardSymbol,
      token('variable', String.raw`\*[^\s()"'\x60,;|\\]+\*|\+[^\s()"'\x60,;|\\]+\+`),
      token('keyword', AT_HEAD + String.raw`(?:${DEFINER}|(?:with|do)-[\w*-]+)`),
      { scope: 'title', match: `${AT_DEFINED_NAME}${part}+` },
      otherToken,
    ],
  };
}
