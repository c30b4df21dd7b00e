import { isLinear } from './grammars.js';
import { type Colored, escapeText, writeHtml } from './html.js';
import { type Grammar, grammarOf } from './languages.js';
import { findScopes } from './scopes.js';

/** The work that one article may ask for, in characters of Lisp. */
const WORK_BUDGET = 240_000;
/** A character costs this much more in one of highlight.js's own grammars, at their worst. */
const LIBRARY_GRAMMAR_COST = 3;
const BLOCK_COST = 30;
/** The characters of tags that colouring may add to one article. */
const TAG_BUDGET = 1_500_000;

/**
 * Makes the function that colours the code blocks of one article, and returns undefined for an unknown
 * language. A block that does not fit in what is left of the article's budgets comes back plain,
 * and `onTooCostly` is called.
 */
export function createColorizer(): (
  code: string,
  language: string,
  onTooCostly?: () => void,
) => Colored | undefined {
  let workLeft = WORK_BUDGET;
  let tagsLeft = TAG_BUDGET;

  function color(code: string, grammar: Grammar): Colored | undefined {
    const work = BLOCK_COST + code.length * (isLinear(grammar) ? 1 : LIBRARY_GRAMMAR_COST);
    if (work > workLeft) return undefined;
    workLeft -= work;

    const boundaries = findScopes(code, grammar);
    const written = boundaries && writeHtml(code, boundaries, tagsLeft);
    tagsLeft -= written?.tagSize ?? 0;
    return written?.colored;
  }

  return (code, language, onTooCostly) => {
    const grammar = grammarOf(language);
    if (!grammar) return undefined;
    if (code === '') return [];
    if (grammar === 'plain') return [escapeText(code)];
    const colored = color(code, grammar);
    if (!colored) onTooCostly?.();
    return colored ?? [escapeText(code)];
  };
}
