// Patterns for what is shown as typed, which a change to the Markdown's text must pass over.

const FENCE =
  /^[ \t>]*(?:(?:[-*+]|\d+[.)]) +)?(?<fence>`{3,}(?=[^`\n]*$)|~{3,}(?!~))[^]*?(?:\n[ \t>]*\k<fence>[`~]*[ \t]*$|(?![^]))/;
const SPAN = /(?<!`)(?<ticks>`+)(?!`)(?:.|\n(?![ \t]*(?:\n|```))){1,2000}?(?<!`)\k<ticks>(?!`)/;
const ESCAPE = /\\[^\w\s]/;
const INDENTED = /(?<=^\n|(?<![^]))(?: {4}|\t)[^]*?(?=\n {0,3}\S|(?![^]))/;
const PRE = /<pre\b[^]*?(?:<\/pre>|(?![^]))/;

/** Matches code in the group `code`, or else one of the patterns. MDX has no indented code. */
export function codeOr(patterns: RegExp[], isMdx: boolean): RegExp {
  const code = [FENCE, SPAN, ESCAPE, ...(isMdx ? [] : [INDENTED, PRE])];
  const anyOf = (each: RegExp[]): string => each.map(({ source }) => source).join('|');
  return new RegExp(`(?<code>${anyOf(code)})|${anyOf(patterns)}`, 'gm');
}
