import { SYMBOLS_BY_PAGE } from './symbols.js';
import { FORMAT_DIRECTIVES, READER_MACROS } from './syntax.js';

const PACKAGE_PREFIX = /^(?:cl|common-lisp)::?/;
/** The parameters and modifiers between a tilde and its directive, as in `~8,'0:D`. */
const DIRECTIVE_OPTIONS = /^~(?:[+-]?\d|'.|[v#,])*[:@]{0,2}(?=.)/;
/** The number in `#2A` or `#1=`, which the standard writes as `#nA` and `#n=`. */
const READER_ARGUMENT = /^#(?:\d+|n)(?=.$)/;
const SECTION_NUMBER = /^[1-9]\d?(?:\.[1-9]\d?){0,6}$/;
/** The standard has 26 chapters, and a page's name spells each further level with one letter. */
const HIGHEST_SECTION = 26;
const LONGEST_NAME = 64;

const symbolPages = new Map(
  Object.entries(SYMBOLS_BY_PAGE).flatMap(([page, symbols]) =>
    symbols.split(' ').map((symbol) => [symbol, `Body/${page}.htm`] as const),
  ),
);

const syntaxSections = new Map(
  Object.entries({ ...FORMAT_DIRECTIVES, ...READER_MACROS }).map(([name, section]) => [
    name.toLowerCase(),
    section,
  ]),
);

/** Every symbol, format directive and reader macro that has a page. */
export const hyperspecNames: readonly string[] = [
  ...[...symbolPages.keys()].sort(),
  ...Object.keys(FORMAT_DIRECTIVES),
  ...Object.keys(READER_MACROS),
];

/** A name's page, relative to the HyperSpec's root. `symbol` is set for the standard symbols only. */
export function lookUp(name: string): { page: string; symbol?: string } | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  const folded = name.toLowerCase();

  const symbol = folded.replace(PACKAGE_PREFIX, '');
  const symbolPage = symbolPages.get(symbol);
  if (symbolPage) return { page: symbolPage, symbol };

  const syntax = folded.replace(DIRECTIVE_OPTIONS, '~').replace(READER_ARGUMENT, '#');
  const page = sectionPage(syntaxSections.get(syntax) ?? folded);
  return page ? { page } : undefined;
}

function sectionPage(section: string): string | undefined {
  if (!SECTION_NUMBER.test(section)) return undefined;
  const numbers = section.split('.').map(Number);
  if (numbers.some((number) => number > HIGHEST_SECTION)) return undefined;

  const [chapter, ...levels] = numbers;
  const letters = levels.map((level) => String.fromCharCode('a'.charCodeAt(0) + level - 1));
  return `Body/${String(chapter).padStart(2, '0')}_${letters.join('')}.htm`;
}
