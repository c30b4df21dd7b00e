import type { Emitter } from 'highlight.js';
import core from 'highlight.js/lib/core';
import { EMBEDDED, isLinear, loadGrammar } from './grammars.js';
import type { Grammar } from './languages.js';

/** Where in the code a scope starts or, without `scope`, where the innermost one ends. */
export interface Boundary {
  at: number;
  scope?: string;
}

const DEEPEST_SCOPE = 16;

/** The ways to cut a slice of at most 1,024 characters off the code. The first that fits is taken. */
const SLICES = [
  // Long words and long runs of space are what costs the patterns most.
  /[^]{0,896}?(?:[\w$\u00c0-\uffff]{128}|\s{128})/,
  /[^]{1,1024}(?![^])/,
  // A grammar is least disturbed by a cut at a blank line, then at the end of a line or a word.
  /[^]{512,1022}\n\n/,
  /[^]{0,1023}\n/,
  /[^]{0,1023} /,
  /[^]{1,1024}/,
];

/** Replaces highlight.js's HTML writer. It keeps only positions, so no grammar can alter text. */
class BoundaryRecorder implements Emitter {
  readonly boundaries: Boundary[] = [];
  length = 0;
  private depth = 0;

  addText(text: string): void {
    this.length += text.length;
  }

  startScope(scope: string): void {
    if (++this.depth > DEEPEST_SCOPE) throw new RangeError('The code is nested too deeply to colour.');
    this.boundaries.push({ at: this.length, scope });
  }

  endScope(): void {
    if (this.depth === 0) return;
    this.depth--;
    this.boundaries.push({ at: this.length });
  }

  openNode(scope: string): void {
    this.startScope(scope);
  }

  closeNode(): void {
    this.endScope();
  }

  __addSublanguage(embedded: BoundaryRecorder): void {
    embedded.finalize();
    for (const { at, scope } of embedded.boundaries) this.boundaries.push({ at: this.length + at, scope });
    this.length += embedded.length;
  }

  finalize(): void {
    while (this.depth > 0) this.endScope();
  }

  toHTML(): string {
    return '';
  }
}

const highlighter = core.newInstance();
highlighter.configure({ __emitter: BoundaryRecorder });
const registered = new Set<string>();

/**
 * Registers a grammar and a sliced version of it, because many of highlight.js's patterns take quadratic
 * time or worse. An embedded grammar sees one slice at a time, and resumes in the mode that the last
 * one left, even inside a comment.
 */
function register(grammar: Grammar): void {
  if (registered.has(grammar)) return;
  registered.add(grammar);
  EMBEDDED[grammar]?.forEach(register);
  highlighter.registerLanguage(grammar, loadGrammar(grammar));
  highlighter.registerLanguage(`sliced-${grammar}`, () => ({
    contains: SLICES.map((match) => ({ match, subLanguage: grammar })),
  }));
}

/** The boundaries of the code's scopes, in order and balanced; undefined if the grammar gave up. */
export function findScopes(code: string, grammar: Grammar): Boundary[] | undefined {
  register(grammar);
  const language = isLinear(grammar) ? grammar : `sliced-${grammar}`;
  const result = highlighter.highlight(code, { language, ignoreIllegals: true });
  const recorder = result._emitter as BoundaryRecorder;
  return result.errorRaised || recorder.length !== code.length ? undefined : recorder.boundaries;
}
