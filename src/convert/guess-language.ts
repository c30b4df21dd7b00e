import { attribute, type Element, elements } from './tree.js';

/** The first pattern that matches decides. */
const LANGUAGE_SIGNS: [string, RegExp][] = [
  ['diff', /^(?:@@ -\d|--- .*\n\+\+\+ )/m],
  ['lisp', /^\s*(?:[(;]|#[|+'-])/],
  ['java', /^[ \t]*(?:import java|public (?:final )?class )/m],
  ['c++', /\bstd::|^[ \t]*template ?</m],
  ['c', /^[ \t]*#include\b|^[^(;\n].*\) ?\{$|^\}$/m],
  ['python', /^[ \t]*(?:def|class) \w+.*:$/m],
];

/** The language of a block that a CLiki has coloured, whose page does not name it. */
export function guessLanguage(block: Element, code: string): string | undefined {
  if (elements(block).some((link) => /hyperspec/i.test(attribute(link, 'href') ?? ''))) return 'lisp';
  return LANGUAGE_SIGNS.find(([, sign]) => sign.test(code.slice(0, 5000)))?.[0];
}
